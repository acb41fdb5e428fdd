// Hands private arrays to the user, with no copy.
import type { DType } from '../arrays.js';
import type { Band } from './band.js';
import { BandMatrix } from './band-matrix.js';
import { toVector } from './complex-vector.js';
import type { Dense } from './dense.js';
import type { Operand } from './input.js';
import { Matrix } from './matrix.js';
import type { ShapedLike } from './types.js';

export { toVector };

export const toMatrix = <D extends DType = DType>(a: Dense): Matrix<D> => Matrix.of(a);

export const toBandMatrix = <D extends DType = DType>(a: Band): BandMatrix<D> => BandMatrix.of(a);

/** `x` as a vector if `b` was given as one, and otherwise as a matrix. */
export function shapedLike<B, D extends DType>(b: Operand, x: Dense): ShapedLike<B, D> {
  return (b.isVector ? toVector(x.data, x.dtype) : toMatrix(x)) as ShapedLike<B, D>;
}
