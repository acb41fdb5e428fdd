import type { DType, Owned } from '../../arrays.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeOf, VectorLike, VectorOf } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { batchInBackground, type MatrixBatch, problemsOf } from './problems.js';

const native = family('invbatch');

export interface BatchInverse<D extends DType = DType> {
  /** The inverses, of n² elements each. That of a matrix that failed is NaN. */
  inverse: VectorOf<D>;
  /**
   * For each matrix 0; or if it is singular, its zero pivot counted from 1, or n if rounding left that short of zero;
   * n + 1 if it is not finite; n + 3 if its inverse is out of range.
   */
  info: Owned<Int32Array>;
}

function* invSteps<D extends DType>(batch: MatrixBatch | undefined): Steps<BatchInverse<D>> {
  const { args, a, dtype } = problemsOf('invBatch', batch);
  const { inverse, failures } = yield* (a.borrowed ? native.borrowing : native)(dtype, args);
  return { inverse: toVector(inverse, dtype), info: failures as Owned<Int32Array> };
}

/**
 * The inverses of `count` matrices of order n. One that `inv` would refuse is marked in `info`, and does not disturb
 * the others.
 *
 * @example
 * ```js
 * import { invBatch } from 'lapack-native';
 *
 * const a = Float64Array.of(2, 0, 0, 4, 1, 2, 2, 4); // two matrices of order 2
 * const { inverse, info } = invBatch({ n: 2, count: 2, a });
 * console.log(inverse, info); // [0.5, 0, 0, 0.25, NaN, NaN, NaN, NaN] and [0, 2]
 * ```
 */
export function invBatch<A extends VectorLike>(batch: MatrixBatch<A>): BatchInverse<DTypeOf<A>> {
  return run(invSteps(batch));
}

/** {@link invBatch}, on another thread. */
invBatch.async = <A extends VectorLike>(
  batch: MatrixBatch<A> & AsyncOptions,
  options?: AsyncOptions,
): Promise<BatchInverse<DTypeOf<A>>> => batchInBackground('invBatch', batch, options, invSteps<DTypeOf<A>>);
