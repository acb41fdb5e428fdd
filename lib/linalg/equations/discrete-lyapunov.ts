import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteShaped, finiteSquare } from '../../matrix/arguments.js';
import { withDType, writable } from '../../matrix/dense.js';
import { epsOf, type Promote, promote } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { isHermitian, makeHermitian } from '../arithmetic/hermitian.js';
import { inRange } from '../arithmetic/scaling.js';
import { solveStein } from './stein.js';

function* discreteLyapunovSteps<D extends DType>(inputs: unknown[], options?: object): Steps<Matrix<D>> {
  checkOptions('solveDiscreteLyapunov', options, []);
  const left = finiteSquare(inputs[0], 'A');
  const right = finiteShaped(inputs[1], 'Q', left.rows, left.rows, 'like A');
  const dtype = promote(left.dtype, right.dtype);
  const [a, q] = [left, right].map((x) => writable(x, promote(dtype, 'float64')));
  const hermitian = yield* isHermitian(q);
  const x = yield* solveStein(a, q, epsOf(dtype));
  return toMatrix(inRange(withDType(hermitian ? yield* makeHermitian(x) : x, dtype), 'solveDiscreteLyapunov'));
}

type Solution<A, Q> = Matrix<Promote<DTypeOf<A>, DTypeOf<Q>>>;

/**
 * The X with A·X·Aᴴ − X + Q = 0. It is exactly Hermitian if Q is.
 *
 * @example
 * ```js
 * import { solveDiscreteLyapunov } from 'lapack-native';
 *
 * // The steady variance of x ← 0.5·x + noise of variance 3.
 * console.log(solveDiscreteLyapunov([[0.5]], [[3]]).get(0, 0)); // 4
 * ```
 */
export function solveDiscreteLyapunov<A extends MatrixLike, Q extends MatrixLike>(
  a: A,
  q: Q,
  options?: NoOptions,
): Solution<A, Q> {
  return run(discreteLyapunovSteps([a, q], options));
}

solveDiscreteLyapunov.async = <A extends MatrixLike, Q extends MatrixLike>(
  a: A,
  q: Q,
  options?: AsyncOptions,
): Promise<Solution<A, Q>> => inBackground(options, (rest) => discreteLyapunovSteps([a, q], rest));
