import type { DType, Owned } from '../../arrays.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import type { RealVectorOf } from '../../matrix/dtype.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeOf, VectorLike, VectorOf } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { svdSteps as singleSteps } from '../spectral/svd.js';
import { settleDoubts } from './doubts.js';
import { batchInBackground, type MatrixBatch, problemsOf } from './problems.js';

const native = family('svdbatch');

/** A = U·diag(s)·Vᴴ for each matrix. The results of one that failed are NaN. */
export interface BatchSvd<D extends DType = DType> {
  /** The matrices U, of n² elements each, whose columns are the left singular vectors. */
  u: VectorOf<D>;
  /** The singular values, n for each matrix, descending. */
  s: RealVectorOf<D>;
  /** The matrices Vᴴ, of n² elements each, whose rows are the conjugates of the right singular vectors. */
  vt: VectorOf<D>;
  /** For each matrix 0; n + 1 if it is not finite; n + 3 if no method converged. */
  info: Owned<Int32Array>;
}

function* svdSteps<D extends DType>(batch: MatrixBatch | undefined): Steps<BatchSvd<D>> {
  const problems = problemsOf('svdBatch', batch);
  const { args, a, dtype } = problems;
  const { u, s, vt, failures } = yield* (a.borrowed ? native.borrowing : native)(dtype, args);
  yield* settleDoubts(problems, failures, [u, s, vt], function* (matrix) {
    const factors = yield* singleSteps<DType, 'thin', 'auto'>(matrix);
    return [factors.u, factors.s, factors.vt];
  });
  return {
    u: toVector(u, dtype),
    s: s as RealVectorOf<D>,
    vt: toVector(vt, dtype),
    info: failures as Owned<Int32Array>,
  };
}

/**
 * The singular value decompositions of `count` matrices of order n. U and V are unitary whatever the rank.
 *
 * @example
 * ```js
 * import { svdBatch } from 'lapack-native';
 *
 * const a = Float64Array.of(3, 0, 0, -4, 1, 0, 0, 0); // two matrices of order 2
 * const { u, s, vt } = svdBatch({ n: 2, count: 2, a });
 * console.log(s); // [4, 3, 1, 0]
 * console.log(u.subarray(0, 4), vt.subarray(0, 4)); // the factors of the first
 * ```
 */
export function svdBatch<A extends VectorLike>(batch: MatrixBatch<A>): BatchSvd<DTypeOf<A>> {
  return run(svdSteps(batch));
}

/** {@link svdBatch}, on another thread. */
svdBatch.async = <A extends VectorLike>(
  batch: MatrixBatch<A> & AsyncOptions,
  options?: AsyncOptions,
): Promise<BatchSvd<DTypeOf<A>>> => batchInBackground('svdBatch', batch, options, svdSteps<DTypeOf<A>>);
