import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { adjointOfRows } from '../../matrix/blocks.js';
import type { Matrix } from '../../matrix/matrix.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { moderateMatrix } from '../arithmetic/scaling.js';
import { type RankOptions, rankedFactors } from './numerical-rank.js';

function* nullSpaceSteps<D extends DType>(input: unknown, options?: RankOptions): Steps<Matrix<D>> {
  const { a } = moderateMatrix(input, 'A');
  const { vt, rank } = yield* rankedFactors('nullSpace', a, options, a.rows < a.cols ? 'full' : 'thin');
  return toMatrix(adjointOfRows(vt, rank));
}

/**
 * An orthonormal basis of the null space of A, in columns.
 *
 * @example
 * ```js
 * import { nullSpace } from 'lapack-native';
 *
 * console.log(nullSpace([[1, 1], [2, 2]])); // one column, ±(1, −1)/√2
 * ```
 */
export function nullSpace<A extends MatrixLike>(a: A, options?: RankOptions): Matrix<DTypeOf<A>> {
  return run(nullSpaceSteps(a, options));
}

nullSpace.async = <A extends MatrixLike>(a: A, options?: RankOptions & AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => nullSpaceSteps(a, rest));
