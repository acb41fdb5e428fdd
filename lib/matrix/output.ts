// Hands private arrays to the user, with no copy.
import type { DType, FloatArray } from '../arrays.js';
import { ComplexVector } from './complex-vector.js';
import type { Dense } from './dense.js';
import { isComplex } from './dtype.js';
import type { Operand } from './input.js';
import { Matrix } from './matrix.js';
import type { ShapedLike, VectorOf } from './types.js';

export function toMatrix<D extends DType = DType>({ data, rows, cols, layout, dtype }: Dense): Matrix<D> {
  return Matrix.wrap(data, rows, cols, { layout, dtype: dtype as D });
}

export function toVector<D extends DType = DType>(data: FloatArray, dtype: DType): VectorOf<D> {
  return (isComplex(dtype) ? ComplexVector.wrap(data) : data) as VectorOf<D>;
}

/** `x` as a vector if `b` was given as one, and otherwise as a matrix. */
export function shapedLike<B, D extends DType>(b: Operand, x: Dense): ShapedLike<B, D> {
  return (b.isVector ? toVector(x.data, x.dtype) : toMatrix(x)) as ShapedLike<B, D>;
}
