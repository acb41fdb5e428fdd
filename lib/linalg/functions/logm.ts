import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { copyOf, type Dense } from '../../matrix/dense.js';
import { type ComplexOf, epsOf, isComplex, widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { makeHermitian } from '../arithmetic/hermitian.js';
import { inRange } from '../arithmetic/scaling.js';
import { settleBranch } from './branch-cut.js';
import { smallEigenvaluesHold } from './small-eigenvalues.js';
import { moderateSquare, type TriangularForm, transformBack, triangularForm } from './triangular-form.js';
import { triangularLog } from './triangular-log.js';

const trcon = family('trcon');

/** Where T is exact, only an eigenvalue of exactly zero makes it singular. */
function* assertNonsingular(a: Dense, form: TriangularForm): Steps<void> {
  const { t, noise } = form;
  const { rows: n, dtype } = t;
  let rcond = 0;
  if (diagonalOf(t).every((lambda) => modulus(lambda) > 0)) {
    if (noise === 0) return;
    ({ rcond } = yield* trcon(dtype, { norm: '1', uplo: 'U', diag: 'N', n, a: t.data }));
    if (rcond > 4 * epsOf(dtype) || (yield* smallEigenvaluesHold(a, form))) return;
  }
  const message = `A must be nonsingular to have a logarithm, but is singular to working precision`;
  throw new LapackError('ERR_SINGULAR', message, { routine: 'logm', argument: 'A', rcond });
}

function* logmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('logm', options, []);
  const { a, exponent } = moderateSquare(input, 'A');
  const real = !isComplex(a.dtype);
  const form = yield* triangularForm(copyOf(a));
  yield* assertNonsingular(a, form);
  const { angle, crossed } = yield* settleBranch(form, real);
  const log = yield* triangularLog(form.t, form.hermitian);
  // log(c·T) = log c + log T, for c = 2^exponent·exp(i·angle).
  for (let k = 0; k < log.data.length; k += (log.rows + 1) * widthOf(log.dtype)) {
    log.data[k] += exponent * Math.LN2;
    if (angle > 0) log.data[k + 1] += angle;
  }
  const x = yield* transformBack(form, log, real && !crossed);
  if (form.hermitian && !crossed) yield* makeHermitian(x);
  return toMatrix(inRange(x, 'logm'));
}

/** The principal logarithm. That of a real matrix is real, unless it has a negative eigenvalue. */
export function logm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A> | ComplexOf<DTypeOf<A>>> {
  return run(logmSteps(a, options));
}

logm.async = <A extends MatrixLike>(
  a: A,
  options?: AsyncOptions,
): Promise<Matrix<DTypeOf<A> | ComplexOf<DTypeOf<A>>>> => inBackground(options, (rest) => logmSteps(a, rest));
