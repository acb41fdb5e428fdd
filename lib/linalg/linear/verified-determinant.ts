// The determinant with a proof. See docs/escalation.md.
import type { Complex, DType } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import { family } from '../../routines/family.js';
import { modulus } from '../arithmetic/complex.js';
import { timesPowerOfTwo } from '../arithmetic/scaling.js';
import { failureOf, statusOf } from './solve/native.js';
import { argumentsOf, isBorrowed } from './source.js';

const verifydet = family('verifydet');

/** `mantissa`·2^`exponent` is det A but for a relative error of at most `bound`. */
export interface ProvedDeterminant {
  mantissa: Complex;
  exponent: number;
  bound: number;
  dtype: DType;
}

const unproved = (message: string): LapackError => new LapackError('ERR_NOT_VERIFIED', message, { argument: 'A' });

export function* verifiedDeterminant(input: unknown): Steps<ProvedDeterminant> {
  const a = matrixOrBandOf(input, 'A');
  const n = orderOf(a, 'A');
  const { dtype } = a;
  const result = yield* (isBorrowed(a) ? verifydet.borrowing : verifydet)(dtype, argumentsOf(a, dtype));
  const { re, im, exponent, bound } = result;
  const orPlain = 'Leave accuracy out for a determinant without a proof';
  switch (statusOf(result)) {
    case 'solved':
      return { mantissa: { re, im }, exponent, bound, dtype };
    case 'singular':
      return { mantissa: { re: 0, im: 0 }, exponent: 0, bound: 0, dtype };
    case 'presumedSingular':
      throw unproved(`the determinant is almost surely 0, but to prove it exceeds the limit on the work. ${orPlain}`);
    case 'overLimit':
      throw unproved(`to prove the determinant of this ${n}×${n} matrix exceeds the limit on the work. ${orPlain}`);
    default:
      throw failureOf(result, false);
  }
}

/** Throws unless the determinant keeps the digits that are promised when it becomes a double. */
export function assertInRange({ mantissa, exponent, bound }: ProvedDeterminant): void {
  const lost = (part: number): number => Math.abs(timesPowerOfTwo(timesPowerOfTwo(part, exponent), -exponent) - part);
  if (lost(mantissa.re) + lost(mantissa.im) <= (0.99e-14 - bound) * modulus(mantissa)) return;
  const size = `about 1e${Math.round((exponent + Math.log2(modulus(mantissa))) * Math.log10(2))} in modulus`;
  throw unproved(`the determinant is ${size}, beyond the range of a double. slogdet proves its sign and logarithm`);
}

/** Adds the rounding errors of the modulus and the logarithm, each of which may be off by two units in the last place. */
export function logErrorOf({ bound }: ProvedDeterminant, logAbs: number): number {
  return logAbs === -Infinity ? 0 : 1.01 * bound + 2 ** -53 * (12 + 5 * Math.abs(logAbs));
}
