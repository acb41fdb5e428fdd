// When a problem counts as graded, and the precision in which it is then solved.
import type { DType, FloatArray } from '../../arrays.js';
import { LapackError } from '../../error.js';
import { copyOf, type Dense } from '../../matrix/dense.js';
import { isSingle, promote } from '../../matrix/dtype.js';

/**
 * LAPACK's drivers err by eps times the largest row, so the ratio of the rows' sizes is what they can lose. Three digits
 * are let go, and as much as entries that merely grow with the order n, such as min(i, j), would cost.
 */
export const harmlessSpread = (n: number): number => Math.max(1024, 4 * n);

export const doubleOf = (dtype: DType): DType => promote(dtype, 'float64');

/** The private `a` in the type `dtype`. */
export const inType = (a: Dense, dtype: DType): Dense => (a.dtype === dtype ? a : copyOf(a, dtype));

/** Real numbers in the precision of `dtype`. */
export const roundedTo = (dtype: DType, values: FloatArray): FloatArray =>
  isSingle(dtype) ? new Float32Array(values) : values;

export function extremesOf(values: FloatArray): [least: number, greatest: number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    greatest = Math.max(greatest, values[i]);
  }
  return [least, greatest];
}

export function assertJacobiConverged(info: number, routine: string): void {
  if (info === 0) return;
  const wayOut = "accuracy: 'fast' gives values that are right next to the largest";
  throw new LapackError('ERR_NO_CONVERGENCE', `Jacobi's method did not converge on this graded matrix; ${wayOut}`, {
    routine,
  });
}
