import { dense } from '../../matrix/dense.js';
import { type ScalarOf, widthOf } from '../../matrix/dtype.js';
import { matrixOrBandOf } from '../../matrix/input.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { diagonalOf } from '../../matrix/parts.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { windowOf } from '../../matrix/window.js';
import { reduceAll } from './sums.js';

/**
 * The sum of the main diagonal. The matrix need not be square.
 *
 * @example
 * ```js
 * import { trace } from 'lapack-native';
 *
 * console.log(trace([[1, 2], [3, 4]])); // 5
 * ```
 */
export function trace<A extends MatrixLike>(a: A, options?: NoOptions): ScalarOf<DTypeOf<A>> {
  checkOptions('trace', options, []);
  const w = windowOf(matrixOrBandOf(a, 'A'));
  const diagonal = diagonalOf(w, 0);
  return reduceAll('S', dense(w.dtype, diagonal.length / widthOf(w.dtype), 1, diagonal)) as ScalarOf<DTypeOf<A>>;
}
