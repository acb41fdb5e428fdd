import type { Layout } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { nonFinite, withDType } from '../../matrix/dense.js';
import { isComplex, type Promote, promote } from '../../matrix/dtype.js';
import { isList } from '../../matrix/entries.js';
import { type Operand, vectorOf } from '../../matrix/input.js';
import { checkOptions, checkSize, choice, invalid } from '../../matrix/options.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeOf, VectorLike, VectorOf } from '../../matrix/types.js';
import { family } from '../../routines/family.js';

const nativeBatch = family('batch');

/** Systems of one order, stored one after another. Complex ones come as a `ComplexVector`. */
export interface Batch<A extends VectorLike = VectorLike, B extends VectorLike = VectorLike> {
  /** The order of each system. */
  n: number;
  /** How many systems there are. */
  count: number;
  /** The matrices, of n² elements each. */
  a: A;
  /** The right-hand sides, of n elements each. */
  b: B;
  /** Whether each matrix is stored by columns, the default, or by rows. */
  layout?: Layout | undefined;
}

export interface BatchSolution<X> {
  /** The solutions, of n elements each. That of a singular system is NaN. */
  x: X;
  /** For each system 0, or if it is singular, its zero pivot counted from 1: n if rounding left that short of zero. */
  info: Int32Array;
}

type SolutionOf<A, B> = BatchSolution<VectorOf<Promote<DTypeOf<A>, DTypeOf<B>>>>;

/** The elements of `count` things of `size` elements each. */
function flat(input: unknown, name: string, count: number, size: number, thing: string): Operand {
  if (Array.isArray(input) && isList(input[0])) {
    throw invalid(name, `must be flat, with one system after another, but is nested; ${name}.flat(2) flattens arrays`);
  }
  const vector = vectorOf(input, name);
  if (vector.rows === count * size) return vector;
  const interleaved = vector.rows === 2 * count * size && !isComplex(vector.dtype);
  const pairs = interleaved ? `, or ComplexVector.wrap(${name}) if they are pairs (re, im)` : '';
  const advice = vector.rows > count * size ? `; pass a subarray${pairs}` : '';
  throw invalid(name, `must hold ${count * size} elements (${count} × ${thing}), but holds ${vector.rows}${advice}`);
}

function* batchSteps(batch: Batch | undefined): Steps<BatchSolution<unknown>> {
  const given = checkOptions('solveBatch', batch, ['n', 'count', 'a', 'b', 'layout']);
  const n = checkSize('n', given.n);
  const count = checkSize('count', given.count);
  const byRows = choice('layout', given.layout, ['col', 'row']) === 'row';
  const a = flat(given.a, 'a', count, n * n, `a ${n}×${n} matrix`);
  const b = flat(given.b, 'b', count, n, `a vector of ${n}`);
  const dtype = promote(a.dtype, b.dtype);
  const { x, singular, info, place, value } = yield* (a.borrowed || b.borrowed ? nativeBatch.borrowing : nativeBatch)(
    dtype,
    { order: byRows ? 'R' : 'C', n, systems: count, a: withDType(a, dtype).data, b: withDType(b, dtype).data },
  );
  if (info === 0) return { x: toVector(x, dtype), info: singular };
  const k = info - 1;
  if (place >= n * n) throw nonFinite('b', `b[${k * n + place - n * n}] (system ${k}, row ${place - n * n})`, value);
  const [i, j] = byRows ? [Math.floor(place / n), place % n] : [place % n, Math.floor(place / n)];
  throw nonFinite('a', `a[${k * n * n + place}] (system ${k}, row ${i}, column ${j})`, value);
}

/**
 * Solves `count` systems A·x = b of order n by elimination with partial pivoting, several at once in the lanes of the
 * CPU's vectors. A singular system is marked in `info`, and does not disturb the others.
 *
 * @example
 * ```js
 * import { solveBatch } from 'lapack-native';
 *
 * const a = Float64Array.of(2, 1, 0, 4, 1, 2, 3, 4); // two matrices of order 2
 * const b = Float64Array.of(4, 8, 3, 7);
 * console.log(solveBatch({ n: 2, count: 2, a, b, layout: 'row' }).x); // [1, 2, 1, 1]
 * ```
 */
export function solveBatch<A extends VectorLike, B extends VectorLike>(batch: Batch<A, B>): SolutionOf<A, B> {
  return run(batchSteps(batch)) as SolutionOf<A, B>;
}

/** {@link solveBatch}, on another thread. `signal` may stand in the batch, or in a second argument. */
solveBatch.async = async <A extends VectorLike, B extends VectorLike>(
  batch: Batch<A, B> & AsyncOptions,
  options?: AsyncOptions,
): Promise<SolutionOf<A, B>> => {
  const { signal } = checkOptions('solveBatch.async', options, ['signal']);
  const withSignal = signal === undefined ? batch : { ...batch, signal };
  return inBackground<Batch, BatchSolution<unknown>>(withSignal, batchSteps) as Promise<SolutionOf<A, B>>;
};
