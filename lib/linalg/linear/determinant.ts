import type { Complex, DType } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { family } from '../../routines/family.js';
import { failureOf } from './solve/native.js';
import { METHODS } from './solve/result.js';
import { argumentsOf, isBorrowed, type Source, weighing } from './source.js';

const determinant = family('determinant');

/** det A = `mantissa`·2^`exponent`, which neither overflows nor underflows. */
export interface Determinant {
  mantissa: Complex;
  exponent: number;
  dtype: DType;
  /** The least pivot over the greatest, in size. */
  pivotRatio: number;
}

export function* determinantOf(source: Source): Steps<Determinant> {
  const { dtype } = source;
  const call = isBorrowed(source) ? determinant.borrowing : determinant;
  const result = yield* weighing(source, call(dtype, argumentsOf(source, dtype, METHODS.indexOf('lu'))));
  if (result.info !== 0) throw failureOf(result, false);
  return { mantissa: { re: result.re, im: result.im }, exponent: result.exponent, dtype, pivotRatio: result.ratio };
}
