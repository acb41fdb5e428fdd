import type { DType, Owned } from '../../arrays.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { choice } from '../../matrix/options.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeOf, VectorLike, VectorOf } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { batchInBackground, type HermitianBatch, problemsOf, SYMMETRIES, TRIANGLES } from './problems.js';

const native = family('choleskybatch');

/** A = L·Lᴴ for each matrix. */
export interface BatchCholesky<D extends DType = DType> {
  /** The lower triangular factors, of n² elements each. That of a matrix that failed is NaN. */
  l: VectorOf<D>;
  /**
   * For each matrix 0; or the order of its first leading block that is not positive definite; n + 1 if it is not
   * finite; n + 2 if it is not symmetric.
   */
  info: Owned<Int32Array>;
}

function* choleskySteps<D extends DType>(batch: HermitianBatch | undefined): Steps<BatchCholesky<D>> {
  const { args, a, dtype } = problemsOf('choleskyBatch', batch, 'symmetry');
  const triangle = TRIANGLES[choice('symmetry', batch?.symmetry, SYMMETRIES)];
  const { l, failures } = yield* (a.borrowed ? native.borrowing : native)(dtype, { ...args, triangle });
  return { l: toVector(l, dtype), info: failures as Owned<Int32Array> };
}

/**
 * The Cholesky factors of `count` symmetric or Hermitian matrices of order n. One that is not positive definite is
 * marked in `info`, and does not disturb the others.
 *
 * @example
 * ```js
 * import { choleskyBatch } from 'lapack-native';
 *
 * const a = Float64Array.of(4, 2, 2, 10, 1, 2, 2, 1); // two matrices of order 2
 * const { l, info } = choleskyBatch({ n: 2, count: 2, a, layout: 'row' });
 * console.log(l, info); // [2, 0, 1, 3, NaN, NaN, NaN, NaN] and [0, 2]
 * ```
 */
export function choleskyBatch<A extends VectorLike>(batch: HermitianBatch<A>): BatchCholesky<DTypeOf<A>> {
  return run(choleskySteps(batch));
}

/** {@link choleskyBatch}, on another thread. */
choleskyBatch.async = <A extends VectorLike>(
  batch: HermitianBatch<A> & AsyncOptions,
  options?: AsyncOptions,
): Promise<BatchCholesky<DTypeOf<A>>> => batchInBackground('choleskyBatch', batch, options, choleskySteps<DTypeOf<A>>);
