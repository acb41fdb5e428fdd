// addon/functions/exponential.cc has the algorithm.
import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { columnMajor, type Dense, dense } from '../../matrix/dense.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { assertDone } from './outcome.js';

const native = family('expm');

/** That of a column-major A. If it is borrowed, this must be the first step. */
export function* exponential({ rows: n, dtype, data: a, borrowed }: Dense, routine: string): Steps<Dense> {
  const { x, info } = yield* (borrowed ? native.borrowing : native)(dtype, { n, a });
  assertDone(info, routine, dtype);
  return dense(dtype, n, n, x);
}

function* expmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('expm', options, []);
  return toMatrix(yield* exponential(columnMajor(finiteSquare(input, 'A')), 'expm'));
}

/**
 * The matrix exponential.
 *
 * @example
 * ```js
 * import { expm } from 'lapack-native';
 *
 * const rotation = expm([[0, -1], [1, 0]]);
 * console.log(rotation.get(0, 0), rotation.get(1, 0)); // cos 1 and sin 1
 * ```
 */
export function expm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A>> {
  return run(expmSteps(a, options));
}

expm.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => expmSteps(a, rest));
