// The arguments that all batches take.
import type { DType, FloatArray, Layout } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import type { AsyncOptions, Steps } from '../../call/steps.js';
import { isComplex } from '../../matrix/dtype.js';
import { isList } from '../../matrix/entries.js';
import { type Operand, vectorOf } from '../../matrix/input.js';
import { checkOptions, checkSize, choice, invalid } from '../../matrix/options.js';
import type { VectorLike } from '../../matrix/types.js';

/** Square matrices of one order, stored one after another. Complex ones come as a `ComplexVector`. */
export interface MatrixBatch<A extends VectorLike = VectorLike> {
  /** The order of each matrix. */
  n: number;
  /** How many problems there are. */
  count: number;
  /** The matrices, of n² elements each. */
  a: A;
  /** Whether each matrix, given or returned, is stored by columns, the default, or by rows. */
  layout?: Layout | undefined;
}

/** Matrices with a second operand each. */
export interface Batch<A extends VectorLike = VectorLike, B extends VectorLike = VectorLike> extends MatrixBatch<A> {
  /** The right-hand sides, of n elements each; or for `matmulBatch` the right factors, of n² each. */
  b: B;
}

/** Symmetric or Hermitian matrices. */
export interface HermitianBatch<A extends VectorLike = VectorLike> extends MatrixBatch<A> {
  /**
   * `'check'`, the default, allows triangles that differ by √eps of the entries' scale, and works on their mean.
   * `'lower'` and `'upper'` read that triangle alone.
   */
  symmetry?: 'check' | 'lower' | 'upper' | undefined;
}

/** The `info` of the failures that have no pivot to name, less n. addon/batch/lanes.h has the same. */
export const FAILURES = { ERR_NON_FINITE: 1, ERR_NOT_SYMMETRIC: 2, ERR_NO_CONVERGENCE: 3 } as const;

export const SYMMETRIES = ['check', 'lower', 'upper'] as const;
export const TRIANGLES = { check: 'B', lower: 'L', upper: 'U' } as const;

/** A batch that has been checked. */
export interface Problems {
  /** The first arguments of every routine. */
  args: { order: 'C' | 'R'; n: number; problems: number; a: FloatArray };
  a: Operand;
  dtype: DType;
}

/** The elements of `count` things of `size` elements each. */
export function flat(input: unknown, name: string, count: number, size: number, thing: string): Operand {
  if (Array.isArray(input) && isList(input[0])) {
    throw invalid(name, `must be flat, with one problem after another, but is nested; ${name}.flat(2) flattens arrays`);
  }
  const vector = vectorOf(input, name);
  if (vector.rows === count * size) return vector;
  const interleaved = vector.rows === 2 * count * size && !isComplex(vector.dtype);
  const pairs = interleaved ? `, or ComplexVector.wrap(${name}) if they are pairs (re, im)` : '';
  const advice = vector.rows > count * size ? `; pass a subarray${pairs}` : '';
  throw invalid(name, `must hold ${count * size} elements (${count} × ${thing}), but holds ${vector.rows}${advice}`);
}

export const flatMatrices = (input: unknown, name: string, count: number, n: number): Operand =>
  flat(input, name, count, n * n, `a ${n}×${n} matrix`);

/** Checks what all batches have. `more` are the other keys that this one may have. */
export function problemsOf<B extends MatrixBatch>(
  routine: string,
  batch: B | undefined,
  ...more: (keyof B & string)[]
): Problems {
  const given = checkOptions(routine, batch, ['n', 'count', 'a', ...more, 'layout']);
  const n = checkSize('n', given.n);
  const count = checkSize('count', given.count);
  const order = choice('layout', given.layout, ['col', 'row']) === 'row' ? 'R' : 'C';
  const a = flatMatrices(given.a, 'a', count, n);
  return { args: { order, n, problems: count, a: a.data }, a, dtype: a.dtype };
}

/** The `.async` form of a batch, whose `signal` may stand in the batch or in a second argument. */
export async function batchInBackground<B extends MatrixBatch, R>(
  routine: string,
  batch: B & AsyncOptions,
  options: AsyncOptions | undefined,
  steps: (batch: B | undefined) => Steps<R>,
): Promise<R> {
  const { signal } = checkOptions(`${routine}.async`, options, ['signal']);
  return inBackground<B, R>(signal === undefined ? batch : { ...batch, signal }, steps);
}
