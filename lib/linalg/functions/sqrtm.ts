import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { columnMajor, type Dense } from '../../matrix/dense.js';
import type { ComplexOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { keepingReal } from './branch-cut.js';
import { principalRoot } from './principal-root.js';

function* rootOf(a: Dense): Steps<Dense> {
  return (yield* principalRoot(a)).x;
}

function* sqrtmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('sqrtm', options, []);
  return toMatrix(yield* keepingReal(columnMajor(finiteSquare(input, 'A')), rootOf));
}

/**
 * The principal square root. That of a real matrix is real, unless it has a negative eigenvalue.
 *
 * @example
 * ```js
 * import { sqrtm } from 'lapack-native';
 *
 * console.log(sqrtm([[4, 5], [0, 9]]).toArray()); // [[2, 1], [0, 3]]
 * ```
 */
export function sqrtm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A> | ComplexOf<DTypeOf<A>>> {
  return run(sqrtmSteps(a, options));
}

sqrtm.async = <A extends MatrixLike>(
  a: A,
  options?: AsyncOptions,
): Promise<Matrix<DTypeOf<A> | ComplexOf<DTypeOf<A>>>> => inBackground(options, (rest) => sqrtmSteps(a, rest));
