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
import { bartelsStewart } from './bartels-stewart.js';

function* sylvesterSteps<D extends DType>(inputs: unknown[], options?: object): Steps<Matrix<D>> {
  checkOptions('solveSylvester', options, []);
  const [a, b] = [finiteSquare(inputs[0], 'A'), finiteSquare(inputs[1], 'B')];
  const c = finiteShaped(inputs[2], 'C', a.rows, b.rows, 'to fit A and B');
  const dtype = promote(promote(a.dtype, b.dtype), c.dtype);
  return toMatrix(yield* bartelsStewart(writable(a, dtype), writable(b, dtype), writable(c, dtype)));
}

type Solution<A, B, C> = Matrix<Promote<Promote<DTypeOf<A>, DTypeOf<B>>, DTypeOf<C>>>;

/**
 * The X with A·X + X·B = C.
 *
 * @example
 * ```js
 * import { solveSylvester } from 'lapack-native';
 *
 * const x = solveSylvester([[1, 1], [0, 2]], [[3]], [[6], [10]]);
 * console.log(x.toArray()); // [[1], [2]]
 * ```
 */
export function solveSylvester<A extends MatrixLike, B extends MatrixLike, C extends MatrixLike>(
  a: A,
  b: B,
  c: C,
  options?: NoOptions,
): Solution<A, B, C> {
  return run(sylvesterSteps([a, b, c], options));
}

solveSylvester.async = <A extends MatrixLike, B extends MatrixLike, C extends MatrixLike>(
  a: A,
  b: B,
  c: C,
  options?: AsyncOptions,
): Promise<Solution<A, B, C>> => inBackground(options, (rest) => sylvesterSteps([a, b, c], rest));
