import type { Steps } from '../../call/steps.js';
import type { Dense } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { determinantOf } from '../linear/determinant.js';
import type { TriangularForm } from './triangular-form.js';

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Whether eigenvalues that are tiny beside ‖A‖ are right all the same, as they often are where A is only badly scaled.
 * Then the equilibrated A has no small pivot, so that its determinant is accurate, and their product agrees with it.
 */
export function* smallEigenvaluesHold(a: Dense, { t }: TriangularForm): Steps<boolean> {
  const { mantissa, exponent, pivotRatio } = yield* determinantOf(a);
  const limit = Math.sqrt(epsOf(a.dtype));
  const logarithms = diagonalOf(t).map((z) => Math.log(modulus(z)));
  return pivotRatio > limit && Math.abs(Math.log(modulus(mantissa)) + exponent * Math.LN2 - sum(logarithms)) < limit;
}
