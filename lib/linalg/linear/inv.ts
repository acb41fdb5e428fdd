import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { assertExpandable } from '../../matrix/band.js';
import { dense } from '../../matrix/dense.js';
import { isSingle } from '../../matrix/dtype.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { failureOf, illScaled, type NativeReport, statusOf } from './solve/native.js';
import { argumentsOf, isBorrowed, type Source, weighing } from './source.js';

const invert = family('invert');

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
  const message =
    status === 'illScaled'
      ? `no digit of the inverse can be trusted: ${illScaled(rcond)}. Invert A in other units${orDouble}`
      : `A is singular${how}, so it has no inverse. Use pinv for the pseudoinverse${orDouble}`;
  return new LapackError('ERR_SINGULAR', message, { routine: 'inv', argument: 'A', rcond });
}

export function* inverseOf<D extends DType>(source: Source, options?: object): Steps<Matrix<D>> {
  checkOptions('inv', options, []);
  const { rows: n, dtype } = source;
  assertExpandable(source);
  const call = isBorrowed(source) ? invert.borrowing : invert;
  const result = yield* weighing(source, call(dtype, argumentsOf(source, dtype)));
  if (result.info !== 0) throw refusalOf(result, dtype);
  return toMatrix(dense(dtype, n, n, result.x));
}

function* invSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  const a = matrixOrBandOf(input, 'A');
  orderOf(a, 'A', 'pinv gives the pseudoinverse of any shape');
  return yield* inverseOf<D>(a, options);
}

/**
 * The inverse. It throws ERR_SINGULAR if no digit of it could be trusted, whatever the scaling of the rows and columns.
 * To solve a system, `solve` is faster and more accurate.
 */
export function inv<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A>> {
  return run(invSteps(a, options));
}

/** {@link inv}, on another thread. */
inv.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => invSteps(a, rest));
