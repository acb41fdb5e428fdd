// The four element types: their storage, their precision, and how they combine.

import type { Complex, DType, FloatArray, Owned } from '../arrays.js';
import { allocate } from '../call/allocate.js';

type SingleDType = 'float32' | 'complex64';

/** The real element types. */
export type RealDType = 'float32' | 'float64';

/** The complex element types. */
export type ComplexDType = 'complex64' | 'complex128';

/** `T`, but untyped if `D` is that of untyped data, such as `JSON.parse` gives. */
export type IfTyped<D, T> = D extends DType ? T : D;

/** The typed array that stores elements of type `D`. */
export type DataOf<D extends DType> = D extends SingleDType ? Float32Array : Float64Array;

/** A real result in the precision of `D`. */
export type RealVectorOf<D extends DType> = D extends SingleDType ? Owned<Float32Array> : Owned<Float64Array>;

/** One element of type `D`. */
export type ScalarOf<D extends DType> = D extends ComplexDType ? Complex : IfTyped<D, number>;

/** The complex type of the same precision. */
export type ComplexOf<D extends DType> = D extends SingleDType ? 'complex64' : 'complex128';

/** The narrowest type that holds both `A` and `B` exactly. */
export type Promote<A extends DType, B extends DType> = A extends 'float32'
  ? B
  : A extends 'float64'
    ? B extends ComplexDType
      ? 'complex128'
      : IfTyped<B, 'float64'>
    : A extends 'complex64'
      ? ComplexOf<B>
      : IfTyped<A, 'complex128'>;

export const DTYPES: readonly DType[] = ['float64', 'float32', 'complex128', 'complex64'];

export const isComplex = (dtype: DType): dtype is ComplexDType => dtype === 'complex128' || dtype === 'complex64';
export const isSingle = (dtype: DType): boolean => dtype === 'float32' || dtype === 'complex64';
export const realOf = (dtype: DType): RealDType => (isSingle(dtype) ? 'float32' : 'float64');
export const complexOf = (dtype: DType): ComplexDType => (isSingle(dtype) ? 'complex64' : 'complex128');

/** How many numbers make one element. */
export const widthOf = (dtype: DType): 1 | 2 => (isComplex(dtype) ? 2 : 1);

/** The unit roundoff, which LAPACK calls eps. */
export const epsOf = (dtype: DType): number => (isSingle(dtype) ? 2 ** -24 : 2 ** -53);

export function promote(a: DType, b: DType): DType {
  if (a === b) return a;
  const precision = isSingle(a) ? b : a;
  return isComplex(a) || isComplex(b) ? complexOf(precision) : realOf(precision);
}

/** Zeroed storage for `count` elements. */
export function createData<D extends DType>(dtype: D, count: number): DataOf<D> {
  return allocate<FloatArray>(isSingle(dtype) ? Float32Array : Float64Array, count * widthOf(dtype)) as DataOf<D>;
}

/** Element `k` of `data`. */
export function elementAt<D extends DType>(data: FloatArray, dtype: D, k: number): ScalarOf<D> {
  return (isComplex(dtype) ? { re: data[2 * k], im: data[2 * k + 1] } : data[k]) as ScalarOf<D>;
}
