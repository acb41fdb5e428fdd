// The copies that the methods of Matrix and BandMatrix take of their parts.
import type { Complex, DType, FloatArray } from '../arrays.js';
import { describe } from '../error.js';
import { cast, type DTypeOptions, requestedDType } from './cast.js';
import { type Dense, dense, gather } from './dense.js';
import { type ComplexOf, complexOf, isComplex, realOf, type ScalarOf } from './dtype.js';
import { collect } from './entries.js';
import { matrixOrBandOf } from './input.js';
import { checkIndex, invalid } from './options.js';
import { blockOf, denseCopy, transposedWindow, type Window, windowOf } from './window.js';

/** `[start, end]`, as `Array.prototype.slice` reads them: the end is excluded, and a negative index counts back. */
export type SliceRange = readonly [start?: number | undefined, end?: number | undefined];

/** The element type in the precision of `D` that holds values of the type `V`. */
export type DTypeFor<V, D extends DType = 'float64'> = V extends Complex
  ? ComplexOf<D>
  : D extends 'float32' | 'complex64'
    ? 'float32'
    : 'float64';

/** One of our matrices, once it is known that its data can be read. */
export const viewOf = (matrix: object): Window => windowOf(matrixOrBandOf(matrix, 'the matrix'));

function boundsOf(name: string, range: unknown, length: number): [first: number, count: number] {
  if (!Array.isArray(range) || range.length > 2) {
    const given = Array.isArray(range) ? `${range.length} numbers` : describe(range);
    throw invalid(name, `must be a range [start, end], but got ${given}`);
  }
  const [first, end] = [0, length].map((fallback, k) => {
    const index = range[k] === undefined ? fallback : range[k];
    if (typeof index !== 'number' || Math.trunc(index) !== index) {
      throw invalid(name, `must be a range of integers, but ${name}[${k}] is ${describe(index)}`);
    }
    return index < 0 ? Math.max(0, length + index) : Math.min(Math.abs(index), length);
  });
  return [first, Math.max(0, end - first)];
}

export function sliceOf(w: Window, rows: SliceRange = [], cols: SliceRange = []): Window {
  const [top, height] = boundsOf('rows', rows, w.rows);
  const [left, width] = boundsOf('cols', cols, w.cols);
  return blockOf(w, top, left, height, width);
}

export function columnOf(w: Window, j: number, name = 'j'): FloatArray {
  checkIndex(name, j, w.cols);
  return denseCopy(blockOf(w, 0, j, w.rows, 1)).data;
}

export const rowOf = (w: Window, i: number): FloatArray => columnOf(transposedWindow(w), i, 'i');

export function diagonalOf(w: Window, k: number): FloatArray {
  if (!Number.isInteger(k)) throw invalid('k', `must be an integer, but got ${describe(k)}`);
  const [top, left] = [Math.max(0, -k), Math.max(0, k)];
  const diagonal = dense(w.dtype, Math.max(0, Math.min(w.rows - top, w.cols - left)), 1);
  if (k < -w.kl || k > w.ku) return diagonal.data;
  return gather({ ...blockOf(w, top, left, 1, 1), rowStride: w.rowStride + w.colStride }, diagonal).data;
}

/** Entry (i, j), which must lie in the matrix. */
export function entryOf(w: Window, i: number, j: number): number | Complex {
  if (i - j > w.kl || j - i > w.ku) return w.width === 1 ? 0 : { re: 0, im: 0 };
  const k = w.offset + i * w.rowStride + j * w.colStride;
  return w.width === 1 ? w.data[k] : { re: w.data[2 * k], im: w.data[2 * k + 1] };
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalid(name, `must be a function, but got ${describe(value)}`);
}

/** The values of `f`, in the precision of the matrix. They are complex if any is, unless `dtype` says otherwise. */
export function mapped<D extends DType>(
  w: Window,
  f: (value: ScalarOf<D>, i: number, j: number) => unknown,
  options: DTypeOptions | undefined,
): Dense {
  checkFunction('f', f);
  const values = collect('f', w.rows, w.cols, (i, j) => f(entryOf(w, i, j) as ScalarOf<D>, i, j));
  const found = (isComplex(values.dtype) ? complexOf : realOf)(w.dtype);
  return cast(values, requestedDType('map', options, values.data.length === 0 ? w.dtype : found), 'f');
}
