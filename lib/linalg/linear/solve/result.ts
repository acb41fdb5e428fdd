// The options and results of `solve`.
import type { DType } from '../../../arrays.js';
import { isSingle } from '../../../matrix/dtype.js';

/** In the order of `Method` in addon/solvers/report.h. */
export const METHODS = ['diagonal', 'triangular', 'tridiagonal', 'banded', 'cholesky', 'ldl', 'lu', 'qr'] as const;

/** How a system is solved. */
export type SolveMethod = (typeof METHODS)[number];

/** How much work goes into the digits of x. */
export type Accuracy = 'auto' | 'fast' | 'extra' | 'verified';

export interface SolveOptions<Level extends Accuracy = Accuracy> {
  /**
   * `'fast'` factors and solves, with no bound. `'extra'` refines until x is right to the last digit or two. `'auto'`,
   * the default, is `'extra'` for up to 4 right-hand sides, and beyond that bounds the error of the unrefined x.
   * `'verified'` proves that A is nonsingular and encloses the exact solution, or throws ERR_NOT_VERIFIED.
   */
  accuracy?: Level | undefined;
  /** The method to use, in place of the one that the structure of A suggests. */
  structure?: SolveMethod | undefined;
  /**
   * When no digit can be trusted: throw ERR_SINGULAR, the default, or return x with `digits: 0`. `'escalate'` raises the
   * precision until x has every digit, and throws only if A is exactly singular or the work exceeds its limit.
   */
  onIllConditioned?: 'throw' | 'return' | 'escalate' | undefined;
}

/** The result under `accuracy: 'fast'`. */
export interface FastSolution<X> {
  /** The solution: a vector if b is one, and otherwise a matrix. */
  x: X;
  method: SolveMethod;
}

/** A solution, and how far it can be trusted. */
export interface Solution<X> extends FastSolution<X> {
  /** An estimate of the reciprocal 1-norm condition number of the equilibrated matrix. */
  rcond: number;
  /** Bounds max|x − x*| / max|x*| in the worst column, where x* solves exactly the system as stored. */
  errorBound: number;
  /** ⌊−log₁₀ errorBound⌋, from 0 to 15 (7 in single precision). */
  digits: number;
}

/** The result under `accuracy: 'verified'`, whose `errorBound` is proved. */
export interface VerifiedSolution<X> extends Solution<X> {
  /** At most the exact solution, entry by entry: in the real and the imaginary part if it is complex. */
  lower: X;
  /** At least the exact solution, in the same way. */
  upper: X;
}

export type SolutionAt<Level extends Accuracy, X> = Level extends 'fast'
  ? FastSolution<X>
  : Level extends 'verified'
    ? VerifiedSolution<X>
    : Solution<X>;

/** The digits that a bound on the relative error leaves. */
export function digitsOf(errorBound: number, dtype: DType): number {
  const digits = Math.floor(-Math.log10(errorBound));
  return digits > 0 ? Math.min(digits, isSingle(dtype) ? 7 : 15) : 0;
}
