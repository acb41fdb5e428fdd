// One way to read a part of any matrix, full or banded, and to copy it to either storage.
import type { DType, FloatArray } from '../arrays.js';
import { type Band, isBand } from './band.js';
import { type Dense, dense, gather, type Strided, unfilled } from './dense.js';
import { createData, widthOf } from './dtype.js';

/** A view of a matrix. Entry (i, j) is stored if −kl ≤ j − i ≤ ku, and is otherwise zero. kl or ku may be negative. */
export interface Window extends Strided {
  readonly data: FloatArray;
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  readonly kl: number;
  readonly ku: number;
}

export function windowOf(a: Dense | Band): Window {
  const { rows, cols, dtype, data } = a;
  const width = widthOf(dtype);
  if (isBand(a)) {
    const { kl, ku } = a;
    return { data, rows, cols, dtype, width, kl, ku, offset: ku, rowStride: 1, colStride: kl + ku };
  }
  const [rowStride, colStride] = a.layout === 'col' ? [1, rows] : [cols, 1];
  return { data, rows, cols, dtype, width, kl: rows, ku: cols, offset: 0, rowStride, colStride };
}

export function transposedWindow(w: Window): Window {
  return { ...w, rows: w.cols, cols: w.rows, kl: w.ku, ku: w.kl, rowStride: w.colStride, colStride: w.rowStride };
}

/** The rows×cols block whose first entry is (top, left). */
export function blockOf(w: Window, top: number, left: number, rows: number, cols: number): Window {
  const offset = w.offset + top * w.rowStride + left * w.colStride;
  return { ...w, rows, cols, kl: w.kl + left - top, ku: w.ku + top - left, offset };
}

/** From this many numbers on, a typed array's own copy is faster than a loop. */
const LEAST_BULK_COPY = 64;

/** Writes each entry of `source` that both windows store into `target`, whose type must be able to hold it. */
export function copyWindow(source: Window, target: Window): void {
  const { data, width, rows, cols } = source;
  const { data: out, width: outWidth } = target;
  const [kl, ku] = [Math.min(source.kl, target.kl), Math.min(source.ku, target.ku)];
  const [step, outStep] = [source.rowStride * width, target.rowStride * outWidth];
  const contiguous = step === width && outStep === width;
  for (let j = 0; j < cols; j++) {
    const first = Math.max(0, j - ku);
    const count = Math.min(rows, j + kl + 1) - first;
    let from = (source.offset + j * source.colStride) * width + first * step;
    let to = (target.offset + j * target.colStride) * outWidth + first * outStep;
    if (contiguous && count * width >= LEAST_BULK_COPY) {
      out.set(data.subarray(from, from + count * width), to);
      continue;
    }
    for (let i = 0; i < count; i++, from += step, to += outStep) {
      out[to] = data[from];
      if (width === 2) out[to + 1] = data[from + 1];
    }
  }
}

/** A private column-major copy. */
export function denseCopy(w: Window): Dense {
  const isFull = w.kl >= w.rows - 1 && w.ku >= w.cols - 1;
  const copy = (isFull ? unfilled : dense)(w.dtype, w.rows, w.cols);
  if (isFull && w.rowStride !== 1) return gather(w, copy);
  copyWindow(w, windowOf(copy));
  return copy;
}

/** A band of zeros with `kl` and `ku` diagonals, or as many as its shape has. */
export function zeroBand(dtype: DType, rows: number, cols: number, below: number, above: number): Band {
  const [kl, ku] = [Math.max(0, Math.min(below, rows - 1)), Math.max(0, Math.min(above, cols - 1))];
  return { rows, cols, kl, ku, dtype, data: createData(dtype, (kl + ku + 1) * cols) };
}

/** A private copy of the entries within `kl` and `ku` diagonals, in band storage with zeros in its corners. */
export function bandCopy(w: Window, kl = w.kl, ku = w.ku, dtype = w.dtype): Band {
  const copy = zeroBand(dtype, w.rows, w.cols, kl, ku);
  copyWindow(w, windowOf(copy));
  return copy;
}

/** The array of a band as a full matrix, with a row for each diagonal. */
export function storageOf({ dtype, kl, ku, cols, data }: Band): Dense {
  return dense(dtype, kl + ku + 1, cols, data);
}
