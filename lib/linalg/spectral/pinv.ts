import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { product } from '../arithmetic/product.js';
import { inRange, moderateMatrix, scale } from '../arithmetic/scaling.js';
import { type RankOptions, rankedFactors } from './numerical-rank.js';

function* pinvSteps<D extends DType>(input: unknown, options?: RankOptions): Steps<Matrix<D>> {
  const { a, exponent } = moderateMatrix(input, 'A');
  const { u, s, vt, rank } = yield* rankedFactors('pinv', a, options, 'thin');
  const { data } = u;
  const height = u.rows * widthOf(u.dtype);
  for (let j = 0; j < rank; j++) for (let k = j * height; k < (j + 1) * height; k++) data[k] /= s[j];
  data.fill(0, rank * height);
  const inverse = yield* product(vt, u, { transa: 'C', transb: 'C' });
  return toMatrix(inRange(scale(inverse, -exponent), 'pinv'));
}

/**
 * The Moore–Penrose pseudoinverse.
 *
 * @example
 * ```js
 * import { pinv } from 'lapack-native';
 *
 * console.log(pinv([[1, 1], [1, 1]])); // every entry is 0.25
 * ```
 */
export function pinv<A extends MatrixLike>(a: A, options?: RankOptions): Matrix<DTypeOf<A>> {
  return run(pinvSteps(a, options));
}

pinv.async = <A extends MatrixLike>(a: A, options?: RankOptions & AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => pinvSteps(a, rest));
