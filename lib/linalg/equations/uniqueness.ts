// Whether a linear matrix equation has one solution, as far as the working precision can tell.
import type { Steps } from '../../call/steps.js';
import { copyOf, type Dense, dense, largestOf } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { corrected, residualOf } from '../functions/refinement.js';
import { solveInSchurBases } from '../functions/schur-sylvester.js';
import type { TriangularForm } from '../functions/triangular-form.js';

/** An error must shrink by this factor within so many steps. Its part in a null space would not shrink at all. */
const [CONTRACTION, STEPS] = [2 ** -20, 10];

/** Whether some eigenvalue of A is, up to rounding, minus one of op(B). */
export function spectraMeet(a: TriangularForm, b: TriangularForm, trans: 'N' | 'C'): boolean {
  const sign = trans === 'N' ? 1 : -1;
  const mus = diagonalOf(b.t);
  return diagonalOf(a.t).some((lambda) => {
    const near = a.noise + b.noise + 2 * epsOf(a.t.dtype) * modulus(lambda);
    return mus.some((mu) => Math.abs(lambda.re + mu.re) <= near && Math.abs(lambda.im + sign * mu.im) <= near);
  });
}

/** Numbers between −1 and 1 in no pattern that a matrix is likely to have. */
export const scatter = (k: number): number => Math.sin((k + 1) * (k + 1));

/** A with each entry changed by a few dozen rounding errors of the size `eps`. */
export function perturbed(a: Dense, seed: number, eps = epsOf(a.dtype)): Dense {
  const copy = copyOf(a);
  copy.data.set(a.data.map((x, k) => x * (1 + 64 * eps * scatter(seed + k))));
  return copy;
}

/** Whether corrections remove an arbitrary error from the solution `zero` of a homogeneous equation. */
export function* contracts(zero: Dense, correctionAt: (x: Dense) => Steps<Dense>): Steps<boolean> {
  let error: Dense = { ...zero, data: zero.data.map((_, k) => scatter(k)) };
  for (let step = 0; step < STEPS; step++) {
    error = yield* corrected(error, yield* correctionAt(error));
    const size = largestOf(error.data);
    if (size <= CONTRACTION || !Number.isFinite(size)) return size <= CONTRACTION;
  }
  return false;
}

/**
 * Whether refinement with the Schur forms removes an arbitrary error, even from an equation whose entries have been
 * disturbed. Then they invert it nearly, and it is not singular by a margin.
 */
export function refinementContracts(
  a: Dense,
  b: Dense,
  trans: 'N' | 'C',
  left: TriangularForm,
  right: TriangularForm,
): Steps<boolean> {
  const zero = dense(a.dtype, a.rows, b.rows);
  const equation = { a: perturbed(a, 0), b: perturbed(b, a.data.length), trans, c: zero };
  return contracts(zero, function* (error) {
    return yield* solveInSchurBases(left, right, trans, (yield* residualOf(equation, error)).r);
  });
}
