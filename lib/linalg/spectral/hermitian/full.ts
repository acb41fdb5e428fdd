// The eigenpairs of a full Hermitian matrix or definite pencil: by LAPACK's driver, unless it is graded.
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { copyOf, type Dense, dense } from '../../../matrix/dense.js';
import { widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { rescale, timesPowerOfTwo } from '../../arithmetic/scaling.js';
import type { Selection } from '../eigen-range.js';
import { assertJacobiConverged, doubleOf, extremesOf, harmlessSpread, inType, roundedTo } from '../grading.js';
import {
  choleskyFactor,
  driverPairs,
  type Job,
  type Pairs,
  reduceToStandard,
  selected,
  transformBack,
} from './driver.js';
import { type FullCopy, fullCopy } from './symmetry.js';
import { congruence, diagonalOf, inverseRoots, type Scaled, scaled, unscaled } from './units.js';

const hejacobi = family('hejacobi');
const herayleigh = family('herayleigh');
const lapmr = family('lapmr');
const lapmt = family('lapmt');
const pstrf = family('pstrf');

/** Whether a row of A may be `spread` times smaller than its `largest` entry. It seldom looks beyond the diagonal. */
function hasSmallRow({ rows: n, dtype, data }: Dense, largest: number, spread: number): boolean {
  const width = widthOf(dtype);
  const height = n * width;
  const [onDiagonal, offDiagonal] = [largest / spread, largest / Math.sqrt(spread)];
  for (let j = 0; j < n; j++) {
    let size = Math.abs(data[j * (height + width)]);
    if (size >= onDiagonal) continue;
    for (let k = j * height; k < (j + 1) * height && size < offDiagonal; k++) size = Math.max(size, Math.abs(data[k]));
    if (size > 0 && size < offDiagonal) return true;
  }
  return false;
}

function pivotSpread(l: Dense): number {
  const [least, greatest] = extremesOf(diagonalOf(l));
  return (greatest / least) ** 2;
}

/** B in double precision, from its diagonal and the upper triangle that its factorization has left alone. */
function unfactored(l: Dense, diagonal: Float64Array): Dense {
  const { a: b } = fullCopy(copyOf(l), 'b', doubleOf(l.dtype), 'upper');
  for (const [i, entry] of diagonal.entries()) b.data[i * (b.rows + 1) * widthOf(b.dtype)] = entry;
  return b;
}

/** About the largest entry of L⁻¹·A·L⁻ᴴ, which sets the driver's errors. */
function driverScale({ sizes, d }: Scaled<Dense>, l: Dense | undefined): number {
  return extremesOf(l && d ? diagonalOf(l).map((pivot, i) => sizes[i] / (pivot * d[i]) ** 2) : sizes)[1];
}

function* jacobiPairs(a: Dense): Steps<Pairs> {
  const { w, info } = yield* hejacobi(a.dtype, { n: a.rows, a: a.data });
  assertJacobiConverged(info, 'eigh');
  return { w, z: a };
}

/**
 * With A's rows scaled alike, pivoting in B's Cholesky factorization takes the softest unknown first, and L⁻¹·A·L⁻ᴴ is
 * as graded as the pencil (Davies, Higham and Tisseur). There is no result if B is singular but for rounding.
 */
function* pencilPairs(a: Dense, b: Dense, sizes: Float64Array): Steps<Pairs | undefined> {
  const { rows: n, dtype } = a;
  const roots = inverseRoots(sizes);
  const [c, l] = [a, b].map((m) => congruence(copyOf(m), roots));
  const { piv, rank } = yield* pstrf(dtype, { uplo: 'L', n, a: l.data, tol: 0 });
  if (rank < n) return undefined;
  const exchange = { forwrd: true, m: n, n, x: c.data, k: piv };
  yield* lapmr(dtype, exchange);
  yield* lapmt(dtype, exchange);
  const { w, z } = yield* jacobiPairs(yield* reduceToStandard(c, l));
  yield* transformBack(z, l);
  yield* lapmr(dtype, { ...exchange, forwrd: false, x: z.data });
  return { w, z: rescale(z, roots, 1, undefined, 1) };
}

/** All pairs by Jacobi's method. The Rayleigh quotients with the pencil as given then double the digits of the values. */
function* gradedPairs(pencil: Scaled<Dense>): Steps<Pairs | undefined> {
  const { a, b, sizes } = pencil;
  const pairs = yield* b ? pencilPairs(a, b, sizes) : jacobiPairs(copyOf(a));
  if (pairs === undefined) return undefined;
  const { w, z } = pairs;
  const args = { pencil: b !== undefined, n: a.rows, count: a.rows, a: a.data, b: b?.data, x: z.data };
  yield* herayleigh(a.dtype, { ...args, w: w as Float64Array });
  return yield* unscaled(pencil, w, z);
}

/** The driver's pairs, if all that can be selected are at least `least` in size. */
function* largePairs(
  a: Dense,
  l: Dense | undefined,
  jobz: Job,
  selection: Selection,
  least: number,
): Steps<Pairs | undefined> {
  if (typeof selection === 'string') return undefined;
  if (selection.range === 'V' && selection.vl < least && selection.vu > -least) return undefined;
  try {
    const pairs = yield* driverPairs(copyOf(a), l, jobz, selection);
    return pairs.w.every((value) => Math.abs(value) >= least) ? pairs : undefined;
  } catch (error) {
    // The reduction of the pencil as given can overflow where that of the scaled one does not.
    if (error instanceof LapackError && error.code === 'ERR_NON_FINITE') return undefined;
    throw error;
  }
}

/** The selected eigenpairs of a Hermitian pencil, which it destroys. Unless it is `checked`, they are the driver's. */
export function* fullPairs(
  { a, largest }: FullCopy,
  right: FullCopy | undefined,
  jobz: Job,
  selection: Selection,
  checked: boolean,
): Steps<Pairs> {
  const { rows: n, dtype } = a;
  const masses = right && diagonalOf(right.a);
  const l = right && (yield* choleskyFactor(right.a));
  if (!checked) return yield* driverPairs(a, l, jobz, selection);
  const spread = harmlessSpread(n);
  const leftToA = spread / (l ? pivotSpread(l) : 1);
  if (n > 1 && selection !== 'none' && (leftToA < 1 || hasSmallRow(a, largest, leftToA))) {
    const pencil = yield* scaled(copyOf(a, doubleOf(dtype)), l && masses && unfactored(l, masses));
    const resolved = driverScale(pencil, l) / spread;
    if (resolved > extremesOf(pencil.sizes)[0]) {
      const large = yield* largePairs(a, l, jobz, selection, timesPowerOfTwo(resolved, pencil.exponent));
      if (large) return large;
      const all = yield* gradedPairs(pencil);
      if (all) {
        const w = roundedTo(dtype, all.w);
        return selected({ w, z: jobz === 'V' ? inType(all.z, dtype) : dense(dtype, n, 0) }, selection);
      }
    }
  }
  return yield* driverPairs(a, l, jobz, selection);
}
