// Checks the storage behind our own classes, and behind their structured clones, which have the fields only.
import { type DType, type FloatArray, typedArrayName } from '../arrays.js';
import { assertAvailable } from '../call/ownership.js';
import { describe } from '../error.js';
import { isSingle, widthOf } from './dtype.js';
import { invalid } from './options.js';

/** `data`, if it stores exactly `count` elements of type `dtype`. */
export function checkData(name: string, data: unknown, dtype: DType, count: number): FloatArray {
  const type = isSingle(dtype) ? 'Float32Array' : 'Float64Array';
  if (typedArrayName(data) !== type) throw invalid(name, `must be a ${type} for ${dtype}, but got ${describe(data)}`);
  const array = data as FloatArray;
  const length = count * widthOf(dtype);
  if (array.length === length) return array;
  assertAvailable(array, name);
  const hint = array.length > length ? '; pass a subarray' : '';
  throw invalid(name, `must hold ${length} numbers for ${count} ${dtype} elements, but holds ${array.length}${hint}`);
}
