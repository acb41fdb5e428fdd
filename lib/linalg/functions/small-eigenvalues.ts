import type { Steps } from '../../call/steps.js';
import type { Dense } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { fullFactors } from '../linear/determinant.js';
import type { TriangularForm } from './triangular-form.js';

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Whether eigenvalues that are tiny beside ‖A‖ are right all the same, as they often are where A is only badly scaled.
 * Then the equilibrated A has no small pivot, so that its determinant is accurate, and their product agrees with it.
 */
export function* smallEigenvaluesHold(a: Dense, { t }: TriangularForm): Steps<boolean> {
  const { factors, exponent } = yield* fullFactors(a);
  const [pivots, eigenvalues] = [factors, diagonalOf(t)].map((list) => list.map((z) => Math.log(modulus(z))));
  const limit = Math.sqrt(epsOf(a.dtype));
  if (!(Math.min(...pivots) - Math.max(...pivots) > Math.log(limit))) return false;
  return Math.abs(sum(pivots) + exponent * Math.LN2 - sum(eigenvalues)) < limit;
}
