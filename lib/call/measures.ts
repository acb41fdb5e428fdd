// The measures of arrays that a declaration's expressions can use.
import type { FloatArray } from './arrays.js';
import { startsBlock } from './rules/schur.js';
import type { MatrixView } from './view.js';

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
