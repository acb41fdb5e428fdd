import type { DType } from '../../arrays.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { withDType } from '../../matrix/dense.js';
import { type Promote, promote } from '../../matrix/dtype.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeOf, VectorLike, VectorOf } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { type Batch, batchInBackground, flatMatrices, problemsOf } from './problems.js';

const native = family('matmulbatch');

export interface BatchProduct<D extends DType = DType> {
  /** The products, of n² elements each. */
  c: VectorOf<D>;
}

function* matmulSteps<D extends DType>(batch: Batch | undefined): Steps<BatchProduct<D>> {
  const { args, a } = problemsOf('matmulBatch', batch, 'b');
  const b = flatMatrices(batch?.b, 'b', args.problems, args.n);
  const dtype = promote(a.dtype, b.dtype);
  const call = a.borrowed || b.borrowed ? native.borrowing : native;
  const { c } = yield* call(dtype, { ...args, a: withDType(a, dtype).data, b: withDType(b, dtype).data });
  return { c: toVector(c, dtype) };
}

/**
 * The products A·B of `count` pairs of matrices of order n. NaN and Inf are passed on.
 *
 * @example
 * ```js
 * import { matmulBatch } from 'lapack-native';
 *
 * const a = Float64Array.of(1, 2, 3, 4, 0, 1, 1, 0); // two matrices of order 2
 * const b = Float64Array.of(2, 0, 0, 2, 5, 6, 7, 8);
 * console.log(matmulBatch({ n: 2, count: 2, a, b, layout: 'row' }).c); // [2, 4, 6, 8, 7, 8, 5, 6]
 * ```
 */
export function matmulBatch<A extends VectorLike, B extends VectorLike>(
  batch: Batch<A, B>,
): BatchProduct<Promote<DTypeOf<A>, DTypeOf<B>>> {
  return run(matmulSteps(batch));
}

/** {@link matmulBatch}, on another thread. */
matmulBatch.async = <A extends VectorLike, B extends VectorLike>(
  batch: Batch<A, B> & AsyncOptions,
  options?: AsyncOptions,
): Promise<BatchProduct<Promote<DTypeOf<A>, DTypeOf<B>>>> =>
  batchInBackground('matmulBatch', batch, options, matmulSteps<Promote<DTypeOf<A>, DTypeOf<B>>>);
