// The form in which algorithms hold a full matrix, and its copies.

import type { DType, FloatArray, Layout } from '../arrays.js';
import { allocateUnfilled } from '../call/allocate.js';
import { LapackError } from '../error.js';
import { createData, isComplex, isSingle, widthOf } from './dtype.js';

/** A contiguous matrix. */
export interface Dense {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  readonly layout: Layout;
  readonly data: FloatArray;
  /** Whether the user can reach `data`. If so it is never written, and is read only before or by the first step. */
  readonly borrowed: boolean;
}

/** A column-major matrix that is private to the library: of zeros, or on `data`. */
export function dense(dtype: DType, rows: number, cols: number, data?: FloatArray): Dense {
  return { rows, cols, dtype, layout: 'col', data: data ?? createData(dtype, rows * cols), borrowed: false };
}

/** As {@link dense}, with any contents: for a matrix that is about to be written in full. */
export function unfilled(dtype: DType, rows: number, cols: number): Dense {
  const Type = isSingle(dtype) ? Float32Array : Float64Array;
  return dense(dtype, rows, cols, allocateUnfilled(Type, rows * cols * widthOf(dtype)));
}

/** Aᵀ, on the same data. */
export function transposed({ rows, cols, dtype, layout, data, borrowed }: Dense): Dense {
  return { rows: cols, cols: rows, dtype, layout: layout === 'col' ? 'row' : 'col', data, borrowed };
}

/** Whether the data is in column-major order, as that of a single row or column is in either layout. */
export const isColumnMajor = (a: Dense): boolean => a.layout === 'col' || a.rows <= 1 || a.cols <= 1;

/** Where the elements of a matrix lie in an array, counted in elements of `width` numbers. */
export interface Strided {
  readonly data: ArrayLike<number>;
  readonly width: 1 | 2;
  readonly offset: number;
  readonly rowStride: number;
  readonly colStride: number;
}

// A transposition reads and writes tiles that stay in the first-level cache.
const TILE = 32;

/** Fills the column-major `target`. A real target takes the real parts. */
export function gather({ data, width, offset, rowStride, colStride }: Strided, target: Dense): Dense {
  const { rows, cols, data: out } = target;
  const outWidth = widthOf(target.dtype);
  const step = rowStride * width;
  for (let part = 0; part < Math.min(width, outWidth); part++) {
    for (let j0 = 0; j0 < cols; j0 += TILE) {
      const j1 = Math.min(cols, j0 + TILE);
      for (let i0 = 0; i0 < rows; i0 += TILE) {
        const height = Math.min(TILE, rows - i0);
        for (let j = j0; j < j1; j++) {
          let from = (offset + i0 * rowStride + j * colStride) * width + part;
          let to = (i0 + j * rows) * outWidth + part;
          for (let i = 0; i < height; i++, from += step, to += outWidth) out[to] = data[from];
        }
      }
    }
  }
  return target;
}

/** A new column-major copy. */
export function copyOf(a: Dense, dtype: DType = a.dtype): Dense {
  const width = widthOf(a.dtype);
  const copy = (width < widthOf(dtype) ? dense : unfilled)(dtype, a.rows, a.cols);
  if (!isColumnMajor(a)) return gather({ data: a.data, width, offset: 0, rowStride: a.cols, colStride: 1 }, copy);
  if (width !== widthOf(dtype))
    return gather({ data: a.data, width, offset: 0, rowStride: 1, colStride: a.rows }, copy);
  copy.data.set(a.data);
  return copy;
}

/** Conjugates a private matrix. */
export function conjugate(a: Dense): Dense {
  const { data } = a;
  if (isComplex(a.dtype)) for (let k = 1; k < data.length; k += 2) data[k] = 0 - data[k];
  return a;
}

/** `a` in column-major order and of type `dtype`, to be read. It is copied only if it is not so already. */
export function columnMajor(a: Dense, dtype: DType = a.dtype): Dense {
  if (a.dtype !== dtype || !isColumnMajor(a)) return copyOf(a, dtype);
  return a.layout === 'col' ? a : { ...a, layout: 'col' };
}

/** As {@link columnMajor}, to be overwritten: what the user can reach is always copied. */
export function writable(a: Dense, dtype: DType = a.dtype): Dense {
  return a.borrowed ? copyOf(a, dtype) : columnMajor(a, dtype);
}

/** `a` of type `dtype`, in the layout that it has. */
export function withDType(a: Dense, dtype: DType): Dense {
  if (a.dtype === dtype) return a;
  return a.layout === 'col' ? copyOf(a, dtype) : transposed(copyOf(transposed(a), dtype));
}

/** The entry that `data[index]` belongs to, as `A[1][2]`, or as `b[1]` for a vector. */
export function placeOf(a: Dense & { isVector?: boolean }, name: string, index: number): string {
  const k = isComplex(a.dtype) ? Math.floor(index / 2) : index;
  if (a.isVector) return `${name}[${k}]`;
  const [i, j] = a.layout === 'col' ? [k % a.rows, Math.floor(k / a.rows)] : [Math.floor(k / a.cols), k % a.cols];
  return `${name}[${i}][${j}]`;
}

/** The largest magnitude in `data`: NaN or Infinity if it holds one. */
export function largestOf(data: FloatArray): number {
  const { abs } = Math;
  let largest = 0;
  let k = 0;
  // Four at a time, since a new largest is rare. Math.max passes NaN on.
  for (; k + 4 <= data.length; k += 4) {
    const p = abs(data[k]);
    const q = abs(data[k + 1]);
    const r = abs(data[k + 2]);
    const s = abs(data[k + 3]);
    if (!(p <= largest && q <= largest && r <= largest && s <= largest)) largest = Math.max(largest, p, q, r, s);
  }
  for (; k < data.length; k++) largest = Math.max(largest, abs(data[k]));
  return largest;
}

/** ERR_NON_FINITE for the entry at `place`, such as `A[1][2]`. */
export function nonFinite(name: string, place: string, value: number, allowed = 'finite'): LapackError {
  return new LapackError('ERR_NON_FINITE', `${name} must be ${allowed}, but ${place} holds ${value}`, {
    argument: name,
  });
}

/** Throws ERR_NON_FINITE, naming the first entry that is NaN or infinite. Returns {@link largestOf} the data. */
export function assertFinite(a: Dense, name: string): number {
  const largest = largestOf(a.data);
  if (Number.isFinite(largest)) return largest;
  const k = a.data.findIndex((x) => !Number.isFinite(x));
  throw nonFinite(name, placeOf(a, name, k), a.data[k]);
}
