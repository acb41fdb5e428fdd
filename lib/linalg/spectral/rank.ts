import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import type { MatrixLike } from '../../matrix/types.js';
import { moderateMatrix } from '../arithmetic/scaling.js';
import { type RankOptions, rankedFactors } from './numerical-rank.js';

function* rankSteps(input: unknown, options?: RankOptions): Steps<number> {
  const { a } = moderateMatrix(input, 'A');
  return (yield* rankedFactors('rank', a, options, 'none')).rank;
}

/**
 * The number of singular values that are not negligible beside the largest.
 *
 * @example
 * ```js
 * import { rank } from 'lapack-native';
 *
 * console.log(rank([[1, 2, 3], [4, 5, 6], [7, 8, 9]])); // 2
 * ```
 */
export function rank(a: MatrixLike, options?: RankOptions): number {
  return run(rankSteps(a, options));
}

rank.async = (a: MatrixLike, options?: RankOptions & AsyncOptions): Promise<number> =>
  inBackground(options, (rest) => rankSteps(a, rest));
