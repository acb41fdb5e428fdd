import type { FloatArray } from '../arrays.js';
import { addon } from '../backend/addon.js';
import { LapackError } from '../error.js';

const LEAST_LARGE_BYTES = 64 << 10;
/** Above this an array lies on fresh pages, which are zero at no cost. */
const MOST_REUSED_BYTES = 32 << 20;

function noRoom(length: number, why: string, cause?: unknown): LapackError {
  const message = `There is no room in memory for an array of ${length} numbers: ${why}.`;
  return new LapackError('ERR_TOO_LARGE', message, { cause });
}

export const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(3))} GB`;

/** The system grants more pages than it has, so they are checked before anything touches them. */
function claimed<A extends ArrayBufferView>(array: A, length: number): A {
  const shortage = addon().claimPages(array);
  if (shortage !== undefined) throw noRoom(length, shortage);
  return array;
}

export interface ArrayType<A> {
  new (length: number): A;
  readonly BYTES_PER_ELEMENT: number;
}

/** A typed array of zeros. Fresh pages are dear, so a large one gets huge pages, and the heap is made to keep its own. */
export function allocate<A extends ArrayBufferView>(Type: ArrayType<A>, length: number): A {
  let array: A;
  try {
    array = new Type(length);
  } catch (cause) {
    throw noRoom(length, `it would take ${gigabytes(length * Type.BYTES_PER_ELEMENT)}`, cause);
  }
  return length > 1024 && array.byteLength >= LEAST_LARGE_BYTES ? claimed(array, length) : array;
}

/** As {@link allocate}, with any contents: for an array that is written in full before anyone can read it. */
export function allocateUnfilled(Type: Float32ArrayConstructor | Float64ArrayConstructor, length: number): FloatArray {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (bytes < LEAST_LARGE_BYTES || bytes > MOST_REUSED_BYTES) return allocate<FloatArray>(Type, length);
  let array: FloatArray;
  try {
    const { buffer, byteOffset } = Buffer.allocUnsafeSlow(bytes);
    array = new Type(buffer, byteOffset, length);
  } catch (cause) {
    throw noRoom(length, `it would take ${gigabytes(bytes)}`, cause);
  }
  return claimed(array, length);
}
