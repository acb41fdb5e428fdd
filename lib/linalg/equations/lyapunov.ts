import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteShaped, finiteSquare } from '../../matrix/arguments.js';
import { writable } from '../../matrix/dense.js';
import { type Promote, promote } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { isHermitian, makeHermitian } from '../arithmetic/hermitian.js';
import { bartelsStewart } from './bartels-stewart.js';

function* lyapunovSteps<D extends DType>(inputs: unknown[], options?: object): Steps<Matrix<D>> {
  checkOptions('solveLyapunov', options, []);
  const left = finiteSquare(inputs[0], 'A');
  const right = finiteShaped(inputs[1], 'Q', left.rows, left.rows, 'like A');
  const dtype = promote(left.dtype, right.dtype);
  const [a, q] = [writable(left, dtype), writable(right, dtype)];
  const hermitian = yield* isHermitian(q);
  const x = yield* bartelsStewart(a, undefined, q);
  return toMatrix(hermitian ? yield* makeHermitian(x) : x);
}

type Solution<A, Q> = Matrix<Promote<DTypeOf<A>, DTypeOf<Q>>>;

/**
 * The X with A·X + X·Aᴴ = Q. It is exactly Hermitian if Q is.
 *
 * @example
 * ```js
 * import { solveLyapunov } from 'lapack-native';
 *
 * const x = solveLyapunov([[-1, 0], [0, -2]], [[-2, -3], [-3, -8]]);
 * console.log(x.toArray()); // [[1, 1], [1, 2]]
 * ```
 */
export function solveLyapunov<A extends MatrixLike, Q extends MatrixLike>(
  a: A,
  q: Q,
  options?: NoOptions,
): Solution<A, Q> {
  return run(lyapunovSteps([a, q], options));
}

solveLyapunov.async = <A extends MatrixLike, Q extends MatrixLike>(
  a: A,
  q: Q,
  options?: AsyncOptions,
): Promise<Solution<A, Q>> => inBackground(options, (rest) => lyapunovSteps([a, q], rest));
