import { addon } from './addon.js';
import { LapackError } from './error.js';

const LEAST_HUGE_BYTES = 4 << 20;

/** A typed array of zeros. A large one gets huge pages, which are far cheaper to touch for the first time. */
export function allocate<A extends ArrayBufferView>(Type: new (length: number) => A, length: number): A {
  let array: A;
  try {
    array = new Type(length);
  } catch (cause) {
    throw new LapackError('ERR_TOO_LARGE', `There is no room in memory for an array of ${length} numbers.`, { cause });
  }
  if (length > 1024 && array.byteLength >= LEAST_HUGE_BYTES) addon().adviseHugePages(array);
  return array;
}
