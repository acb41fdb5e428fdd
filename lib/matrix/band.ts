// The form in which algorithms hold a band matrix.
import type { DType, FloatArray } from '../call/arrays.js';
import { type Dense, dense } from './dense.js';
import { widthOf } from './dtype.js';

/** LAPACK's band storage: entry (i, j) is element ku + i − j of column j, and a column has kl + ku + 1 elements. */
export interface Band {
  readonly rows: number;
  readonly cols: number;
  readonly kl: number;
  readonly ku: number;
  readonly dtype: DType;
  readonly data: FloatArray;
}

export const isBand = (a: Dense | Band): a is Band => 'kl' in a;

/** The element of `data` that holds entry (i, j), which must lie in the band. */
export const bandIndex = ({ kl, ku }: Band, i: number, j: number): number => ku + i + j * (kl + ku);

export function expandBand(a: Band): Dense {
  const full = dense(a.dtype, a.rows, a.cols);
  const width = widthOf(a.dtype);
  for (let j = 0; j < a.cols; j++) {
    const first = Math.max(0, j - a.ku);
    const count = (Math.min(a.rows, j + a.kl + 1) - first) * width;
    const from = bandIndex(a, first, j) * width;
    const to = (first + j * a.rows) * width;
    for (let k = 0; k < count; k++) full.data[to + k] = a.data[from + k];
  }
  return full;
}
