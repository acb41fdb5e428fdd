// Eigenvalues on the negative real axis, where the square root and the logarithm jump. They take the value from above.
import type { Steps } from '../../call/steps.js';
import { copyOf, type Dense, withDType } from '../../matrix/dense.js';
import { epsOf, isComplex, promote, realOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf } from '../arithmetic/complex.js';
import { normOf } from '../spectral/norm.js';
import { makeComplex, type TriangularForm } from './triangular-form.js';

const scal = family('scal');
const trsqrt = family('trsqrt');

const ANGLES = [2 ** -20, 2 ** -15, 2 ** -10, 2 ** -5];

/** Multiplies a complex matrix by exp(i·angle). */
export function* turn(a: Dense, angle: number): Steps<Dense> {
  const alpha = { re: Math.cos(angle), im: Math.sin(angle) };
  if (angle !== 0) yield* scal(a.dtype, { n: a.rows * a.cols, alpha, x: a.data });
  return a;
}

/**
 * `f` of A, in real arithmetic if A is real in all but its type. Its negative eigenvalues then lie exactly on the cut,
 * while a complex Schur form would scatter the ill-conditioned ones to both sides.
 */
export function* keepingReal(a: Dense, f: (a: Dense) => Steps<Dense>): Steps<Dense> {
  const { dtype, data } = a;
  if (!isComplex(dtype)) return yield* f(a);
  for (let k = 1; k < data.length; k += 2) if (data[k] !== 0) return yield* f(a);
  const x = yield* f(withDType(a, realOf(dtype)));
  return withDType(x, promote(dtype, x.dtype));
}

/** Replaces T by its square root U, and returns eps·‖U‖²/‖T‖: about the relative residual that rounding U leaves. */
export function* takeRoot(t: Dense, size: number): Steps<number> {
  yield* trsqrt(t.dtype, { n: t.rows, t: t.data });
  const rootSize = yield* normOf(t, 'fro');
  return rootSize === 0 ? 0 : epsOf(t.dtype) * (rootSize / Math.sqrt(size)) ** 2;
}

/**
 * Rounding scatters a defective eigenvalue to both sides of the cut, where the principal function is huge and has no
 * correct digit. This is the least angle θ for which exp(−iθ)·T has such a cluster on one side, or 0 if there is none.
 */
function* clearingAngle({ t, size }: TriangularForm): Steps<number> {
  const eigenvalues = diagonalOf(t);
  const below = (angle: number): number => eigenvalues.filter(({ re, im }) => im < 0 && im > re * angle).length;
  const angles = ANGLES.filter((angle, k) => below(angle) > below(ANGLES[k - 1] ?? 0));
  if (angles.length === 0) return 0;
  for (const angle of [0, ...angles]) {
    if ((yield* takeRoot(yield* turn(copyOf(t), -angle), size)) < Math.cbrt(epsOf(t.dtype))) return angle;
  }
  return 0;
}

/**
 * Makes T fit for the principal branch: afterwards the function is wanted of exp(i·`angle`)·T. `crossed` says whether
 * an eigenvalue lay on the cut, so that the function of a real or Hermitian matrix is no longer so.
 */
export function* settleBranch(form: TriangularForm, real: boolean): Steps<{ angle: number; crossed: boolean }> {
  // A real matrix's pairs are kept apart, however close: then its function is real.
  const noiseAt = (re: number): number =>
    real ? 0 : form.stiff ? Math.min(form.noise, -re * Math.sqrt(epsOf(form.t.dtype))) : form.noise;
  const onCut = diagonalOf(form.t).flatMap(({ re, im }, i) => (re < 0 && Math.abs(im) <= noiseAt(re) ? [i] : []));
  if (onCut.length > 0) makeComplex(form);
  for (const i of onCut) form.t.data[2 * i * (form.t.rows + 1) + 1] = 0;
  const angle = isComplex(form.t.dtype) && form.noise > 0 ? yield* clearingAngle(form) : 0;
  yield* turn(form.t, -angle);
  return { angle, crossed: onCut.length > 0 || angle > 0 };
}
