import type { DType } from '../../arrays.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeOf, VectorLike, VectorOf } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { batchInBackground, type MatrixBatch, problemsOf } from './problems.js';

const native = family('detbatch');

export interface BatchDeterminant<D extends DType = DType> {
  /** One determinant for each matrix. That of a matrix that is not finite is NaN. */
  det: VectorOf<D>;
}

function* detSteps<D extends DType>(batch: MatrixBatch | undefined): Steps<BatchDeterminant<D>> {
  const { args, a, dtype } = problemsOf('detBatch', batch);
  const { det } = yield* (a.borrowed ? native.borrowing : native)(dtype, args);
  return { det: toVector(det, dtype) };
}

/**
 * The determinants of `count` matrices of order n. One overflows or underflows only if the type of `a` cannot hold it.
 *
 * @example
 * ```js
 * import { detBatch } from 'lapack-native';
 *
 * const a = Float64Array.of(2, 1, 0, 4, 1, 2, 2, 4); // two matrices of order 2
 * console.log(detBatch({ n: 2, count: 2, a }).det); // [8, 0]
 * ```
 */
export function detBatch<A extends VectorLike>(batch: MatrixBatch<A>): BatchDeterminant<DTypeOf<A>> {
  return run(detSteps(batch));
}

/** {@link detBatch}, on another thread. */
detBatch.async = <A extends VectorLike>(
  batch: MatrixBatch<A> & AsyncOptions,
  options?: AsyncOptions,
): Promise<BatchDeterminant<DTypeOf<A>>> => batchInBackground('detBatch', batch, options, detSteps<DTypeOf<A>>);
