// The measures of arrays that a declaration's expressions can use.
import { type Complex, type FloatArray, typedArrayLength, typedArrayName } from '../arrays.js';
import type { Operand } from './operands.js';
import { startsBlock } from './rules/schur.js';
import type { MatrixView } from './view.js';

/** How many elements the caller gave for an array that has not been checked yet: 0 if it is none. */
export function room(place: Operand, given: unknown): number {
  return typedArrayName(given) === undefined ? 0 : Math.floor(typedArrayLength(given) / place.width);
}

/** A real number itself, or |re| + |im|: either is 0 only for zero. */
export const size = (z: number | Complex): number => (typeof z === 'object' ? Math.abs(z.re) + Math.abs(z.im) : z);

/** How many of the first `n` entries of a logical array are true. */
export function count(select: Int32Array, n: number): number {
  let selected = 0;
  for (let i = 0; i < n; i++) if (select[i] !== 0) selected++;
  return selected;
}

/** How many eigenvalues `select` chooses, where either half of a conjugate pair chooses both. */
function selectedWithPairs(select: Int32Array, n: number, startsPair: (j: number) => boolean): number {
  let total = 0;
  for (let j = 0, size = 1; j < n; j += size) {
    size = startsPair(j) ? 2 : 1;
    if (select[j] || select[j + size - 1]) total += size;
  }
  return total;
}

/** The number of eigenvalues chosen from a real or complex Schur form. */
export const selectedOfSchur = (select: Int32Array, t: MatrixView): number =>
  selectedWithPairs(select, t.rows, (j) => startsBlock(t, j));

/** The number chosen from a real matrix's eigenvalues, whose imaginary parts are wi. */
export const selectedOfSpectrum = (select: Int32Array, wi: FloatArray, n: number): number =>
  selectedWithPairs(select, n, (j) => wi[j] !== 0);

/** The last row that `laswp` touches, when it exchanges rows k1 to k2 with those that every |incx|-th pivot names. */
export function lastExchanged(ipiv: Int32Array, k1: number, k2: number, incx: number): number {
  if (incx === 0 || k2 < k1) return 0;
  let last = k2;
  for (let k = 0; k <= k2 - k1; k++) last = Math.max(last, ipiv[k1 - 1 + k * Math.abs(incx)]);
  return last;
}
