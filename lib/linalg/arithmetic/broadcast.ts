// The operands of entrywise arithmetic, and NumPy's rule for shapes that differ.
import type { DType } from '../../arrays.js';
import { describe, LapackError } from '../../error.js';
import type { Band } from '../../matrix/band.js';
import { type Dense, dense, transposed } from '../../matrix/dense.js';
import { complexOf, isSingle, realOf } from '../../matrix/dtype.js';
import { isComplexNumber, isList } from '../../matrix/entries.js';
import { type Operand, recognise } from '../../matrix/input.js';
import { invalid } from '../../matrix/options.js';

/** Two operands as matrices, in which a number is 1×1 and a vector is one row, and the shape that they broadcast to. */
export interface Pair {
  readonly a: Dense | Band;
  readonly b: Dense | Band;
  readonly rows: number;
  readonly cols: number;
  /** Those of the result: 0 for a number, 1 for a vector and 2 for a matrix. */
  readonly dimensions: number;
}

/** Undefined for a number, which has no precision of its own. */
function read(input: unknown, name: string): Operand | Band | undefined {
  if (typeof input === 'number') return undefined;
  const a = recognise(input, name);
  if (a !== undefined || isComplexNumber(input)) return a;
  throw invalid(name, `must be a matrix, a vector or a number, but got ${describe(input)}`);
}

const dimensionsOf = (a: Operand | Band | undefined): number => (a === undefined ? 0 : (a as Operand).isVector ? 1 : 2);

function asMatrix(input: unknown, a: Operand | Band | undefined, precision: DType = 'float64'): Dense | Band {
  if (a !== undefined) return (a as Operand).isVector ? transposed(a as Operand) : a;
  const isReal = typeof input === 'number';
  const data = new (isSingle(precision) ? Float32Array : Float64Array)(isReal ? 1 : 2);
  if (isComplexNumber(input)) [data[0], data[1]] = [input.re, input.im];
  else data[0] = input as number;
  return dense(isReal ? realOf(precision) : complexOf(precision), 1, 1, data);
}

function mismatch(routine: string, a: Operand | Band, b: Operand | Band): LapackError {
  const [p, q] = [a, b].map((x) => (dimensionsOf(x) === 1 ? `a vector of length ${x.rows}` : `${x.rows}×${x.cols}`));
  const hint =
    dimensionsOf(a) !== dimensionsOf(b) && a.rows === b.rows
      ? `; a vector counts as a row, and Matrix.wrap(v, ${a.rows}, 1) makes a column of it`
      : routine === 'multiply' && a.cols === b.rows && dimensionsOf(a) === 2
        ? '; multiply works entry by entry, and matmul is the product of matrices'
        : '';
  const message = `a and b must have shapes that broadcast, but a is ${p} and b is ${q}${hint}`;
  return new LapackError('ERR_INVALID_ARGUMENT', message, { routine, argument: 'b' });
}

/** The size that two broadcast to, or −1. */
const joint = (m: number, n: number): number => (m === n || n === 1 ? m : m === 1 ? n : -1);

export function pairOf(routine: string, left: unknown, right: unknown): Pair {
  const x = read(left, 'a');
  const y = read(right, 'b');
  const a = asMatrix(left, x, y?.dtype);
  const b = asMatrix(right, y, x?.dtype);
  const rows = joint(a.rows, b.rows);
  const cols = joint(a.cols, b.cols);
  if (x && y && (rows < 0 || cols < 0)) throw mismatch(routine, x, y);
  return { a, b, rows, cols, dimensions: Math.max(dimensionsOf(x), dimensionsOf(y)) };
}

/** The entries from one row of `a` to the next: none if its one row is repeated. */
export const stepDown = (a: Dense): number => (a.rows === 1 ? 0 : a.layout === 'col' ? 1 : a.cols);

/** The same from one column to the next. */
export const stepAcross = (a: Dense): number => (a.cols === 1 ? 0 : a.layout === 'col' ? a.rows : 1);

/** Whether what stands in the place of the options is one more operand. */
export function isOperand(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'number';
  return isList(value) || isComplexNumber(value) || 'data' in value || 'get' in value;
}
