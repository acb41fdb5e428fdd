// Stacks of small matrices, and plain arithmetic by which to judge the batches.
import { type Complex, type DType, type Layout, Matrix, type VectorLike } from 'lapack-native';
import type { FloatArray } from '../../../lib/arrays.js';
import { createData, epsOf, widthOf } from '../../../lib/matrix/dtype.js';
import { vectorOf } from '../../../lib/matrix/input.js';
import { toVector } from '../../../lib/matrix/output.js';

export type Rows = Complex[][];

export const dataOf = (v: VectorLike): FloatArray => vectorOf(v, 'v').data;

export function rowsOf(n: number, entry: (i: number, j: number) => Complex | number): Rows {
  const rows: Rows = [];
  for (let i = 0; i < n; i++) {
    rows.push([]);
    for (let j = 0; j < n; j++) {
      const z = entry(i, j);
      rows[i].push(typeof z === 'number' ? { re: z, im: 0 } : z);
    }
  }
  return rows;
}

export const diagonal = (values: ArrayLike<number>): Rows => rowsOf(values.length, (i, j) => (i === j ? values[i] : 0));
export const identity = (n: number): Rows => rowsOf(n, (i, j) => +(i === j));
export const adjoint = (a: Rows): Rows => rowsOf(a.length, (i, j) => ({ re: a[j][i].re, im: -a[j][i].im }));

export const scaled = (a: Rows, factor: (i: number, j: number) => number): Rows =>
  rowsOf(a.length, (i, j) => ({ re: a[i][j].re * factor(i, j), im: a[i][j].im * factor(i, j) }));

/** A + Aᴴ + shift·I. */
export const hermitian = (a: Rows, shift = 0): Rows =>
  rowsOf(a.length, (i, j) => ({ re: a[i][j].re + a[j][i].re + (i === j ? shift : 0), im: a[i][j].im - a[j][i].im }));

export const product = (...factors: Rows[]): Rows =>
  factors.reduce((a, b) =>
    rowsOf(a.length, (i, j) => {
      let re = 0;
      let im = 0;
      for (let k = 0; k < a.length; k++) {
        const x = a[i][k];
        const y = b[k][j];
        re += x.re * y.re - x.im * y.im;
        im += x.re * y.im + x.im * y.re;
      }
      return { re, im };
    }),
  );

/** The largest difference over the largest entry of B, or NaN. */
export function distance(a: Rows, b: Rows): number {
  let [gap, size] = [0, Number.MIN_VALUE];
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < a.length; j++) {
      gap = Math.max(gap, Math.abs(a[i][j].re - b[i][j].re), Math.abs(a[i][j].im - b[i][j].im));
      size = Math.max(size, Math.abs(b[i][j].re), Math.abs(b[i][j].im));
    }
  }
  return gap / size;
}

export const randomRows = (dtype: DType, n: number, random: () => number): Rows =>
  rowsOf(n, () => ({ re: random() - 0.5, im: widthOf(dtype) === 2 ? random() - 0.5 : 0 }));

/** Ones on the diagonal and −1 below it, which doubles the last column at each step of an elimination. */
export const wilkinson = (last: Rows): Rows =>
  rowsOf(last.length, (i, j) => (j === last.length - 1 ? last[i][j] : i === j ? 1 : i > j ? -1 : 0));

export class Stack {
  readonly n: number;
  readonly eps: number;
  readonly data: FloatArray;
  /** The argument of a batch. */
  readonly batch: { n: number; count: number; a: VectorLike; layout: Layout };

  constructor(
    readonly dtype: DType,
    matrices: Rows[],
    readonly layout: Layout = 'col',
  ) {
    const [n, count] = [matrices[0].length, matrices.length];
    [this.n, this.eps, this.data] = [n, epsOf(dtype), createData(dtype, count * n * n)];
    for (const [k, a] of matrices.entries()) {
      for (let p = 0; p < n * n; p++) {
        const [i, j] = [p % n, Math.floor(p / n)];
        this.data[this.place(k, i, j)] = a[i][j].re;
        if (widthOf(dtype) === 2) this.data[this.place(k, i, j) + 1] = a[i][j].im;
      }
    }
    this.batch = { n, count, a: toVector(this.data, dtype), layout };
  }

  private place(k: number, i: number, j: number): number {
    return (
      widthOf(this.dtype) * ((k * this.n + (this.layout === 'col' ? j : i)) * this.n + (this.layout === 'col' ? i : j))
    );
  }

  /** Matrix k of a result, or as it was given and rounded. */
  rows(k: number, result: VectorLike = this.batch.a): Rows {
    const data = dataOf(result);
    return rowsOf(this.n, (i, j) => {
      const p = this.place(k, i, j);
      return { re: data[p], im: widthOf(this.dtype) === 2 ? data[p + 1] : 0 };
    });
  }

  /** The numbers that problem k has in any result. */
  part(k: number, result: VectorLike = this.batch.a): FloatArray {
    const data = dataOf(result);
    const size = data.length / this.batch.count;
    return data.slice(k * size, (k + 1) * size);
  }

  matrix(k: number): Matrix {
    return Matrix.wrap(this.part(k), this.n, this.n, { dtype: this.dtype, layout: this.layout });
  }

  /** The greatest `measure(k)` in units of eps, or NaN. */
  worst(measure: (k: number) => number): number {
    return Math.max(...Array.from({ length: this.batch.count }, (_, k) => measure(k))) / this.eps;
  }
}

/** An order that no lanes take. It is left out where another instruction set is being tested. */
export const BEYOND_LANES = process.env.LAPACK_NATIVE_SIMD ? [] : [65];

/** Most of these counts leave the last vector part full. */
export const SHAPES: [n: number, count: number, layout: Layout][] = [
  [1, 9, 'col'],
  [2, 1, 'row'],
  [3, 19, 'col'],
  [4, 8, 'row'],
  [7, 11, 'row'],
  [13, 3, 'col'],
  ...BEYOND_LANES.map((n): [number, number, Layout] => [n, 1, 'row']),
];
