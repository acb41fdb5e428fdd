import type { NumericArray } from '../arrays.js';

/** Every entry is an integer from `low` to `high`. */
export function indices(values: NumericArray, low: number, high: number): string | undefined {
  const at = values.findIndex((value) => !(Number.isInteger(value) && value >= low && value <= high));
  return at < 0 ? undefined : `must hold indices from ${low} to ${high}, but has ${values[at]} at offset ${at}`;
}
