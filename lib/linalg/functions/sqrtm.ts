import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { columnMajor } from '../../matrix/dense.js';
import type { ComplexOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { principalRoot } from './principal-root.js';

function* sqrtmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('sqrtm', options, []);
  return toMatrix((yield* principalRoot(columnMajor(finiteSquare(input, 'A')))).x);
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
