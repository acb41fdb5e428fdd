import type { NumericArray } from '../../arrays.js';

/** Every entry is an integer from `low` to `high`. */
export function indices(values: NumericArray, low: number, high: number): string | undefined {
  const at = values.findIndex((value) => !(Number.isInteger(value) && value >= low && value <= high));
  return at < 0 ? undefined : `must hold indices from ${low} to ${high}, but has ${values[at]} at offset ${at}`;
}

/** Compiled Fortran adds and inverts logicals as bits, so any other value is true in one place and false in the next. */
export function logicals(values: Int32Array): string | undefined {
  const at = values.findIndex((value) => value !== 0 && value !== 1);
  return at < 0 ? undefined : `must hold 0 for false and 1 for true, but has ${values[at]} at offset ${at}`;
}
