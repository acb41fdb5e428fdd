import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { columnsOf } from '../../matrix/blocks.js';
import type { Matrix } from '../../matrix/matrix.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { moderateMatrix } from '../arithmetic/scaling.js';
import { type RankOptions, rankedFactors } from './numerical-rank.js';

function* orthSteps<D extends DType>(input: unknown, options?: RankOptions): Steps<Matrix<D>> {
  const { a } = moderateMatrix(input, 'A');
  const { u, rank } = yield* rankedFactors('orth', a, options, 'thin');
  return toMatrix(columnsOf(u, 0, rank));
}

/**
 * An orthonormal basis of the range of A, in columns.
 *
 * @example
 * ```js
 * import { orth } from 'lapack-native';
 *
 * console.log(orth([[3, 6], [4, 8]])); // one column, ±(0.6, 0.8)
 * ```
 */
export function orth<A extends MatrixLike>(a: A, options?: RankOptions): Matrix<DTypeOf<A>> {
  return run(orthSteps(a, options));
}

orth.async = <A extends MatrixLike>(a: A, options?: RankOptions & AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => orthSteps(a, rest));
