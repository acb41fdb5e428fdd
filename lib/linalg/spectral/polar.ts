import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { makeHermitian } from '../arithmetic/hermitian.js';
import { product } from '../arithmetic/product.js';
import { inRange, moderateMatrix, scale } from '../arithmetic/scaling.js';
import { timesSingularValues } from './procrustes.js';
import { checkedFactors } from './svd.js';

/** A = `u`·`p`. */
export interface Polar<D extends DType = DType> {
  /** Of the shape of A, with orthonormal columns, or rows if A is wide. No such matrix is nearer to A. */
  u: Matrix<D>;
  /** The Hermitian semidefinite square root of Aᴴ·A. */
  p: Matrix<D>;
}

function* polarSteps<D extends DType>(input: unknown, options?: object): Steps<Polar<D>> {
  checkOptions('polar', options, []);
  const { a, exponent } = moderateMatrix(input, 'A');
  const { u, s, vt } = yield* checkedFactors(a, 'thin');
  const p = yield* makeHermitian(yield* product(vt, timesSingularValues(s, vt), { transa: 'C' }));
  if (exponent !== 0) inRange(scale(p, exponent), 'polar');
  return { u: toMatrix(yield* product(u, vt, { into: a })), p: toMatrix(p) };
}

/**
 * The polar decomposition A = U·P of a matrix of any shape: a stretch P, and then a rotation or reflection U.
 *
 * @example
 * ```js
 * import { polar } from 'lapack-native';
 *
 * const { u, p } = polar([[0, -3], [2, 0]]);
 * console.log(u.toArray(), p.toArray()); // a quarter turn, and diag(2, 3)
 * ```
 */
export function polar<A extends MatrixLike>(a: A, options?: NoOptions): Polar<DTypeOf<A>> {
  return run(polarSteps(a, options));
}

polar.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Polar<DTypeOf<A>>> =>
  inBackground(options, (rest) => polarSteps(a, rest));
