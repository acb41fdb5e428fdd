// Pencils with det(A − λ·B) = 0 for every λ. The QZ iteration gives arbitrary numbers for them, which may even hide the
// true eigenvalues: those at which the rank drops further. They are found by projection onto the normal rank, as in
// Hochstenbach, Mehl and Plestenjak, "Solving singular generalized eigenvalue problems. Part II" (2023).
import type { Complex } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { adjointOfRows, columnsOf } from '../../../matrix/blocks.js';
import { copyOf, type Dense, dense, withDType } from '../../../matrix/dense.js';
import { complexOf, epsOf, promote } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { modulus } from '../../arithmetic/complex.js';
import { product } from '../../arithmetic/product.js';
import { singularFactors } from '../svd.js';
import { columnOf, innerProducts } from './columns.js';
import { byDriver, type Eigensystem } from './drivers.js';
import { isWellConditioned, rankTolerance } from './nonsingular.js';
import { adjointOf, conjugates, type Moderate, mapProblem, relativeResiduals } from './residuals.js';

const axpy = family('axpy');

/**
 * Points that are unlikely to be eigenvalues, in units of ‖A‖/‖B‖. Near the unit circle no long chain looks singular.
 */
const SHIFTS = [0.9137254901, -1.0871559427];

type Pencil = Moderate & { b: Dense };

/** ‖A‖/‖B‖, the size of a typical eigenvalue. */
const unitOf = ({ sizeOfA, sizeOfB }: Pencil): number => (sizeOfA || 1) / (sizeOfB || 1);

function* shifted(pencil: Pencil, shift: number): Steps<Dense> {
  const { a, b } = pencil;
  const difference = copyOf(a);
  const alpha = -shift * unitOf(pencil);
  yield* axpy(a.dtype, { n: a.rows * a.cols, alpha, x: b.data, y: difference.data });
  return difference;
}

/** A test of a balanced, moderate pencil that costs one LU factorization. */
export function* isClearlyRegular(pencil: Pencil): Steps<boolean> {
  return yield* isWellConditioned(pencil.a, SHIFTS[0] * unitOf(pencil), pencil.b, pencil.sizeOfA);
}

/** The normal rank, and the shifts at which it shows, the clearest first. Nothing if the pencil is regular. */
function* deficiencyOf(pencil: Pencil, tolerance: number): Steps<{ rank: number; shifts: number[] } | undefined> {
  const { a, b, sizeOfA } = pencil;
  const found: { rank: number; shift: number; last: number }[] = [];
  for (const shift of [...SHIFTS, 0, Infinity]) {
    const { s } = yield* singularFactors(shift === Infinity ? copyOf(b) : yield* shifted(pencil, shift), 'none');
    // The difference may have cancelled.
    const size = shift === Infinity ? s[0] : Math.max(s[0], sizeOfA);
    const rank = s.filter((sigma) => sigma > tolerance * size).length;
    if (rank === a.rows) return undefined;
    if (SHIFTS.includes(shift)) found.push({ rank, shift, last: rank > 0 ? s[rank - 1] / size : 0 });
  }
  const [{ rank }] = found.sort((p, q) => q.rank - p.rank || q.last - p.last);
  return { rank, shifts: found.flatMap((at) => (at.rank === rank ? [at.shift] : [])) };
}

/** The eigensystem of the pencil between the ranges of A − σ·B = U·Σ·Vᴴ, with vectors of the whole space. */
function* projected(
  pencil: Pencil,
  rank: number,
  shift: number,
): Steps<{ values: Complex[]; x: Dense; y: Dense; u: Dense; v: Dense }> {
  const { u, vt } = yield* singularFactors(yield* shifted(pencil, shift), 'full');
  const v = adjointOfRows(vt, 0);
  const [rangeU, rangeV] = [u, v].map((basis) => columnsOf(basis, 0, rank));
  function* project(m: Dense): Steps<Dense> {
    return yield* product(rangeU, yield* product(m, rangeV), { transa: 'C' });
  }
  const regular = { a: yield* project(pencil.a), b: yield* project(pencil.b) };
  const { values, left, right } = yield* byDriver(regular, { left: true, right: true }, 'N');
  const dtype = complexOf(u.dtype);
  const y = yield* product(withDType(rangeU, dtype), left as Dense);
  const x = yield* product(withDType(rangeV, dtype), right as Dense);
  return { values, x, y, u: withDType(u, dtype), v: withDType(v, dtype) };
}

/** The distance of two points on the Riemann sphere, where `unit` lies on the equator. */
function chordalDistance(p: Complex, q: Complex, unit: number): number {
  const [s, t] = [p, q].map((z) => Math.hypot(1, modulus(z) / unit));
  return s === Infinity || t === Infinity ? 1 / Math.min(s, t) : Math.hypot(p.re - q.re, p.im - q.im) / unit / s / t;
}

/**
 * The true eigenvalues of a balanced, moderate pencil and NaN for the rest, or nothing if it is regular. The vectors
 * beside a NaN are null vectors of A − σ·B for some σ.
 */
export function* singularEigensystem(given: Pencil): Steps<Eigensystem | undefined> {
  const [n, eps, tolerance] = [given.a.rows, epsOf(given.a.dtype), rankTolerance(given.a)];
  const [a, b] = [given.a, given.b].map((x) => withDType(x, promote(x.dtype, 'float64')));
  const pencil = { ...given, a, b };
  const deficiency = yield* deficiencyOf(pencil, tolerance);
  if (!deficiency) return undefined;
  const { rank, shifts } = deficiency;
  const { values: candidates, x, y, u, v } = yield* projected(pencil, rank, shifts[0]);
  const others = shifts.length > 1 ? (yield* projected(pencil, rank, shifts[1])).values : candidates;

  const complex = mapProblem(pencil, (m) => withDType(m, x.dtype));
  const rightResiduals = yield* relativeResiduals(complex, candidates, x);
  const leftResiduals = yield* relativeResiduals(adjointOf(complex), conjugates(candidates), y);
  const slopes = innerProducts(y, yield* product(complex.b as Dense, x));
  const unit = unitOf(pencil);
  // An eigenvalue that the projection made lacks a left or a right vector in the whole pencil. If that is in doubt,
  // another projection will not have it.
  const isTrue = (z: Complex, residual: number): boolean =>
    residual <= tolerance ||
    (residual <= Math.sqrt(eps) && others.some((w) => chordalDistance(z, w, unit) <= eps ** 0.25));
  const kept = candidates.flatMap((z, j) => (isTrue(z, Math.max(leftResiduals[j], rightResiduals[j])) ? [j] : []));

  const values = Array.from({ length: n }, () => ({ re: Number.NaN, im: 0 }));
  const [left, right] = [dense(x.dtype, n, n), dense(x.dtype, n, n)];
  for (let k = 0; k < n; k++) {
    const [j, spare] = [kept[k], rank + (k % (n - rank))];
    columnOf(left, k).set(k < kept.length ? columnOf(y, j) : columnOf(u, spare));
    columnOf(right, k).set(k < kept.length ? columnOf(x, j) : columnOf(v, spare));
    if (k >= kept.length) continue;
    // Rounding moves a Jordan block of order p at infinity to about eps^(−1/p), but leaves yᴴ·B·x negligible.
    const far = modulus(candidates[j]) > eps ** -0.2 * unit;
    values[k] = far && modulus(slopes[j]) <= 16 * tolerance * pencil.sizeOfB ? { re: Infinity, im: 0 } : candidates[j];
  }
  return { values, left, right };
}
