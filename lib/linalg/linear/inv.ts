import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { dense, isColumnMajor, nonFinite } from '../../matrix/dense.js';
import { isSingle } from '../../matrix/dtype.js';
import { denseOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { statusOf } from './solve/native.js';
import { digitsOf } from './solve/result.js';

const invert = family('invert');

function failureOf(result: ReturnType<typeof invert.now>, dtype: DType): LapackError {
  const status = statusOf(result);
  if (status === 'nonFiniteA') return nonFinite('A', `A[${result.row}][${result.col}]`, result.value);
  const orDouble = isSingle(dtype) ? ', or try double precision' : '';
  if (status === 'outOfRange') {
    const message = `the inverse of A is beyond the range of ${dtype}; scale A${orDouble}`;
    return new LapackError('ERR_NON_FINITE', message, { routine: 'inv' });
  }
  const rcond = status === 'zeroPivot' ? 0 : result.rcond;
  const how = rcond === 0 ? '' : ` to working precision (rcond ${rcond.toExponential(1)})`;
  const message = `A is singular${how}, so it has no inverse. Use pinv for the pseudoinverse${orDouble}`;
  return new LapackError('ERR_SINGULAR', message, { routine: 'inv', argument: 'A', rcond });
}

function* invSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('inv', options, []);
  const a = denseOf(input, 'A');
  const n = orderOf(a, 'A', 'pinv gives the pseudoinverse of any shape');
  const call = a.borrowed ? invert.borrowing : invert;
  const result = yield* call(a.dtype, { order: isColumnMajor(a) ? 'C' : 'R', n, a: a.data });
  if (result.info !== 0 || digitsOf(result.bound, a.dtype) === 0) throw failureOf(result, a.dtype);
  return toMatrix(dense(a.dtype, n, n, result.x));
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
