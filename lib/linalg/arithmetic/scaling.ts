// Scalings by powers of two, which round nothing.
import type { DType, FloatArray } from '../../arrays.js';
import { LapackError } from '../../error.js';
import { assertFinite, copyOf, type Dense, largestOf, writable } from '../../matrix/dense.js';
import { isSingle, widthOf } from '../../matrix/dtype.js';
import { denseOf } from '../../matrix/input.js';

/** x·2ᵉ, also where 2ᵉ itself is out of range. */
export function timesPowerOfTwo(x: number, e: number): number {
  const third = Math.max(-1000, Math.min(1000, Math.trunc(e / 3)));
  return x === 0 ? x : x * 2 ** third * 2 ** third * 2 ** (e - 2 * third);
}

/** Multiplies `a` by 2ᵉ. */
export function scale(a: Dense, e: number): Dense {
  if (e === 0) return a;
  const { data } = a;
  const [first, second] = [2 ** Math.trunc(e / 2), 2 ** (e - Math.trunc(e / 2))];
  for (let k = 0; k < data.length; k++) data[k] = data[k] * first * second;
  return a;
}

/** The e for which 2⁻ᵉ·A is safely inside the range: 0, unless A's `largest` entry is near an end of it. */
export function extremeExponent({ dtype }: Dense, largest: number): number {
  const e = largest === 0 ? 0 : Math.round(Math.log2(largest));
  return Math.abs(e) > (isSingle(dtype) ? 24 : 200) ? e : 0;
}

/** 2⁻ᵉ·A, which is A itself if e is 0. */
export const scaledDown = (a: Dense, e: number): Dense => (e === 0 ? a : scale(copyOf(a), -e));

/** A private copy `a` of a finite argument, which is 2^`exponent`·`a`. Its norm and their reciprocal are in range. */
export function moderateMatrix(input: unknown, name: string): { a: Dense; exponent: number } {
  const a = denseOf(input, name);
  const exponent = extremeExponent(a, assertFinite(a, name));
  return { a: scale(writable(a), -exponent), exponent };
}

export function overflow(routine: string, dtype: DType): LapackError {
  const advice = isSingle(dtype) ? '; try double precision' : '';
  const message = `the result of ${routine} overflows the range of ${dtype}${advice}`;
  return new LapackError('ERR_NON_FINITE', message, { routine });
}

/** `result`, unless it has overflowed. */
export function inRange(result: Dense, routine: string): Dense {
  if (Number.isFinite(largestOf(result.data))) return result;
  throw overflow(routine, result.dtype);
}

/** Replaces A by L^`p`·A·R^`q`, for diagonal matrices L and R of powers of two. */
export function rescale(a: Dense, l: FloatArray | undefined, p: 1 | -1, r: FloatArray | undefined, q: 1 | -1): Dense {
  if (l === undefined && r === undefined) return a;
  const width = widthOf(a.dtype);
  const rowFactors = Float64Array.from({ length: a.rows }, (_, i) => (l ? l[i] ** p : 1));
  for (let j = 0, k = 0; j < a.cols; j++) {
    const columnFactor = r ? r[j] ** q : 1;
    for (const rowFactor of rowFactors) {
      for (let part = 0; part < width; part++, k++) if (a.data[k] !== 0) a.data[k] *= rowFactor * columnFactor;
    }
  }
  return a;
}
