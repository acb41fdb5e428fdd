// A determinant as a product of numbers that are each in range.
import type { Complex } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { assertFiniteBand, type Band, bandIndex, expandBand, forEachColumn } from '../../matrix/band.js';
import { type Dense, dense, nonFinite, placeOf } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf } from '../arithmetic/complex.js';

const detfactors = family('detfactors');
const gbtrf = family('gbtrf');

/** The determinant is 2^`exponent` times the product of `factors`. */
export interface Factors {
  factors: Complex[];
  exponent: number;
}

/** Aᵀ has the same determinant, so the layout does not matter. */
export function* fullFactors(a: Dense): Steps<Factors> {
  const { rows: n, dtype, data } = a;
  const { factors, exponent, fault, value } = yield* (a.borrowed ? detfactors.borrowing : detfactors)(dtype, {
    n,
    a: data,
  });
  if (fault >= 0) throw nonFinite('A', placeOf(a, 'A', fault), value);
  return { factors: diagonalOf(dense(dtype, 1, n, factors), 0, 1), exponent };
}

/** Whether a column of U, from entries near 1, has grown so far beyond its pivot that rounding errors swamp that. */
function isSpoilt({ data, rows, cols, dtype }: Dense, pivotRow: number): boolean {
  const width = widthOf(dtype);
  for (let j = 0; j < cols; j++) {
    const pivot = (pivotRow + j * rows) * width;
    const limit = 16 * cols * Math.max(1, Math.abs(data[pivot]), Math.abs(data[pivot + width - 1]));
    for (let k = j * rows * width; k < pivot; k++) if (Math.abs(data[k]) > limit) return true;
  }
  return false;
}

export function* bandFactors(a: Band): Steps<Factors> {
  assertFiniteBand(a, 'A');
  const { rows: n, kl, ku, dtype } = a;
  const width = widthOf(dtype);
  // Each row is scaled to a largest entry near 1, and the factor needs kl more diagonals.
  const sizes = new Float64Array(n);
  forEachColumn(a, (_, first, from, count) => {
    for (let k = 0; k < count; k++) {
      const i = first + Math.floor(k / width);
      sizes[i] = Math.max(sizes[i], Math.abs(a.data[from + k]));
    }
  });
  const exponents = sizes.map((size) => (size === 0 ? 0 : Math.min(1023, Math.floor(Math.log2(size)))));
  const scales = exponents.map((e) => 2 ** e);
  const lu = dense(dtype, 2 * kl + ku + 1, n);
  const shape = { ...a, ku: kl + ku };
  forEachColumn(a, (j, first, from, count) => {
    const to = bandIndex(shape, first, j) * width;
    for (let k = 0; k < count; k++) lu.data[to + k] = a.data[from + k] / scales[first + Math.floor(k / width)];
  });
  // The caller of an asynchronous call may change A from here on.
  const kept = { rows: n, cols: n, kl, ku, dtype, data: a.data.slice() };
  const { ipiv } = yield* gbtrf(dtype, { m: n, n, kl, ku, ab: lu.data });
  if (isSpoilt(lu, kl + ku)) return yield* fullFactors(expandBand(kept));
  const factors = diagonalOf(lu, kl + ku, lu.rows).map((z, i) => (ipiv[i] === i + 1 ? z : { re: -z.re, im: -z.im }));
  return { factors, exponent: exponents.reduce((sum, e) => sum + e, 0) };
}
