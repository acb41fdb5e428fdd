/** The four element types: LAPACK's precisions s, d, c and z. */
export type DType = 'float32' | 'float64' | 'complex64' | 'complex128';

/** Storage for any element type. Complex elements are interleaved (re, im). */
export type FloatArray = Float32Array | Float64Array;

/** Any array that a routine takes. */
export type NumericArray = FloatArray | Int32Array;

/**
 * A typed array that the package has made, which is never on shared memory: `Float64Array<ArrayBuffer>` and its kin,
 * spelt so that TypeScript before 5.7 can read it.
 */
export type Owned<A extends NumericArray> = ReturnType<A['slice']>;

/** A complex number. */
export interface Complex {
  re: number;
  im: number;
}

/** Whether columns or rows are contiguous. */
export type Layout = 'col' | 'row';

const typedArrayTag = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), Symbol.toStringTag)
  ?.get as (this: unknown) => string | undefined;

/** The class of a typed array, or undefined. Unlike `instanceof` it works across realms and cannot be imitated. */
export function typedArrayName(value: unknown): string | undefined {
  return typedArrayTag.call(value);
}

const typedArraySize = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), 'length')?.get as (
  this: unknown,
) => number;

/** The true length of a typed array, whatever properties it has been given. */
export function typedArrayLength(array: unknown): number {
  return typedArraySize.call(array);
}
