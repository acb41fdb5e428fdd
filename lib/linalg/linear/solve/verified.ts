// What the outcome of a proof means. See docs/verified.md.
import type { DType, FloatArray } from '../../../arrays.js';
import { LapackError } from '../../../error.js';
import { family } from '../../../routines/family.js';
import { DEAD_ENDS, ESCALATE, failureOf, type NativeReport, statusOf } from './native.js';
import { digitsOf, METHODS, type VerifiedSolution } from './result.js';

export const nativeVerify = family('verify');

function refusalOf(report: NativeReport, bIsVector: boolean): LapackError {
  const { rcond } = report;
  const status = statusOf(report);
  const unproved = (message: string) => new LapackError('ERR_NOT_VERIFIED', message, { argument: 'A', rcond });
  const others = "accuracy: 'extra' estimates the error, and lstsq takes a singular A";
  if (DEAD_ENDS[status]) return unproved(`${DEAD_ENDS[status]}, so x has no proof. ${others}`);
  if (status !== 'unproved' && status !== 'unprovedBand') return failureOf(report, bIsVector);
  const limit = status === 'unprovedBand' ? ' in band storage; Matrix.from(A) allows a stronger one' : '';
  const why = `it is singular, or too ill-conditioned (rcond ${rcond.toExponential(1)}) for a proof${limit}`;
  return unproved(`A could not be proved nonsingular: ${why}. ${ESCALATE}; ${others}`);
}

export function concludeProof(
  result: ReturnType<typeof nativeVerify.now>,
  shaped: (data: FloatArray) => unknown,
  dtype: DType,
  bIsVector: boolean,
  throws: boolean,
): VerifiedSolution<unknown> {
  if (statusOf(result) !== 'solved') throw refusalOf(result, bIsVector);
  const { x, lower, upper, rcond, bound: errorBound } = result;
  const digits = digitsOf(errorBound, dtype);
  if (digits === 0 && throws) {
    const what = 'A is nonsingular, but no digit of x could be proved, as happens when x overflows or underflows';
    const message = `${what}. Scale b, or pass onIllConditioned: 'return' to get the enclosure all the same`;
    throw new LapackError('ERR_NOT_VERIFIED', message, { argument: 'b', rcond });
  }
  const method = METHODS[result.method];
  return { x: shaped(x), method, rcond, errorBound, digits, lower: shaped(lower), upper: shaped(upper) };
}
