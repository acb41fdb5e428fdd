import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteShaped, finiteSquare } from '../../matrix/arguments.js';
import { columnMajor, dense } from '../../matrix/dense.js';
import { type Promote, promote } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { assertDone } from './outcome.js';

const expmfrechet = family('expmfrechet');

/** exp(A + t·E) = `value` + t·`derivative` + O(t²). */
export interface ExpmFrechet<D extends DType = DType> {
  value: Matrix<D>;
  derivative: Matrix<D>;
}

function* frechetSteps<D extends DType>(first: unknown, second: unknown, options?: object): Steps<ExpmFrechet<D>> {
  checkOptions('expmFrechet', options, []);
  const point = finiteSquare(first, 'A');
  const n = point.rows;
  const direction = finiteShaped(second, 'E', n, n, 'as A is');
  const dtype = promote(point.dtype, direction.dtype);
  const [a, e] = [point, direction].map((x) => columnMajor(x, dtype).data);
  const { x, l, info } = yield* expmfrechet.borrowing(dtype, { n, a, e });
  assertDone(info, 'expmFrechet', dtype);
  return { value: toMatrix(dense(dtype, n, n, x)), derivative: toMatrix(dense(dtype, n, n, l)) };
}

/**
 * The exponential of A, and its Fréchet derivative in the direction E.
 *
 * @example
 * ```js
 * import { expmFrechet } from 'lapack-native';
 *
 * const { value, derivative } = expmFrechet([[0, 0], [0, 1]], [[0, 1], [0, 0]]);
 * console.log(value.get(1, 1), derivative.get(0, 1)); // e and e − 1
 * ```
 */
export function expmFrechet<A extends MatrixLike, E extends MatrixLike>(
  a: A,
  e: E,
  options?: NoOptions,
): ExpmFrechet<Promote<DTypeOf<A>, DTypeOf<E>>> {
  return run(frechetSteps(a, e, options));
}

expmFrechet.async = <A extends MatrixLike, E extends MatrixLike>(
  a: A,
  e: E,
  options?: AsyncOptions,
): Promise<ExpmFrechet<Promote<DTypeOf<A>, DTypeOf<E>>>> => inBackground(options, (rest) => frechetSteps(a, e, rest));
