// Pencils with det(A − λ·B) = 0 for every λ. The QZ iteration gives arbitrary numbers for them, which may even hide the
// true eigenvalues: those at which the rank drops further. They are found by projection onto the normal rank, as in
// Hochstenbach, Mehl and Plestenjak, "Solving singular generalized eigenvalue problems. Part II" (2023).
import type { Steps } from '../../../call/steps.js';
import { adjointOfRows, columnsOf } from '../../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf, withDType } from '../../../matrix/dense.js';
import { complexOf, epsOf, promote } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { modulus } from '../../arithmetic/complex.js';
import { product } from '../../arithmetic/product.js';
import { normOf } from '../norm.js';
import { singularFactors } from '../svd.js';
import { columnOf, innerProducts } from './columns.js';
import { byDriver, type Eigensystem } from './drivers.js';
import { balancePencil, problemIn } from './frames.js';
import { adjointOf, conjugates, mapProblem, relativeResiduals } from './residuals.js';

const axpy = family('axpy');
const gecon = family('gecon');
const getrf = family('getrf');

/** Points that are unlikely to be eigenvalues, in units of ‖A‖/‖B‖. Near the unit circle no long chain looks singular. */
const SHIFTS = [0.9137254901, -1.0871559427];

/** The relative size of a singular value that rounding the entries can explain. */
const rankTolerance = ({ rows, dtype }: Dense): number => (16 + 2 * Math.sqrt(rows)) * epsOf(dtype);

function* shifted(a: Dense, b: Dense, shift: number): Steps<Dense> {
  const difference = copyOf(a);
  const alpha = (-shift * (largestOf(a.data) || 1)) / (largestOf(b.data) || 1);
  yield* axpy(a.dtype, { n: a.rows * a.cols, alpha, x: b.data, y: difference.data });
  return difference;
}

/** Whether the private M, which is destroyed, is far from singular beside its own norm and `size`. */
function* isWellConditioned(m: Dense, size: number): Steps<boolean> {
  const { rows: n, dtype, data: a } = m;
  const anorm = Math.max(yield* normOf(m, 1), size);
  if ((yield* getrf(dtype, { m: n, n, a })).info !== 0 || !Number.isFinite(largestOf(a))) return false;
  return (yield* gecon(dtype, { norm: '1', n, a, anorm })).rcond > 4 * rankTolerance(m);
}

/** A test of a balanced, moderate pencil that costs one LU factorization. */
export function* isClearlyRegular(a: Dense, b: Dense): Steps<boolean> {
  return yield* isWellConditioned(yield* shifted(a, b, SHIFTS[0]), largestOf(a.data));
}

/** Whether M is clearly so in units of its own. */
export function* isNonsingular(m: Dense): Steps<boolean> {
  const { a } = yield* problemIn((yield* balancePencil(m, m)).frames, { a: m, b: undefined });
  return yield* isWellConditioned(copyOf(a), 0);
}

/** The normal rank, and the shift at which it shows best. Nothing if the pencil is regular. */
function* deficiencyOf(a: Dense, b: Dense, tolerance: number): Steps<{ rank: number; shift: number } | undefined> {
  let best = { rank: -1, shift: 0, last: 0 };
  for (const shift of [...SHIFTS, 0, Infinity]) {
    const { s } = yield* singularFactors(shift === Infinity ? copyOf(b) : yield* shifted(a, b, shift), 'none');
    // The difference may have cancelled.
    const size = shift === Infinity ? s[0] : Math.max(s[0], largestOf(a.data));
    const rank = s.filter((sigma) => sigma > tolerance * size).length;
    if (rank === a.rows) return undefined;
    const last = s[rank - 1] / size;
    if (SHIFTS.includes(shift) && (rank > best.rank || (rank === best.rank && last > best.last)))
      best = { rank, shift, last };
  }
  return best;
}

/**
 * The true eigenvalues of a balanced, moderate pencil and NaN for the rest, or nothing if it is regular. The vectors
 * beside a NaN are null vectors of A − σ·B for some σ.
 */
export function* singularEigensystem(givenA: Dense, givenB: Dense): Steps<Eigensystem | undefined> {
  const [n, eps, tolerance] = [givenA.rows, epsOf(givenA.dtype), rankTolerance(givenA)];
  const [a, b] = [givenA, givenB].map((x) => withDType(x, promote(x.dtype, 'float64')));
  const deficiency = yield* deficiencyOf(a, b, tolerance);
  if (!deficiency) return undefined;
  const { rank, shift } = deficiency;
  const { u, vt } = yield* singularFactors(yield* shifted(a, b, shift), 'full');
  const v = adjointOfRows(vt, 0);
  const [rangeU, rangeV] = [u, v].map((basis) => columnsOf(basis, 0, rank));
  const project = function* (x: Dense): Steps<Dense> {
    return yield* product(rangeU, yield* product(x, rangeV), { transa: 'C' });
  };
  const regular = yield* byDriver({ a: yield* project(a), b: yield* project(b) }, { left: true, right: true }, 'N');

  const dtype = complexOf(a.dtype);
  const y = yield* product(withDType(rangeU, dtype), regular.left as Dense);
  const x = yield* product(withDType(rangeV, dtype), regular.right as Dense);
  const pencil = mapProblem({ a, b }, (m) => withDType(m, dtype));
  const rightResiduals = yield* relativeResiduals(pencil, regular.values, x);
  const leftResiduals = yield* relativeResiduals(adjointOf(pencil), conjugates(regular.values), y);
  const slopes = innerProducts(y, yield* product(pencil.b as Dense, x));
  const [sizeOfA, sizeOfB] = [largestOf(a.data), largestOf(b.data)];

  const values = Array.from({ length: n }, () => ({ re: Number.NaN, im: 0 }));
  const [left, right] = [dense(dtype, n, n), dense(dtype, n, n)];
  const [nullU, nullV] = [u, v].map((basis) => withDType(basis, dtype));
  // A true eigenvalue has both a left and a right vector in the whole pencil. One that the projection made lacks one.
  const kept = regular.values.flatMap((_, j) =>
    Math.max(leftResiduals[j], rightResiduals[j]) <= Math.sqrt(eps) ? [j] : [],
  );
  for (let k = 0; k < n; k++) {
    const j = kept[k];
    const spare = rank + (k % (n - rank));
    columnOf(left, k).set(k < kept.length ? columnOf(y, j) : columnOf(nullU, spare));
    columnOf(right, k).set(k < kept.length ? columnOf(x, j) : columnOf(nullV, spare));
    if (k >= kept.length) continue;
    // Rounding moves a Jordan block of order p at infinity to about eps^(−1/p), but leaves yᴴ·B·x negligible.
    const far = modulus(regular.values[j]) * sizeOfB > eps ** -0.2 * sizeOfA;
    values[k] = far && modulus(slopes[j]) <= 16 * tolerance * sizeOfB ? { re: Infinity, im: 0 } : regular.values[j];
  }
  return { values, left, right };
}
