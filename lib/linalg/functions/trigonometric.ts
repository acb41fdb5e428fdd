// addon/functions/trigonometric.cc has the algorithm.
import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { columnMajor, dense } from '../../matrix/dense.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { assertDone } from './outcome.js';

const cossin = family('cossin');

function* steps<D extends DType>(routine: 'cosm' | 'sinm', input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions(routine, options, []);
  const { rows: n, dtype, data: a } = columnMajor(finiteSquare(input, 'A'));
  const { x, info } = yield* cossin.borrowing(dtype, { which: routine === 'cosm' ? 'C' : 'S', n, a });
  assertDone(info, routine, dtype);
  return toMatrix(dense(dtype, n, n, x));
}

/**
 * The matrix cosine.
 *
 * @example
 * ```js
 * import { cosm } from 'lapack-native';
 *
 * console.log(cosm([[0, Math.PI], [Math.PI, 0]]).toArray()); // −I
 * ```
 */
export function cosm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A>> {
  return run(steps('cosm', a, options));
}

cosm.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => steps('cosm', a, rest));

/**
 * The matrix sine. That of a tiny matrix is accurate for its own size.
 *
 * @example
 * ```js
 * import { sinm } from 'lapack-native';
 *
 * console.log(sinm([[0, 1], [-1, 0]]).get(0, 1)); // sinh 1
 * ```
 */
export function sinm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A>> {
  return run(steps('sinm', a, options));
}

sinm.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => steps('sinm', a, rest));
