import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { isComplex, type ScalarOf } from '../../matrix/dtype.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import { checkOptions, choice } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { modulus } from '../arithmetic/complex.js';
import { timesPowerOfTwo } from '../arithmetic/scaling.js';
import { type Determinant, determinantOf } from './determinant.js';
import { assertInRange, logErrorOf, verifiedDeterminant } from './verified-determinant.js';

export interface DetOptions<Level extends 'auto' | 'verified' = 'auto' | 'verified'> {
  /**
   * `'auto'`, the default, multiplies the pivots, and loses about as many digits as the condition number has.
   * `'verified'` proves 14 digits at any condition, or that the determinant is 0, or throws ERR_NOT_VERIFIED.
   */
  accuracy?: Level | undefined;
}

/** det A = `sign`·exp(`logAbs`). */
export interface Slogdet<D extends DType = DType> {
  /** ±1, or a complex number of modulus 1; 0 if the determinant is. */
  sign: ScalarOf<D>;
  /** The natural logarithm of the determinant's modulus. */
  logAbs: number;
}

/** The result under `accuracy: 'verified'`. A real `sign` is exact, and a complex one is within `errorBound`. */
export interface VerifiedSlogdet<D extends DType = DType> extends Slogdet<D> {
  /** A proved bound on the absolute error of `logAbs`. */
  errorBound: number;
}

type SlogdetAt<Level, D extends DType> = Level extends 'verified' ? VerifiedSlogdet<D> : Slogdet<D>;

function* determinant(input: unknown): Steps<Determinant> {
  const a = matrixOrBandOf(input, 'A');
  orderOf(a, 'A');
  return yield* determinantOf(a);
}

type Product = Omit<Determinant, 'pivotRatio'>;

/** Adding 0 turns −0 into 0. */
function scalar<D extends DType>(dtype: DType, re: number, im: number): ScalarOf<D> {
  return (isComplex(dtype) ? { re: re + 0, im: im + 0 } : re + 0) as ScalarOf<D>;
}

function isVerified(routine: string, options: DetOptions | undefined): boolean {
  const { accuracy } = checkOptions(routine, options, ['accuracy']);
  return choice('accuracy', accuracy, ['auto', 'verified']) === 'verified';
}

function* detSteps<D extends DType>(input: unknown, options?: DetOptions): Steps<ScalarOf<D>> {
  const proved = isVerified('det', options) ? yield* verifiedDeterminant(input) : undefined;
  if (proved) assertInRange(proved);
  return detOf(proved ?? (yield* determinant(input)));
}

export function detOf<D extends DType>({ mantissa, exponent, dtype }: Product): ScalarOf<D> {
  return scalar(dtype, timesPowerOfTwo(mantissa.re, exponent), timesPowerOfTwo(mantissa.im, exponent));
}

export function slogdetOf<D extends DType>({ mantissa, exponent, dtype }: Product): Slogdet<D> {
  const size = modulus(mantissa);
  if (size === 0) return { sign: scalar(dtype, 0, 0), logAbs: -Infinity };
  const whole = timesPowerOfTwo(size, exponent);
  const logAbs = whole > 2 ** -1000 && whole < Infinity ? Math.log(whole) : Math.log(size) + exponent * Math.LN2;
  return { sign: scalar(dtype, mantissa.re / size, mantissa.im / size), logAbs };
}

function* slogdetSteps<Level, D extends DType>(input: unknown, options?: DetOptions): Steps<SlogdetAt<Level, D>> {
  const proved = isVerified('slogdet', options) ? yield* verifiedDeterminant(input) : undefined;
  const result = slogdetOf<D>(proved ?? (yield* determinant(input)));
  return (proved ? { ...result, errorBound: logErrorOf(proved, result.logAbs) } : result) as SlogdetAt<Level, D>;
}

/**
 * The determinant. It is Infinity or 0 only if a double cannot hold it; {@link slogdet} holds any.
 *
 * @example
 * ```js
 * import { det } from 'lapack-native';
 *
 * console.log(det([[2, 1], [1, 3]])); // 5
 * ```
 */
export function det<A extends MatrixLike>(a: A, options?: DetOptions): ScalarOf<DTypeOf<A>> {
  return run(detSteps(a, options));
}

det.async = <A extends MatrixLike>(a: A, options?: DetOptions & AsyncOptions): Promise<ScalarOf<DTypeOf<A>>> =>
  inBackground<DetOptions, ScalarOf<DTypeOf<A>>>(options, (rest) => detSteps(a, rest));

/**
 * The sign of the determinant and the logarithm of its modulus.
 *
 * @example
 * ```js
 * import { slogdet } from 'lapack-native';
 *
 * const { sign, logAbs } = slogdet([[1e200, 0], [0, -1e200]]);
 * console.log(sign, logAbs / Math.LN10); // −1 and 400
 * ```
 */
export function slogdet<A extends MatrixLike, Level extends 'auto' | 'verified' = 'auto'>(
  a: A,
  options?: DetOptions<Level>,
): SlogdetAt<Level, DTypeOf<A>> {
  return run(slogdetSteps(a, options));
}

slogdet.async = <A extends MatrixLike, Level extends 'auto' | 'verified' = 'auto'>(
  a: A,
  options?: DetOptions<Level> & AsyncOptions,
): Promise<SlogdetAt<Level, DTypeOf<A>>> =>
  inBackground<DetOptions, SlogdetAt<Level, DTypeOf<A>>>(options, (rest) => slogdetSteps(a, rest));
