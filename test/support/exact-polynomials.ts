// Characteristic polynomials in BigInt arithmetic, real and complex.
import type { Matrix } from 'lapack-native';
import { widthOf } from '../../lib/matrix/dtype.js';
import { toIntegers } from './exact.js';

export type Gaussian = readonly [re: bigint, im: bigint];

export const ZERO: Gaussian = [0n, 0n];
export const ONE: Gaussian = [1n, 0n];
export const plus = (x: Gaussian, y: Gaussian): Gaussian => [x[0] + y[0], x[1] + y[1]];
export const minus = (x: Gaussian, y: Gaussian): Gaussian => [x[0] - y[0], x[1] - y[1]];
export const conjugate = (x: Gaussian): Gaussian => [x[0], -x[1]];
export const squared = (x: Gaussian): bigint => x[0] * x[0] + x[1] * x[1];
export const isZero = (x: Gaussian): boolean => x[0] === 0n && x[1] === 0n;

export function times([a, b]: Gaussian, [c, d]: Gaussian): Gaussian {
  return b === 0n && d === 0n ? [a * c, 0n] : [a * c - b * d, a * d + b * c];
}

/** Truncated, if it is not exact. */
export function quotient(x: Gaussian, y: Gaussian): Gaussian {
  const [[re, im], size] = y[1] === 0n ? [x, y[0]] : [times(x, conjugate(y)), squared(y)];
  return [re / size, im / size];
}

const dot = (x: Gaussian[], y: Gaussian[]): Gaussian => x.reduce((sum, z, k) => plus(sum, times(z, y[k])), ZERO);

/** The matrix `rows`·2^`exponent`. */
export interface ExactMatrix {
  rows: Gaussian[][];
  exponent: number;
}

/** The numbers as integers times the greatest power of two that will do. */
export function dyadic(values: ArrayLike<number>): { integers: bigint[]; exponent: number } {
  const { integers, exponent } = toIntegers(values);
  const bits = integers.reduce((all, x) => all | x, 0n);
  const zeros = bits === 0n ? 0 : (bits & -bits).toString(2).length - 1;
  return { integers: integers.map((x) => x >> BigInt(zeros)), exponent: exponent + zeros };
}

/** `a` is stored by columns. */
export function exactMatrix(a: Matrix): ExactMatrix {
  const { integers, exponent } = dyadic(a.data);
  const width = widthOf(a.dtype);
  const entry = (k: number): Gaussian => [integers[width * k], width === 2 ? integers[2 * k + 1] : 0n];
  const rows = Array.from({ length: a.rows }, (_, i) =>
    Array.from({ length: a.cols }, (_, j) => entry(i + j * a.rows)),
  );
  return { rows, exponent };
}

const adjointOf = (rows: Gaussian[][]): Gaussian[][] => rows[0].map((_, j) => rows.map((row) => conjugate(row[j])));

export function hermitianPart({ rows, exponent }: ExactMatrix): ExactMatrix {
  return { rows: adjointOf(rows).map((row, i) => row.map((z, j) => plus(z, rows[i][j]))), exponent: exponent - 1 };
}

/** The smaller of A·Aᴴ and Aᴴ·A. */
export function gram({ rows, exponent }: ExactMatrix): ExactMatrix {
  const wide = rows.length <= rows[0].length ? rows : adjointOf(rows);
  return { rows: wide.map((x) => wide.map((y) => dot(x, y.map(conjugate)))), exponent: 2 * exponent };
}

/** Coefficients from the highest power down, of a polynomial whose roots are the eigenvalues over 2^`exponent`. */
export interface Polynomial {
  coefficients: Gaussian[];
  exponent: number;
}

/** det(x·I − A), by Berkowitz's method, which does not divide. */
export function characteristic({ rows, exponent }: ExactMatrix): Polynomial {
  let coefficients = [ONE];
  for (const [k, row] of rows.entries()) {
    const block = rows.slice(0, k);
    const factors = [ONE, minus(ZERO, row[k])];
    for (let column = block.map((above) => above[k]); factors.length < k + 2; ) {
      factors.push(minus(ZERO, dot(column, row)));
      const before = column;
      column = block.map((above) => dot(before, above));
    }
    const before = coefficients;
    coefficients = factors.map((_, i) => dot(before.slice(0, i + 1), factors.slice(0, i + 1).reverse()));
  }
  return { coefficients, exponent };
}

/** By Bareiss's elimination, which destroys the rows. */
function determinant(rows: Gaussian[][]): Gaussian {
  let pivot = ONE;
  for (let k = 0; k < rows.length; k++) {
    const p = rows.findIndex((row, i) => i >= k && !isZero(row[k]));
    if (p < 0) return ZERO;
    if (p > k) [rows[k], rows[p]] = [rows[p], rows[k].map((z) => minus(ZERO, z))];
    const top = rows[k];
    for (const row of rows.slice(k + 1)) {
      for (let j = k + 1; j < rows.length; j++)
        row[j] = quotient(minus(times(row[j], top[k]), times(row[k], top[j])), pivot);
    }
    pivot = top[k];
  }
  return pivot;
}

/** det(x·B − A), by Newton's interpolation at 0 to n. */
export function pencilPolynomial(a: ExactMatrix, b: ExactMatrix): Polynomial {
  const n = a.rows.length;
  const whole = (k: number): Gaussian => [BigInt(k), 0n];
  const differences = Array.from({ length: n + 1 }, (_, x) =>
    determinant(b.rows.map((row, i) => row.map((z, j) => minus(times(whole(x), z), a.rows[i][j])))),
  );
  for (let order = 1; order <= n; order++) {
    for (let k = n; k >= order; k--) differences[k] = quotient(minus(differences[k], differences[k - 1]), whole(order));
  }
  let coefficients: Gaussian[] = [];
  for (let k = n; k >= 0; k--) {
    const before = coefficients;
    coefficients = [...before, differences[k]].map((z, i) => (i > 0 ? minus(z, times(whole(k), before[i - 1])) : z));
  }
  return { coefficients, exponent: a.exponent - b.exponent };
}

/** The coefficients for the roots in units of 2^`unit`, which is no greater than the polynomial's own. */
export function inUnits({ coefficients, exponent }: Polynomial, unit: number): Gaussian[] {
  return coefficients.map(([re, im], k) => [re << BigInt(k * (exponent - unit)), im << BigInt(k * (exponent - unit))]);
}
