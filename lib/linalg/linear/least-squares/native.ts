// The native calls behind `lstsq`, and what their outcomes mean.
import type { DType, FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { nonFinite } from '../../../matrix/dense.js';
import { family } from '../../../routines/family.js';
import { assertConverged } from '../../spectral/convergence.js';
import { digitsOf } from '../solve/result.js';

const nativeFit = family('lstsq');
const nativeVerify = family('lsqverify');

/** In the order of `Outcome` in addon/solvers/least-squares/routines.cc. */
const OUTCOMES = ['solved', 'withCovariance', 'nonFinite', 'noConvergence'] as const;

/** In the order of `FitOutcome` in addon/verified/least-squares.cc. */
const PROOFS = ['proved', 'unproved', 'unsafeArithmetic'] as const;

/** The arguments of the fit. The proof takes all but the last two. */
export interface Problem {
  order: 'C' | 'R';
  m: number;
  n: number;
  nrhs: number;
  weighted: boolean;
  a: FloatArray;
  b: FloatArray;
  w: Float64Array | undefined;
  spread: boolean;
  tolerance: number;
}

type Fit = ReturnType<typeof nativeFit.now>;
type Enclosure = Omit<ReturnType<typeof nativeVerify.now>, 'info'>;

export function* fitOf(dtype: DType, args: Problem, borrowed: boolean): Steps<Fit> {
  const fit = yield* (borrowed ? nativeFit.borrowing : nativeFit)(dtype, args);
  const outcome = OUTCOMES[fit.info];
  if (outcome === 'nonFinite') throw nonFinite('A', `A[${fit.row}][${fit.col}]`, fit.value);
  assertConverged(outcome === 'noConvergence' ? 1 : 0, 'gesvd');
  return fit;
}

export const hasCovariance = ({ info }: Fit): boolean => OUTCOMES[info] === 'withCovariance';

const unverified = (argument: string, message: string): LapackError =>
  new LapackError('ERR_NOT_VERIFIED', message, { routine: 'lstsq', argument });

/** Proves a fit that has found the rank. */
export function* enclosureOf(dtype: DType, problem: Problem, fit: Fit): Steps<Enclosure> {
  const { n, weighted } = problem;
  const matrix = weighted ? 'the weighted A' : 'A';
  const otherwise = 'Leave accuracy out for a solution with no proof';
  if (fit.rank < n) {
    throw unverified(
      'A',
      `a proof needs full column rank, but ${matrix} has ${n} columns and the numerical rank ${fit.rank}. ${otherwise}`,
    );
  }
  if (n === 0) return { ...fit, lower: fit.x.slice(), upper: fit.x.slice() };
  const { order, m, nrhs, a, b, w } = problem;
  const enclosure = yield* nativeVerify(dtype, { order, m, n, nrhs, weighted, a, b, w });
  if (PROOFS[enclosure.info] === 'unsafeArithmetic') {
    throw new LapackError(
      'ERR_NOT_VERIFIED',
      'a proof needs rounding to nearest and gradual underflow, but other native code has changed them on this thread',
    );
  }
  if (PROOFS[enclosure.info] === 'unproved') {
    throw unverified(
      'A',
      `${matrix} could not be proved to have full column rank: its columns are too nearly dependent. ${otherwise}`,
    );
  }
  if (digitsOf(enclosure.bound, dtype) > 0) return enclosure;
  const why = 'x underflows, or the entries differ so much in size that rounding errors hide it';
  throw unverified('b', `${matrix} has full column rank, but no digit of x could be proved: ${why}. ${otherwise}`);
}
