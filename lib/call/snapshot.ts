// Private copies of small arrays. Making and collecting a buffer costs as much as a native call, so many share one.
import type { FloatArray } from '../arrays.js';
import { allocateUnfilled } from './allocate.js';

/** A copy that lives keeps this much alive. */
const SHARED_BYTES = 8 << 10;

let shared: ArrayBuffer | undefined;
let used = 0;

/** A copy that is only read. Since its buffer may hold others, no user may see it, and a job must only borrow it. */
export function snapshotOf(data: FloatArray): FloatArray {
  const Type = data.BYTES_PER_ELEMENT === 4 ? Float32Array : Float64Array;
  const bytes = 8 * Math.ceil((data.length * Type.BYTES_PER_ELEMENT) / 8);
  let copy: FloatArray;
  if (bytes > SHARED_BYTES / 4) {
    copy = allocateUnfilled(Type, data.length);
  } else {
    if (shared === undefined || used + bytes > SHARED_BYTES) [shared, used] = [new ArrayBuffer(SHARED_BYTES), 0];
    copy = new Type(shared, used, data.length);
    used += bytes;
  }
  copy.set(data);
  return copy;
}
