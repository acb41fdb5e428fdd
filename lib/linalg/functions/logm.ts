import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { type Dense, writable } from '../../matrix/dense.js';
import { type ComplexOf, isComplex, widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { framesToTry, intoFrame, outOfFrame, patternOf } from '../arithmetic/balancing.js';
import { isHermitian, makeHermitian } from '../arithmetic/hermitian.js';
import { inRange } from '../arithmetic/scaling.js';
import { keepingReal, settleBranch } from './branch-cut.js';
import { type Logarithm, logByRoots, logNearIdentity } from './full-log.js';
import { commutes } from './refinement.js';
import { assertNonsingular } from './small-eigenvalues.js';
import { moderated, type TriangularForm, transformBack, triangularForm } from './triangular-form.js';
import { triangularLog } from './triangular-log.js';

function* bySchurForm(form: TriangularForm, exponent: number, real: boolean, uneven: boolean): Steps<Logarithm> {
  const { angle, crossed } = yield* settleBranch(form, real);
  const log = yield* triangularLog(form.t, form.hermitian, uneven);
  // log(c·T) = log c + log T, for c = 2^exponent·exp(i·angle).
  for (let k = 0; k < log.data.length; k += (log.rows + 1) * widthOf(log.dtype)) {
    log.data[k] += exponent * Math.LN2;
    if (angle > 0) log.data[k + 1] += angle;
  }
  return { x: yield* transformBack(form, log, real && !crossed), crossed };
}

function* logarithm(a: Dense): Steps<Logarithm> {
  const pattern = yield* patternOf(a);
  const { triangular, uneven } = pattern;
  const near = triangular ? undefined : yield* logNearIdentity(a, uneven);
  if (near) return { x: near, crossed: false };

  const [frame] = yield* framesToTry(a, pattern);
  const { a: b, exponent } = moderated(yield* intoFrame(a, frame));
  const form = yield* triangularForm(b, pattern);
  yield* assertNonsingular(b, form, 'logm', 'a logarithm');
  const direct = yield* bySchurForm(form, exponent, !isComplex(a.dtype), uneven);
  direct.x = yield* outOfFrame(direct.x, frame);
  if (triangular || (!uneven && (yield* commutes(a, direct.x)))) return direct;
  return (yield* logByRoots(a)) ?? direct;
}

function* principalLog(a: Dense): Steps<Dense> {
  const { x, crossed } = yield* logarithm(a);
  if (!crossed && (yield* isHermitian(a))) yield* makeHermitian(x);
  return inRange(x, 'logm');
}

function* logmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('logm', options, []);
  return toMatrix(yield* keepingReal(writable(finiteSquare(input, 'A')), principalLog));
}

/**
 * The principal logarithm. That of a real matrix is real, unless it has a negative eigenvalue.
 *
 * @example
 * ```js
 * import { logm } from 'lapack-native';
 *
 * console.log(logm([[1, 3], [0, 1]]).toArray()); // [[0, 3], [0, 0]]
 * ```
 */
export function logm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A> | ComplexOf<DTypeOf<A>>> {
  return run(logmSteps(a, options));
}

logm.async = <A extends MatrixLike>(
  a: A,
  options?: AsyncOptions,
): Promise<Matrix<DTypeOf<A> | ComplexOf<DTypeOf<A>>>> => inBackground(options, (rest) => logmSteps(a, rest));
