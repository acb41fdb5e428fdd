// Weighted least squares by the normal equations in BigInt arithmetic, which suits any number of rows.
import type { Matrix, VectorLike } from 'lapack-native';
import { isComplex } from '../../lib/matrix/dtype.js';
import { vectorOf } from '../../lib/matrix/input.js';
import { bareiss, type Exact, ratio, toIntegers } from './exact.js';

const dot = (p: bigint[], q: bigint[]): bigint => p.reduce((sum, value, i) => sum + value * q[i], 0n);
const gram = (left: bigint[][], right: bigint[][]): bigint[][] => left.map((p) => right.map((q) => dot(p, q)));

/** The columns of [A b] as integers times 2^`exponent`. A complex A becomes a real one of twice the size. */
function integersOf(a: Matrix, b: VectorLike) {
  const complex = isComplex(a.dtype);
  const values: number[] = [];
  for (let j = 0; j < a.cols; j++) {
    const entries = Array.from({ length: a.rows }, (_, i) => a.get(i, j));
    for (const z of entries) values.push(...(typeof z === 'number' ? [z] : [z.re, z.im]));
    for (const z of entries) if (typeof z !== 'number') values.push(-z.im, z.re);
  }
  const { data } = vectorOf(b, 'b');
  const { integers, exponent } = toIntegers(values.concat(Array.from(data)));
  const columns = Array.from({ length: integers.length / data.length }, (_, j) =>
    integers.slice(j * data.length, (j + 1) * data.length),
  );
  return { columns, exponent, complex };
}

/** The rows of [A b]ᴴ·W·[A b], as integers times 2^`exponent`. */
function normalEquations(a: Matrix, b: VectorLike, weights?: ArrayLike<number>) {
  const { columns, exponent, complex } = integersOf(a, b);
  const w = toIntegers(weights ?? new Array(a.rows).fill(1));
  const weighted = columns.map((column) => column.map((value, i) => value * w.integers[complex ? i >> 1 : i]));
  return { rows: gram(weighted, columns), exponent: 2 * exponent + w.exponent, complex };
}

/** The minimiser of Σ wᵢ·|bᵢ − aᵢ·x|², or nothing below full column rank. */
export function exactFit(a: Matrix, b: VectorLike, weights?: ArrayLike<number>): Exact | undefined {
  const { rows, complex } = normalEquations(a, b, weights);
  return bareiss(rows.slice(0, -1), complex);
}

/** The shortest solution of A·x = b, or nothing below full row rank. */
export function exactShortest(a: Matrix, b: VectorLike): Exact | undefined {
  const { columns, complex } = integersOf(a, b);
  const right = columns.pop() as bigint[];
  const rows = right.map((_, i) => columns.map((column) => column[i]));
  const z = bareiss(
    gram(rows, rows).map((row, i) => [...row, right[i]]),
    complex,
  );
  return z && { ...z, numerators: columns.map((column) => dot(column, z.numerators)) };
}

/** The columns of s²·(AᴴWA)⁻¹, one after another, rounded to doubles. */
export function exactCovariance(a: Matrix, b: VectorLike, weights?: number[]): number[] {
  const { rows, complex } = normalEquations(a, b, weights);
  const last = rows.pop() as bigint[];
  const solved = (right: (i: number) => bigint) =>
    bareiss(
      rows.map((row, i) => [...row.slice(0, -1), right(i)]),
      complex,
    ) as Exact;
  const x = solved((i) => last[i]);
  const squares = last[rows.length] * x.denominator - dot(x.numerators, last);
  const freedom = BigInt((weights?.filter((w) => w > 0).length ?? a.rows) - a.cols);
  return Array.from({ length: a.cols }, (_, j) => solved((i) => (i === (complex ? 2 * j : j) ? 1n : 0n))).flatMap(
    ({ numerators, denominator }) => numerators.map((p) => ratio(p * squares, denominator * x.denominator * freedom)),
  );
}
