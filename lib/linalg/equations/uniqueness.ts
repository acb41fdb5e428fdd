// Whether A·X + X·op(B) = C has one solution, as far as the working precision can tell.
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
const scatter = (k: number): number => Math.sin((k + 1) * (k + 1));

/** A with each entry changed by a few dozen rounding errors. */
function perturbed(a: Dense, seed: number): Dense {
  const copy = copyOf(a);
  copy.data.set(a.data.map((x, k) => x * (1 + 64 * epsOf(a.dtype) * scatter(seed + k))));
  return copy;
}

/**
 * Whether refinement with the Schur forms removes an arbitrary error, even from an equation whose entries have been
 * disturbed. Then they invert it nearly, and it is not singular by a margin.
 */
export function* refinementContracts(
  a: Dense,
  b: Dense,
  trans: 'N' | 'C',
  left: TriangularForm,
  right: TriangularForm,
): Steps<boolean> {
  const zero = dense(a.dtype, a.rows, b.rows);
  const equation = { a: perturbed(a, 0), b: perturbed(b, a.data.length), trans, c: zero };
  let error = dense(
    a.dtype,
    a.rows,
    b.rows,
    zero.data.map((_, k) => scatter(k)),
  );
  for (let step = 0; step < STEPS; step++) {
    const { r } = yield* residualOf(equation, error);
    error = yield* corrected(error, yield* solveInSchurBases(left, right, trans, r));
    const size = largestOf(error.data);
    if (size <= CONTRACTION || !Number.isFinite(size)) return size <= CONTRACTION;
  }
  return false;
}
