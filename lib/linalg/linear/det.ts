import type { Complex, DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { expandBand, isBand, isNarrow } from '../../matrix/band.js';
import { isComplex, type ScalarOf } from '../../matrix/dtype.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { modulus, times } from '../arithmetic/complex.js';
import { timesPowerOfTwo } from '../arithmetic/scaling.js';
import { bandFactors, fullFactors } from './determinant.js';

/** det A = `sign`·exp(`logAbs`). */
export interface Slogdet<D extends DType = DType> {
  /** ±1, or a complex number of modulus 1; 0 if the determinant is. */
  sign: ScalarOf<D>;
  /** The natural logarithm of the determinant's modulus. */
  logAbs: number;
}

/** det A = `mantissa`·2^`exponent`, which neither overflows nor underflows. */
function* determinant(input: unknown): Steps<{ mantissa: Complex; exponent: number; dtype: DType }> {
  const a = matrixOrBandOf(input, 'A');
  orderOf(a, 'A');
  let { factors, exponent } = yield* !isBand(a)
    ? fullFactors(a)
    : isNarrow(a)
      ? bandFactors(a)
      : fullFactors(expandBand(a));
  const normalised = (z: Complex): Complex => {
    const size = Math.max(Math.abs(z.re), Math.abs(z.im));
    if (size === 0 || (size > 2 ** -256 && size < 2 ** 256)) return z;
    const e = Math.round(Math.log2(size));
    exponent += e;
    return { re: timesPowerOfTwo(z.re, -e), im: timesPowerOfTwo(z.im, -e) };
  };
  const mantissa = factors.reduce((product, z) => normalised(times(product, normalised(z))), { re: 1, im: 0 });
  return { mantissa, exponent, dtype: a.dtype };
}

/** Adding 0 turns −0 into 0. */
function scalar<D extends DType>(dtype: DType, re: number, im: number): ScalarOf<D> {
  return (isComplex(dtype) ? { re: re + 0, im: im + 0 } : re + 0) as ScalarOf<D>;
}

function* detSteps<D extends DType>(input: unknown, options?: object): Steps<ScalarOf<D>> {
  checkOptions('det', options, []);
  const { mantissa, exponent, dtype } = yield* determinant(input);
  return scalar(dtype, timesPowerOfTwo(mantissa.re, exponent), timesPowerOfTwo(mantissa.im, exponent));
}

function* slogdetSteps<D extends DType>(input: unknown, options?: object): Steps<Slogdet<D>> {
  checkOptions('slogdet', options, []);
  const { mantissa, exponent, dtype } = yield* determinant(input);
  const size = modulus(mantissa);
  if (size === 0) return { sign: scalar(dtype, 0, 0), logAbs: -Infinity };
  const whole = timesPowerOfTwo(size, exponent);
  const logAbs = whole > 2 ** -1000 && whole < Infinity ? Math.log(whole) : Math.log(size) + exponent * Math.LN2;
  return { sign: scalar(dtype, mantissa.re / size, mantissa.im / size), logAbs };
}

/** The determinant. It is Infinity or 0 only if a double cannot hold it; {@link slogdet} holds any. */
export function det<A extends MatrixLike>(a: A, options?: NoOptions): ScalarOf<DTypeOf<A>> {
  return run(detSteps(a, options));
}

det.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<ScalarOf<DTypeOf<A>>> =>
  inBackground(options, (rest) => detSteps(a, rest));

/** The sign of the determinant and the logarithm of its modulus. */
export function slogdet<A extends MatrixLike>(a: A, options?: NoOptions): Slogdet<DTypeOf<A>> {
  return run(slogdetSteps(a, options));
}

slogdet.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Slogdet<DTypeOf<A>>> =>
  inBackground(options, (rest) => slogdetSteps(a, rest));
