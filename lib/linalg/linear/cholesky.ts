import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';

import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { factor, lazy, type SymmetryOptions, triangleOf } from './factors/factor.js';
import { type Factorization, type FactorSolve, factorization } from './factors/object.js';

/** A = `l`·`l`ᴴ. */
export interface Cholesky<D extends DType = DType> extends Factorization<D> {
  /** Lower triangular, with a positive diagonal. */
  readonly l: Matrix<D>;
  /** Solves A·x = b, as the function `solve` does. */
  readonly solve: FactorSolve<D>;
}

function* choleskySteps<D extends DType>(input: unknown, options?: SymmetryOptions): Steps<Cholesky<D>> {
  const uplo = triangleOf('cholesky', options);
  const a = matrixOrBandOf(input, 'A');
  const n = orderOf(a, 'A');
  const factored = yield* factor(a, 'cholesky', uplo);
  const l = lazy<D>(factored, 'L', n, n);
  return factorization(factored, { l });
}

/**
 * The Cholesky factorization of a symmetric or Hermitian positive definite matrix. A band keeps its storage.
 *
 * @example
 * ```js
 * import { cholesky } from 'lapack-native';
 *
 * const factors = cholesky([[4, 2], [2, 10]]);
 * console.log(factors.l.toArray()); // [[2, 0], [1, 3]]
 * console.log(factors.solve([6, 12]).x); // [1, 1]
 * ```
 */
export function cholesky<A extends MatrixLike>(a: A, options?: SymmetryOptions): Cholesky<DTypeOf<A>> {
  return run(choleskySteps(a, options));
}

/** {@link cholesky}, on another thread. */
cholesky.async = <A extends MatrixLike>(
  a: A,
  options?: SymmetryOptions & AsyncOptions,
): Promise<Cholesky<DTypeOf<A>>> =>
  inBackground<SymmetryOptions, Cholesky<DTypeOf<A>>>(options, (rest) => choleskySteps(a, rest));
