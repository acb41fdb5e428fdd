import type { DType, FloatArray } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteMatrix, finiteShaped } from '../../matrix/arguments.js';
import { type Dense, dense, largestOf, writable } from '../../matrix/dense.js';
import { type Promote, promote, widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { product } from '../arithmetic/product.js';
import { extremeExponent, scale } from '../arithmetic/scaling.js';
import { normOf } from './norm.js';
import { checkedFactors, singularFactors } from './svd.js';

/** Forming Aᴴ·B costs the residual the square root of that matrix's condition number: up to this one, a digit. */
const HARMLESS_CONDITION = 100;
/** Where the cosine between A·R and B is further from 1, R is itself as sensitive as Aᴴ·B makes it. */
const CLOSE_FIT = 2 ** -10;

/** diag(s)·X, with rows of zeros below it up to `rows` in all. */
export function timesSingularValues(s: FloatArray, x: Dense, rows = x.rows): Dense {
  const width = widthOf(x.dtype);
  const result = dense(x.dtype, rows, x.cols);
  const [from, to] = [x.data, result.data];
  for (let j = 0, k = 0; j < x.cols; j++) {
    for (let i = 0, l = j * rows * width; i < x.rows; i++) {
      for (let part = 0; part < width; part++) to[l++] = s[i] * from[k++];
    }
  }
  return result;
}

/**
 * For points that lie near a line or a plane. With A = U·S·Vᴴ, R is V times the polar factor of S·Uᴴ·B, which has the
 * thin directions in rows of their own, where no rounding error of the others reaches them.
 */
function* byPrincipalAxes(a: Dense, b: Dense): Steps<Dense> {
  const axes = yield* checkedFactors(a, a.rows < a.cols ? 'full' : 'thin');
  const graded = timesSingularValues(axes.s, yield* product(axes.u, b, { transa: 'C' }), b.cols);
  const { u, vt } = yield* checkedFactors(graded, 'thin');
  return yield* product(axes.vt, yield* product(u, vt), { transa: 'C' });
}

/** R is the unitary polar factor of Aᴴ·B (Schönemann, 1966), which no scaling of A or B changes. */
function* procrustesSteps<D extends DType>(first: unknown, second: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('procrustes', options, []);
  const from = finiteMatrix(first, 'A');
  const to = finiteShaped(second, 'B', from.rows, from.cols, 'as A is');
  const dtype = promote(from.dtype, to.dtype);
  const [a, b] = [from, to].map((x) => scale(writable(x, dtype), -extremeExponent(x, largestOf(x.data))));
  const overlap = yield* product(a, b, { transa: 'C' });
  const { u, s, vt } = yield* singularFactors(overlap, 'thin');
  if (s[0] > HARMLESS_CONDITION * s[s.length - 1]) {
    let trace = 0;
    for (const sigma of s) trace += sigma;
    const cosine = trace / (yield* normOf(a, 'fro')) / (yield* normOf(b, 'fro'));
    if (cosine > 1 - CLOSE_FIT) return toMatrix(yield* byPrincipalAxes(a, b));
  }
  return toMatrix(yield* product(u, vt, { into: overlap }));
}

/**
 * The orthogonal or unitary R that minimises ‖A·R − B‖ in the Frobenius norm, for points in the rows of A and B. It may
 * be a reflection, and the points are not centred.
 *
 * @example
 * ```js
 * import { procrustes } from 'lapack-native';
 *
 * const before = [[1, 0], [0, 2], [1, 1]];
 * const after = [[0, 1], [-2, 0], [-1, 1]];
 * console.log(procrustes(before, after).toArray()); // [[0, 1], [-1, 0]]
 * ```
 */
export function procrustes<A extends MatrixLike, B extends MatrixLike>(
  a: A,
  b: B,
  options?: NoOptions,
): Matrix<Promote<DTypeOf<A>, DTypeOf<B>>> {
  return run(procrustesSteps(a, b, options));
}

procrustes.async = <A extends MatrixLike, B extends MatrixLike>(
  a: A,
  b: B,
  options?: AsyncOptions,
): Promise<Matrix<Promote<DTypeOf<A>, DTypeOf<B>>>> => inBackground(options, (rest) => procrustesSteps(a, b, rest));
