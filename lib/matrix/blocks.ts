// Small operations on private column-major matrices.
import type { DType } from '../arrays.js';
import { copyOf, type Dense, dense, gather, transposed, unfilled } from './dense.js';
import { isComplex, widthOf } from './dtype.js';

/** Adds `value` to each entry of the diagonal. */
export function shiftDiagonal(a: Dense, value: number): Dense {
  const step = (a.rows + 1) * widthOf(a.dtype);
  for (let i = 0; i < Math.min(a.rows, a.cols); i++) a.data[i * step] += value;
  return a;
}

export const identity = (dtype: DType, n: number): Dense => shiftDiagonal(dense(dtype, n, n), 1);

/** The columns from `first` up to `end`, with no more memory behind them than they need. */
export function columnsOf(a: Dense, first: number, end: number): Dense {
  const height = a.rows * widthOf(a.dtype);
  return end - first === a.cols ? a : dense(a.dtype, a.rows, end - first, a.data.slice(first * height, end * height));
}

/** The adjoint of the rows from `first` on. */
export function adjointOfRows(a: Dense, first: number): Dense {
  const source = { data: a.data, width: widthOf(a.dtype), offset: first, rowStride: a.rows, colStride: 1 };
  const adjoint = gather(source, dense(a.dtype, a.cols, a.rows - first));
  if (isComplex(a.dtype)) for (let k = 1; k < adjoint.data.length; k += 2) adjoint.data[k] *= -1;
  return adjoint;
}

export const transposeOf = (a: Dense): Dense => copyOf(transposed(a));

/** Whether everything below the diagonal is zero, or with `lower` everything above it. */
export function isTriangular(a: Dense, part: 'upper' | 'lower'): boolean {
  const width = widthOf(a.dtype);
  for (let j = 0; j < a.cols; j++) {
    const [from, to] = part === 'upper' ? [j + 1, a.rows] : [0, j];
    for (let k = (from + j * a.rows) * width; k < (to + j * a.rows) * width; k++) if (a.data[k] !== 0) return false;
  }
  return true;
}

/** A copy of the rows×cols block whose first entry is (top, left). */
export function blockOf(a: Dense, top: number, left: number, rows: number, cols: number): Dense {
  const [block, width] = [unfilled(a.dtype, rows, cols), widthOf(a.dtype)];
  for (let j = 0; j < cols; j++) {
    const from = (top + (left + j) * a.rows) * width;
    block.data.set(a.data.subarray(from, from + rows * width), j * rows * width);
  }
  return block;
}

/** Writes `block` into A, with its first entry at (top, left). */
export function setBlock(a: Dense, top: number, left: number, block: Dense): void {
  const width = widthOf(a.dtype);
  const height = block.rows * width;
  for (let j = 0; j < block.cols; j++) {
    a.data.set(block.data.subarray(j * height, (j + 1) * height), (top + (left + j) * a.rows) * width);
  }
}
