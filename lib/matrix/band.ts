// The form in which algorithms hold a band matrix.
import type { DType, FloatArray } from '../arrays.js';
import { gigabytes } from '../call/allocate.js';
import { LapackError } from '../error.js';
import { type Dense, dense, nonFinite } from './dense.js';
import { isSingle, widthOf } from './dtype.js';

/** LAPACK's band storage: entry (i, j) is element ku + i − j of column j, and a column has kl + ku + 1 elements. */
export interface Band {
  readonly rows: number;
  readonly cols: number;
  readonly kl: number;
  readonly ku: number;
  readonly dtype: DType;
  readonly data: FloatArray;
}

export const isBand = (a: Pick<Band, 'rows' | 'cols'>): a is Band => 'kl' in a;

/** The element of `data` that holds entry (i, j), which must lie in the band. */
export const bandIndex = ({ kl, ku }: Band, i: number, j: number): number => ku + i + j * (kl + ku);

/** Calls `visit` for each column with its first row in the band, and that part's place and length in `data`. */
export function forEachColumn(a: Band, visit: (j: number, first: number, from: number, count: number) => void): void {
  const width = widthOf(a.dtype);
  for (let j = 0; j < a.cols; j++) {
    const first = Math.max(0, j - a.ku);
    visit(j, first, bandIndex(a, first, j) * width, (Math.min(a.rows, j + a.kl + 1) - first) * width);
  }
}

/** LAPACK counts the elements of an array in 32 bits. */
const MOST_ELEMENTS = 2 ** 31 - 1;

type Shape = Pick<Band, 'rows' | 'cols' | 'dtype'>;

function tooLarge({ dtype, rows, cols }: Shape, why: string, cause?: unknown): LapackError {
  const size = gigabytes(rows * cols * widthOf(dtype) * (isSingle(dtype) ? 4 : 8));
  const wayOut =
    'solve, det, lu, cholesky, cond in the 1-norm, eigh with a range and the band routines of lapack-native/lapack keep to the band';
  const message = `this needs the ${rows}×${cols} band matrix in full (${size}), and ${why}; ${wayOut}`;
  return new LapackError('ERR_TOO_LARGE', message, { cause });
}

/** Throws ERR_TOO_LARGE if no array can hold the band in full. */
export function assertExpandable(a: Shape): void {
  if (a.rows * a.cols > MOST_ELEMENTS) throw tooLarge(a, 'LAPACK takes fewer than 2³¹ elements');
}

function roomToExpand(a: Band): Dense {
  assertExpandable(a);
  try {
    return dense(a.dtype, a.rows, a.cols);
  } catch (error) {
    if (!(error instanceof LapackError && error.code === 'ERR_TOO_LARGE')) throw error;
    throw tooLarge(a, 'memory has no room for that', error);
  }
}

export function expandBand(a: Band): Dense {
  const full = roomToExpand(a);
  forEachColumn(a, (j, first, from, count) => {
    const to = (first + j * a.rows) * widthOf(a.dtype);
    for (let k = 0; k < count; k++) full.data[to + k] = a.data[from + k];
  });
  return full;
}

/** Whether band routines beat the full ones, which do more work but at a far higher rate. */
export const isNarrow = (a: Band): boolean => 16 * (a.kl + a.ku + 1) < Math.min(a.rows, a.cols);

/** Throws ERR_NON_FINITE, naming the first entry that is NaN or infinite. */
export function assertFiniteBand(a: Band, name: string): void {
  forEachColumn(a, (j, first, from, count) => {
    for (let k = 0; k < count; k++) {
      if (!Number.isFinite(a.data[from + k])) {
        throw nonFinite(name, `${name}[${first + Math.floor(k / widthOf(a.dtype))}][${j}]`, a.data[from + k]);
      }
    }
  });
}
