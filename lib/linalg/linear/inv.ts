import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { assertExpandable } from '../../matrix/band.js';
import { dense } from '../../matrix/dense.js';
import { isSingle } from '../../matrix/dtype.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { DEAD_ENDS, ESCALATE, failureOf, illScaled, type NativeReport, statusOf } from './solve/native.js';
import { argumentsOf, isBorrowed, type Source, weighing } from './source.js';

const invert = family('invert');

export interface InvOptions {
  /** `'escalate'` raises the precision until the inverse has every digit, where `'throw'`, the default, may refuse A. */
  onIllConditioned?: 'throw' | 'escalate' | undefined;
}

function refusalOf(report: NativeReport, dtype: DType): LapackError {
  const status = statusOf(report);
  if (status === 'nonFiniteA') return failureOf(report, false);
  const orDouble = isSingle(dtype) ? ', or try double precision' : '';
  if (status === 'outOfRange') {
    const message = `the inverse of A is beyond the range of ${dtype}; scale A${orDouble}`;
    return new LapackError('ERR_NON_FINITE', message, { routine: 'inv' });
  }
  const rcond = status === 'zeroPivot' ? 0 : report.rcond;
  const how = rcond === 0 ? '' : ` to working precision (rcond ${rcond.toExponential(1)})`;
  const message = DEAD_ENDS[status]
    ? `${DEAD_ENDS[status]}. Use pinv for the pseudoinverse`
    : status === 'illScaled'
      ? `no digit of the inverse can be trusted: ${illScaled(rcond)}. ${ESCALATE}, or invert A in other units`
      : `A is singular${how}, so it has no inverse. Use pinv for the pseudoinverse${orDouble}. ${ESCALATE}`;
  return new LapackError('ERR_SINGULAR', message, { routine: 'inv', argument: 'A', rcond });
}

export function* inverseOf<D extends DType>(source: Source, options?: InvOptions): Steps<Matrix<D>> {
  const { onIllConditioned } = checkOptions('inv', options, ['onIllConditioned']);
  const escalates = choice('onIllConditioned', onIllConditioned, ['throw', 'escalate']) === 'escalate';
  const { rows: n, dtype } = source;
  assertExpandable(source);
  const call = isBorrowed(source) ? invert.borrowing : invert;
  const { handle, adjoint, structure, alayout, kl, ku, a } = argumentsOf(source, dtype);
  const result = yield* weighing(source, call(dtype, { handle, adjoint, structure, alayout, n, kl, ku, a, escalates }));
  if (result.info !== 0) throw refusalOf(result, dtype);
  return toMatrix(dense(dtype, n, n, result.x));
}

function* invSteps<D extends DType>(input: unknown, options?: InvOptions): Steps<Matrix<D>> {
  const a = matrixOrBandOf(input, 'A');
  orderOf(a, 'A', 'pinv gives the pseudoinverse of any shape');
  return yield* inverseOf<D>(a, options);
}

/**
 * The inverse. It throws ERR_SINGULAR if no digit of it could be trusted, whatever the scaling of the rows and columns.
 * To solve a system, `solve` is faster and more accurate.
 *
 * @example
 * ```js
 * import { inv } from 'lapack-native';
 *
 * console.log(inv([[2, 1], [1, 1]]).toArray()); // [[1, −1], [−1, 2]]
 * ```
 */
export function inv<A extends MatrixLike>(a: A, options?: InvOptions): Matrix<DTypeOf<A>> {
  return run(invSteps(a, options));
}

/** {@link inv}, on another thread. */
inv.async = <A extends MatrixLike>(a: A, options?: InvOptions & AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground<InvOptions, Matrix<DTypeOf<A>>>(options, (rest) => invSteps(a, rest));
