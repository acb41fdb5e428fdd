import type { Owned } from '../../arrays.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { nonFinite, withDType } from '../../matrix/dense.js';
import { type Promote, promote } from '../../matrix/dtype.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeOf, VectorLike, VectorOf } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { type Batch, batchInBackground, flat, problemsOf } from './problems.js';

const native = family('solvebatch');

export interface BatchSolution<X> {
  /** The solutions, of n elements each. That of a singular system is NaN. */
  x: X;
  /** For each system 0, or if it is singular, its zero pivot counted from 1: n if rounding left that short of zero. */
  info: Owned<Int32Array>;
}

type SolutionOf<A, B> = BatchSolution<VectorOf<Promote<DTypeOf<A>, DTypeOf<B>>>>;

function* solveSteps(batch: Batch | undefined): Steps<BatchSolution<unknown>> {
  const { args, a } = problemsOf('solveBatch', batch, 'b');
  const { n } = args;
  const b = flat(batch?.b, 'b', args.problems, n, `a vector of ${n}`);
  const dtype = promote(a.dtype, b.dtype);
  const call = a.borrowed || b.borrowed ? native.borrowing : native;
  const operands = { a: withDType(a, dtype).data, b: withDType(b, dtype).data };
  const { x, failures, info, place, value } = yield* call(dtype, { ...args, ...operands });
  if (info === 0) return { x: toVector(x, dtype), info: failures as Owned<Int32Array> };
  const k = info - 1;
  if (place >= n * n) throw nonFinite('b', `b[${k * n + place - n * n}] (system ${k}, row ${place - n * n})`, value);
  const [i, j] = args.order === 'R' ? [Math.floor(place / n), place % n] : [place % n, Math.floor(place / n)];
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
  return run(solveSteps(batch)) as SolutionOf<A, B>;
}

/** {@link solveBatch}, on another thread. `signal` may stand in the batch, or in a second argument. */
solveBatch.async = <A extends VectorLike, B extends VectorLike>(
  batch: Batch<A, B> & AsyncOptions,
  options?: AsyncOptions,
): Promise<SolutionOf<A, B>> =>
  batchInBackground('solveBatch', batch, options, solveSteps) as Promise<SolutionOf<A, B>>;
