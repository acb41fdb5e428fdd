import type { Steps } from '../../call/steps.js';
import type { Dense } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { determinantOf } from '../linear/determinant.js';
import { isNonsingular } from '../spectral/nonsymmetric/nonsingular.js';
import type { TriangularForm } from './triangular-form.js';

/** Newton's method removes a relative error of this size from a root. */
const AGREEMENT = 1 / 64;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Whether eigenvalues that are tiny beside ‖A‖ are right all the same, as they often are where A is only badly scaled.
 * Then the equilibrated A is well conditioned, so that its determinant is accurate, and their product agrees with it.
 */
export function* smallEigenvaluesHold(a: Dense, { t }: TriangularForm): Steps<boolean> {
  const { mantissa, exponent, pivotRatio } = yield* determinantOf(a);
  const limit = Math.sqrt(epsOf(a.dtype));
  if (!(pivotRatio > limit || (yield* isNonsingular(a, limit)))) return false;
  const logarithms = diagonalOf(t).map((z) => Math.log(modulus(z)));
  return Math.abs(Math.log(modulus(mantissa)) + exponent * Math.LN2 - sum(logarithms)) < AGREEMENT;
}
