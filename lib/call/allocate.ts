import type { FloatArray } from '../arrays.js';
import { addon } from '../backend/addon.js';
import { LapackError } from '../error.js';

const LEAST_LARGE_BYTES = 256 << 10;
/** Above this an array lies on fresh pages, which are zero at no cost. */
const MOST_REUSED_BYTES = 32 << 20;

function noRoom(length: number, cause: unknown): LapackError {
  return new LapackError('ERR_TOO_LARGE', `There is no room in memory for an array of ${length} numbers.`, { cause });
}

/** A typed array of zeros. Fresh pages are dear, so a large one gets huge pages, and the heap is made to keep its own. */
export function allocate<A extends ArrayBufferView>(Type: new (length: number) => A, length: number): A {
  let array: A;
  try {
    array = new Type(length);
  } catch (cause) {
    throw noRoom(length, cause);
  }
  if (length > 1024 && array.byteLength >= LEAST_LARGE_BYTES) addon().adviseHugePages(array);
  return array;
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
    throw noRoom(length, cause);
  }
  addon().adviseHugePages(array);
  return array;
}
