// `accuracy: 'verified'`: takes the outcome of an ordinary solve, and proves or improves its x. See docs/verified.md.
import type { DType, FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { type Band, isBand } from '../../../matrix/band.js';
import { copyOf, type Dense, dense, withDType, writable } from '../../../matrix/dense.js';
import type { Operand } from '../../../matrix/input.js';
import { shapedLike } from '../../../matrix/output.js';
import { family } from '../../../routines/family.js';
import { failureOf, hasSolution, nativeSolve, statusOf } from './native.js';
import { digitsOf, METHODS, type VerifiedSolution } from './result.js';

const nativeVerify = family('verify');

/** In the order of `Outcome` in addon/verified/verify.cc. */
const OUTCOMES = ['proved', 'unproved', 'unprovedBand', 'unsafeArithmetic'] as const;

/** The data of A as `dtype`, arranged as it is, where the caller cannot change it between the solve and the proof. */
function privateDataOf(a: Dense | Band, dtype: DType): FloatArray {
  if (isBand(a)) return copyOf(dense(a.dtype, a.kl + a.ku + 1, a.cols, a.data), dtype).data;
  return (a.borrowed && a.dtype === dtype ? copyOf({ ...a, layout: 'col' }) : withDType(a, dtype)).data;
}

export function unsafeArithmetic(): LapackError {
  const needs = 'a proof needs rounding to nearest and gradual underflow';
  return new LapackError('ERR_NOT_VERIFIED', `${needs}, but other native code has changed them on this thread`);
}

function unproved(outcome: (typeof OUTCOMES)[number], rcond: number): LapackError {
  if (outcome === 'unsafeArithmetic') return unsafeArithmetic();
  const limit = outcome === 'unprovedBand' ? ' in band storage; Matrix.from(A) allows a stronger one' : '';
  const why = `it is singular, or too ill-conditioned (rcond ${rcond.toExponential(1)}) for a proof${limit}`;
  const message = `A could not be proved nonsingular: ${why}. accuracy: 'extra' estimates the error, and lstsq takes a singular A`;
  return new LapackError('ERR_NOT_VERIFIED', message, { argument: 'A', rcond });
}

export function* verifiedSteps(
  a: Dense | Band,
  b: Operand,
  dtype: DType,
  { structure, throws }: { structure: number; throws: boolean },
): Steps<VerifiedSolution<unknown>> {
  const band = isBand(a);
  const system = {
    alayout: band ? 'B' : a.layout === 'row' ? 'R' : 'C',
    n: a.rows,
    kl: band ? a.kl : 0,
    ku: band ? a.ku : 0,
    nrhs: b.cols,
    a: privateDataOf(a, dtype),
    b: writable(b, dtype).data,
  } as const;
  const estimate = yield* nativeSolve(dtype, {
    ...system,
    handle: 0,
    adjoint: false,
    accuracy: 'E',
    structure,
    blayout: 'C',
  });
  // A zero pivot may be the work of rounding, so the proof has the last word on it.
  const zeroPivot = statusOf(estimate) === 'zeroPivot';
  if (!hasSolution(estimate) && !zeroPivot) throw failureOf(estimate, b.isVector === true);
  const rcond = zeroPivot ? 0 : estimate.rcond;

  const { x, lower, upper, bound: errorBound, info } = yield* nativeVerify(dtype, { ...system, x: estimate.x });
  if (OUTCOMES[info] !== 'proved') throw unproved(OUTCOMES[info], rcond);
  const digits = digitsOf(errorBound, dtype);
  if (digits === 0 && throws) {
    const what = 'A is nonsingular, but no digit of x could be proved, as happens when x overflows or underflows';
    const message = `${what}. Scale b, or pass onIllConditioned: 'return' to get the enclosure all the same`;
    throw new LapackError('ERR_NOT_VERIFIED', message, { argument: 'b', rcond });
  }
  const shaped = (data: FloatArray) => shapedLike(b, dense(dtype, b.rows, b.cols, data));
  const method = METHODS[estimate.method];
  return { x: shaped(x), method, rcond, errorBound, digits, lower: shaped(lower), upper: shaped(upper) };
}
