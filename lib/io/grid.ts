import type { Complex } from '../arrays.js';
import { createData } from '../matrix/dtype.js';
import { Matrix } from '../matrix/matrix.js';

/** Rows of numbers as they are read. It is real until it is given an imaginary part. */
export class Grid {
  rows = 0;
  readonly cols: number;
  private readonly re: Float64Array;
  private im: Float64Array | undefined;

  constructor(capacity: number, cols: number) {
    this.cols = cols;
    this.re = createData('float64', capacity * cols);
  }

  /** The real part of a cell. */
  get(row: number, column: number): number {
    return this.re[row * this.cols + column];
  }

  /** Sets a cell of the row that is being read. */
  set(column: number, re: number): void {
    this.re[this.rows * this.cols + column] = re;
  }

  setImaginary(column: number, im: number): void {
    this.im ??= createData('float64', this.re.length);
    this.im[this.rows * this.cols + column] = im;
  }

  /** As `set`, for a real or a complex number. */
  setEntry(column: number, value: number | Complex): void {
    this.set(column, typeof value === 'number' ? value : value.re);
    if (typeof value !== 'number') this.setImaginary(column, value.im);
  }

  toMatrix(): Matrix {
    const { rows, cols, re, im } = this;
    const count = rows * cols;
    if (!im)
      return Matrix.wrap(2 * count < re.length ? re.slice(0, count) : re.subarray(0, count), rows, cols, {
        layout: 'row',
      });
    const data = createData('complex128', count);
    for (let k = 0; k < count; k++) {
      data[2 * k] = re[k];
      data[2 * k + 1] = im[k];
    }
    return Matrix.wrap(data, rows, cols, { layout: 'row', dtype: 'complex128' });
  }
}
