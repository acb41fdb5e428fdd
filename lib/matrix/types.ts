// What goes in as a matrix or a vector, and how the type of a result follows from it.
import type { Complex, DType, FloatArray } from '../arrays.js';
import type { ComplexVector } from './complex-vector.js';
import type { ComplexDType, IfTyped, RealVectorOf } from './dtype.js';
import type { Matrix } from './matrix.js';

type TypedArray = ArrayBufferView & ArrayLike<number | bigint>;
type List = readonly (number | Complex)[] | TypedArray;

/** A `Matrix` or a `BandMatrix`, or what `postMessage` makes of one. */
type StoredMatrix = {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  readonly data: FloatArray;
};

type MlMatrix = {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
};

type MathjsMatrix = {
  size(): number[];
  storage(): string;
};

type NdArray = {
  readonly shape: ArrayLike<number>;
  readonly offset: number;
  readonly data: unknown;
};

/** A `Matrix`, a `BandMatrix`, an array of rows, or a matrix of ml-matrix, mathjs, ndarray or @stdlib/ndarray. */
export type MatrixLike = StoredMatrix | readonly List[] | MlMatrix | MathjsMatrix | NdArray;

/** An array, a typed array, a `ComplexVector`, or a one-dimensional array of mathjs, ndarray or @stdlib/ndarray. */
export type VectorLike = List | ComplexVector | MathjsMatrix | NdArray;

type Nested<E> = readonly (E | Nested<E>)[];

type EntryOf<T> = T extends readonly (infer E)[] ? EntryOf<E> : T;

/** The entries of `[]` and of `Array(n).fill(1)` have no known type, and count as numbers. */
type DTypeOfEntries<E> = [E] extends [Float32Array & number]
  ? 'float64'
  : [E] extends [Float32Array]
    ? 'float32'
    : [Extract<E, Complex>] extends [never]
      ? 'float64'
      : 'complex128';

/** The element type of a matrix or a vector. That of untyped data is untyped. */
export type DTypeOf<T> = 0 extends 1 & T ? T & DType : DTypeOfTyped<T>;

type DTypeOfTyped<T> = T extends { readonly dtype: infer D extends DType }
  ? D
  : T extends readonly unknown[] | TypedArray
    ? DTypeOfEntries<EntryOf<T>>
    : T extends { readonly data: Float32Array }
      ? 'float32'
      : T extends MlMatrix | { readonly data: List }
        ? 'float64'
        : T extends MathjsMatrix
          ? T extends { toArray(): Nested<number> }
            ? 'float64'
            : 'float64' | 'complex128'
          : DType;

/** A vector of type `D` as it comes out: a typed array when real, and otherwise a `ComplexVector`. */
export type VectorOf<D extends DType> = D extends ComplexDType ? ComplexVector<D> : IfTyped<D, RealVectorOf<D>>;

/** A result of type `D` in the form of `B`: a vector for a vector, and a `Matrix` for a matrix. */
export type ShapedLike<B, D extends DType> = B extends List | ComplexVector
  ? VectorOf<D>
  : B extends MathjsMatrix | NdArray
    ? VectorOf<D> | Matrix<D>
    : Matrix<D>;
