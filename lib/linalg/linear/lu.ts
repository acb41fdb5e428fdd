import type { DType, Owned } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { matrixOrBandOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { factor, lazy } from './factors/factor.js';
import { type Factorization, type FactorSolve, factorization } from './factors/object.js';

/** Row i of `l`·`u` is row `p[i]` of the m×n matrix A. */
export interface Lu<D extends DType = DType> extends Factorization<D> {
  /** Lower triangular with a unit diagonal, m×min(m, n). */
  readonly l: Matrix<D>;
  /** Upper triangular, min(m, n)×n. */
  readonly u: Matrix<D>;
  readonly p: Owned<Int32Array>;
  /** Solves A·x = b for a square A, as the function `solve` does. */
  readonly solve: FactorSolve<D>;
}

function* luSteps<D extends DType>(input: unknown, options?: object): Steps<Lu<D>> {
  checkOptions('lu', options, []);
  const factored = yield* factor(matrixOrBandOf(input, 'A'), 'lu');
  const { rows, cols } = factored;
  const k = Math.min(rows, cols);
  const [l, u] = [lazy<D>(factored, 'L', rows, k), lazy<D>(factored, 'U', k, cols)];
  return factorization(factored, { l, u }, { p: factored.p });
}

/**
 * The LU factorization with partial pivoting, of a matrix of any shape and rank.
 *
 * @example
 * ```js
 * import { lu } from 'lapack-native';
 *
 * const factors = lu([[1, 2], [3, 4]]);
 * console.log(factors.l, factors.u, factors.p);
 * console.log(factors.solve([5, 11]).x); // [1, 2]
 * ```
 */
export function lu<A extends MatrixLike>(a: A, options?: NoOptions): Lu<DTypeOf<A>> {
  return run(luSteps(a, options));
}

/** {@link lu}, on another thread. */
lu.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Lu<DTypeOf<A>>> =>
  inBackground(options, (rest) => luSteps(a, rest));
