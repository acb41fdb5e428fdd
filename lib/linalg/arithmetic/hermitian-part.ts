import { isBand } from '../../matrix/band.js';
import { transposed } from '../../matrix/dense.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toBandMatrix, toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { transposedWindow, windowOf } from '../../matrix/window.js';
import { combine, combineDiagonals } from './combine.js';
import type { BandIfAll } from './types.js';

/**
 * (A + Aᴴ)/2: the nearest Hermitian matrix, which for a real A is symmetric. That of a band matrix is a band matrix.
 *
 * @example
 * ```js
 * import { hermitianPart } from 'lapack-native';
 *
 * console.log(hermitianPart([[1, 2], [4, 5]]).toArray()); // [[1, 3], [3, 5]]
 * ```
 */
export function hermitianPart<A extends MatrixLike>(a: A, options?: NoOptions): BandIfAll<[A], DTypeOf<A>> {
  checkOptions('hermitianPart', options, []);
  const x = matrixOrBandOf(a, 'A');
  orderOf(x, 'A');
  if (!isBand(x)) return toMatrix(combine('H', x, transposed(x))) as never;
  const [w, k] = [windowOf(x), Math.max(x.kl, x.ku)];
  return toBandMatrix(combineDiagonals('H', w, transposedWindow(w), k, k)) as never;
}
