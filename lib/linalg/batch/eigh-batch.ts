import type { DType, Owned } from '../../arrays.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import type { RealVectorOf } from '../../matrix/dtype.js';
import { choice } from '../../matrix/options.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeOf, VectorLike, VectorOf } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { eighSteps as singleSteps } from '../spectral/eigh.js';
import { settleDoubts } from './doubts.js';
import { batchInBackground, type HermitianBatch, problemsOf, SYMMETRIES, TRIANGLES } from './problems.js';

const native = family('eighbatch');

/** A·V = V·diag(values) for each matrix. The results of one that failed are NaN. */
export interface BatchEigh<D extends DType = DType> {
  /** The eigenvalues, n for each matrix, ascending. */
  values: RealVectorOf<D>;
  /** The matrices V, of n² elements each, whose columns are orthonormal eigenvectors. */
  vectors: VectorOf<D>;
  /** For each matrix 0; n + 1 if it is not finite; n + 2 if it is not symmetric; n + 3 if no method converged. */
  info: Owned<Int32Array>;
}

function* eighSteps<D extends DType>(batch: HermitianBatch | undefined): Steps<BatchEigh<D>> {
  const problems = problemsOf('eighBatch', batch, 'symmetry');
  const { args, a, dtype } = problems;
  const symmetry = choice('symmetry', batch?.symmetry, SYMMETRIES);
  const call = a.borrowed ? native.borrowing : native;
  const { values, vectors, failures } = yield* call(dtype, { ...args, triangle: TRIANGLES[symmetry] });
  yield* settleDoubts(problems, failures, [vectors, values], function* (matrix) {
    const pairs = yield* singleSteps<DType, true, 'auto'>(matrix, { symmetry });
    return [pairs.vectors, pairs.values];
  });
  return { values: values as RealVectorOf<D>, vectors: toVector(vectors, dtype), info: failures as Owned<Int32Array> };
}

/**
 * The eigenvalues and eigenvectors of `count` symmetric or Hermitian matrices of order n.
 *
 * @example
 * ```js
 * import { eighBatch } from 'lapack-native';
 *
 * const a = Float64Array.of(2, 1, 1, 2, 5, 0, 0, -1); // two matrices of order 2
 * const { values, vectors } = eighBatch({ n: 2, count: 2, a });
 * console.log(values); // [1, 3, -1, 5]
 * console.log(vectors.subarray(4, 6)); // [0, 1], which belongs to -1
 * ```
 */
export function eighBatch<A extends VectorLike>(batch: HermitianBatch<A>): BatchEigh<DTypeOf<A>> {
  return run(eighSteps(batch));
}

/** {@link eighBatch}, on another thread. */
eighBatch.async = <A extends VectorLike>(
  batch: HermitianBatch<A> & AsyncOptions,
  options?: AsyncOptions,
): Promise<BatchEigh<DTypeOf<A>>> => batchInBackground('eighBatch', batch, options, eighSteps<DTypeOf<A>>);
