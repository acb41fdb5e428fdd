// Solutions of linear systems in BigInt arithmetic, and the true error of a computed one. Real and complex.
import { ComplexVector, Matrix, type MatrixLike, solve, type VectorLike } from 'lapack-native';
import { bandIndex, isBand } from '../../lib/matrix/band.js';
import { isComplex, widthOf } from '../../lib/matrix/dtype.js';
import { matrixOrBandOf, vectorOf } from '../../lib/matrix/input.js';

/** A vector of rationals, with (re, im) interleaved if it is complex. The denominator is positive. */
export interface Exact {
  numerators: bigint[];
  denominator: bigint;
  complex: boolean;
}

const bits = new DataView(new ArrayBuffer(8));
const abs = (x: bigint): bigint => (x < 0n ? -x : x);
export const bitLength = (x: bigint): number => 4 * abs(x).toString(16).length;
const largest = (xs: bigint[]): bigint => xs.reduce((max, x) => (abs(x) - max > 0n ? abs(x) : max), 0n);

/** x = mantissa·2^exponent. */
export function split(x: number): [mantissa: bigint, exponent: number] {
  if (!Number.isFinite(x)) throw new RangeError(`${x} is not a rational number.`);
  bits.setFloat64(0, x);
  const biased = (bits.getUint16(0) >> 4) & 0x7ff;
  let mantissa = (bits.getUint32(0) & 0xfffff) * 2 ** 32 + bits.getUint32(4) + (biased > 0 ? 2 ** 52 : 0);
  let exponent = Math.max(biased, 1) - 1075;
  for (; mantissa > 0 && mantissa % 16 === 0; mantissa /= 16) exponent += 4;
  return [BigInt(x < 0 ? -mantissa : mantissa), exponent];
}

/** The numbers as integers times one power of two, whose exponent is at most 0. */
export function toIntegers(values: ArrayLike<number>): { integers: bigint[]; exponent: number } {
  const parts = Array.from(values, split);
  const exponent = parts.reduce((least, [m, e]) => (m === 0n ? least : Math.min(least, e)), 0);
  return { integers: parts.map(([m, e]) => m << BigInt(e - exponent)), exponent };
}

/** p / q·2^shift as a double, good to its last bit, however long p and q are. */
export function ratio(p: bigint, q: bigint, shift = 0): number {
  if (p === 0n) return 0;
  if (q === 0n) return Number.POSITIVE_INFINITY;
  const extra = 128 + bitLength(q) - bitLength(p);
  const half = Math.trunc((shift - extra) / 2);
  return Number((p << BigInt(extra)) / q) * 2 ** half * 2 ** (shift - extra - half);
}

/** One equation Σ coefficients[k]·x[columns[k]] = right, which is 2^−exponent times the given one. */
interface Equation {
  columns: number[];
  coefficients: bigint[];
  right: bigint;
  exponent: number;
}

/** A complex system becomes a real one of twice the order. */
function equationsOf(matrix: MatrixLike, rightHandSide: VectorLike): { equations: Equation[]; complex: boolean } {
  const a = matrixOrBandOf(matrix, 'A');
  const b = vectorOf(rightHandSide, 'b');
  const complex = isComplex(a.dtype) || isComplex(b.dtype);
  const n = a.rows;
  const [kl, ku] = isBand(a) ? [a.kl, a.ku] : [n, n];
  const place = (i: number, j: number) => (isBand(a) ? bandIndex(a, i, j) : a.layout === 'col' ? i + j * n : j + i * n);
  const partOf = ({ dtype, data }: typeof a, k: number, part: number): number =>
    part < widthOf(dtype) ? data[widthOf(dtype) * k + part] : 0;
  const parts = complex ? [0, 1] : [0];
  const equations: Equation[] = [];
  for (let i = 0; i < n; i++) {
    for (const part of parts) {
      const columns: number[] = [];
      const values: number[] = [];
      for (let j = Math.max(0, i - kl); j <= Math.min(n - 1, i + ku); j++) {
        for (const other of parts) {
          const value = partOf(a, place(i, j), part ^ other) * (other > part ? -1 : 1);
          if (value === 0) continue;
          columns.push(parts.length * j + other);
          values.push(value);
        }
      }
      const { integers, exponent } = toIntegers([...values, partOf(b, i, part)]);
      equations.push({ columns, right: integers.pop() as bigint, coefficients: integers, exponent });
    }
  }
  return { equations, complex };
}

/** The solution by Bareiss's fraction-free elimination, or undefined if A is singular. It suits orders up to about 30. */
export function exactSolution(a: MatrixLike, b: VectorLike): Exact | undefined {
  const { equations, complex } = equationsOf(a, b);
  const n = equations.length;
  const rows = equations.map(({ columns, coefficients, right }) => {
    const row = [...new Array<bigint>(n).fill(0n), right];
    for (const [k, j] of columns.entries()) row[j] = coefficients[k];
    return row;
  });
  return bareiss(rows, complex);
}

/** Solves the integer system whose rows end in the right-hand side, and destroys them. */
export const bareiss = (rows: bigint[][], complex: boolean): Exact | undefined => bareissColumns(rows, complex)?.[0];

/** The same for rows that end in several right-hand sides. */
export function bareissColumns(rows: bigint[][], complex: boolean): Exact[] | undefined {
  const n = rows.length;
  const end = rows[0]?.length ?? 1;
  let pivot = 1n;
  for (let k = 0; k < n; k++) {
    const p = rows.findIndex((row, i) => i >= k && row[k] !== 0n);
    if (p < 0) return undefined;
    [rows[k], rows[p]] = [rows[p], rows[k]];
    const top = rows[k];
    for (const row of rows.slice(k + 1)) {
      for (let j = k + 1; j < end; j++) row[j] = (row[j] * top[k] - row[k] * top[j]) / pivot;
    }
    pivot = top[k];
  }
  // The last pivot is the determinant, so by Cramer's rule every numerator is an integer.
  const denominator = abs(pivot);
  return Array.from({ length: end - n }, (_, column) => {
    const numerators = new Array<bigint>(n);
    for (let i = n - 1; i >= 0; i--) {
      let sum = rows[i][n + column] * denominator;
      for (let j = i + 1; j < n; j++) sum -= rows[i][j] * numerators[j];
      numerators[i] = sum / rows[i][i];
    }
    return { numerators, denominator, complex };
  });
}

/** The solution for each column of b, from one elimination. Both matrices are stored by columns. */
export function exactSolutions(a: Matrix, b: Matrix): Exact[] | undefined {
  const complex = isComplex(a.dtype) || isComplex(b.dtype);
  const width = complex ? 2 : 1;
  const n = width * a.rows;
  const partOf = ({ dtype, data, rows }: Matrix, i: number, j: number, part: number): number =>
    part < widthOf(dtype) ? data[widthOf(dtype) * (Math.floor(i / width) + j * rows) + part] : 0;
  const entry = (i: number, j: number): number =>
    j < n
      ? partOf(a, i, Math.floor(j / width), (i ^ j) & (width - 1)) * (j % width > i % width ? -1 : 1)
      : partOf(b, i, j - n, i % width);
  const parts = Array.from({ length: n }, (_, i) => Array.from({ length: n + b.cols }, (_, j) => split(entry(i, j))));

  // Taking a power of two out of each row and column keeps the integers of a scaled system short.
  const least = (line: [bigint, number][]) => line.reduce((min, [m, e]) => (m === 0n ? min : Math.min(min, e)), 4096);
  const ofRow = parts.map((row) => least(row.slice(0, n)));
  const ofColumn = parts[0].map((_, j) => least(parts.map((row, i) => [row[j][0], row[j][1] - ofRow[i]])));
  const rows = parts.map((row, i) => row.map(([m, e], j) => m << BigInt(e - ofRow[i] - ofColumn[j])));
  const top = Math.max(...ofColumn.slice(0, n));
  return bareissColumns(rows, complex)?.map(({ numerators, denominator }, k) => {
    const below = Math.max(0, top - ofColumn[n + k]);
    return {
      numerators: numerators.map((p, j) => p << BigInt(below + ofColumn[n + k] - ofColumn[j])),
      denominator: denominator << BigInt(below),
      complex,
    };
  });
}

/**
 * The solution of a large system to some 40 digits, by refinement on exact residuals. `solve` proposes the corrections,
 * but is not believed: this throws unless the exact residual, and the corrections, fall to 2⁻¹⁴⁰ of what they were.
 */
export function refinedSolution(a: MatrixLike, b: VectorLike): Exact {
  const { equations, complex } = equationsOf(a, b);
  const x: Exact = { numerators: equations.map(() => 0n), denominator: 1n, complex };
  const stored = matrixOrBandOf(a, 'A');
  const matrix = isBand(stored) ? a : Matrix.from(a);
  let residual = equations.map(({ right }) => right);
  let places = 0;
  let firstSize: number | undefined;
  for (let step = 0; step < 40; step++) {
    if (residual.every((r) => r === 0n)) return x;
    const sizes = residual.map((r, i) => (r === 0n ? -Infinity : bitLength(r) + equations[i].exponent - places));
    const size = sizes.reduce((p, q) => Math.max(p, q));
    firstSize ??= size;
    const r = Float64Array.from(residual, (r, i) => ratio(r, 1n, equations[i].exponent - places - size));
    const proposal = solve(matrix, complex ? ComplexVector.wrap(r) : r, { onIllConditioned: 'return' }).x;
    const { integers, exponent } = toIntegers(vectorOf(proposal, 'x').data);
    const finer = Math.max(0, -(exponent + size) - places);
    places += finer;
    const d = integers.map((value) => value << BigInt(exponent + size + places));
    x.numerators = x.numerators.map((value, j) => (value << BigInt(finer)) + d[j]);
    x.denominator <<= BigInt(finer);
    if (size < firstSize - 140 && largest(d) << 140n < largest(x.numerators)) return x;
    residual = equations.map(({ columns, coefficients }, i) => {
      let sum = 0n;
      for (let k = 0; k < columns.length; k++) sum += coefficients[k] * integers[columns[k]];
      return (residual[i] << BigInt(finer)) - (sum << BigInt(exponent + size + places));
    });
  }
  throw new Error('Refinement on exact residuals did not converge.');
}

/** The squared moduli of x − x* and of x*, over one denominator. Nothing if x is not finite. */
function squares(x: VectorLike, { numerators, denominator, complex }: Exact): [bigint, bigint][] | undefined {
  const { data } = vectorOf(x, 'x');
  if (data.length !== numerators.length)
    throw new RangeError(`x has ${data.length} numbers, not ${numerators.length}.`);
  if (!data.every(Number.isFinite)) return undefined;
  const { integers, exponent } = toIntegers(data);
  const pairs: [bigint, bigint][] = [];
  for (const [k, numerator] of numerators.entries()) {
    const exact = numerator << BigInt(-exponent);
    const [error, size] = complex && k % 2 === 1 ? (pairs.pop() as [bigint, bigint]) : [0n, 0n];
    pairs.push([error + (integers[k] * denominator - exact) ** 2n, size + exact ** 2n]);
  }
  return pairs;
}

/** max|x − x*| / max|x*|. */
export function normwiseError(x: VectorLike, exact: Exact): number {
  const pairs = squares(x, exact);
  return pairs ? Math.sqrt(ratio(largest(pairs.map((p) => p[0])), largest(pairs.map((p) => p[1])))) : Infinity;
}

/** The largest |xᵢ − x*ᵢ| / |x*ᵢ|, where 0/0 is 0. */
export function componentwiseError(x: VectorLike, exact: Exact): number {
  return squares(x, exact)?.reduce((max, [error, size]) => Math.max(max, Math.sqrt(ratio(error, size))), 0) ?? Infinity;
}

/** The exact solution, rounded. */
export const toNumbers = ({ numerators, denominator }: Exact): number[] => numerators.map((p) => ratio(p, denominator));

/** log₂ of the size of each component, to within 4, however far out of range it is. */
export function logSizes({ numerators, denominator, complex }: Exact): number[] {
  const logs = numerators.map((p) => (p === 0n ? -Infinity : bitLength(p) - bitLength(denominator)));
  return complex ? logs.flatMap((log, k) => (k % 2 === 0 ? [Math.max(log, logs[k + 1])] : [])) : logs;
}
