import type { DType, Owned } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { factor, lazy, type SymmetryOptions, triangleOf } from './factors/factor.js';
import { type Factorization, type FactorSolve, factorization } from './factors/object.js';

/** A with its rows and columns in the order `p` is `l`·`d`·`l`ᴴ, or `l`·`d`·`l`ᵀ if A is complex symmetric. */
export interface Ldl<D extends DType = DType> extends Factorization<D> {
  /** Lower triangular with a unit diagonal. */
  readonly l: Matrix<D>;
  /** Block diagonal, with blocks of order 1 and 2. */
  readonly d: Matrix<D>;
  readonly p: Owned<Int32Array>;
  /** Solves A·x = b, as the function `solve` does. */
  readonly solve: FactorSolve<D>;
}

function* ldlSteps<D extends DType>(input: unknown, options?: SymmetryOptions): Steps<Ldl<D>> {
  const uplo = triangleOf(checkOptions('ldl', options, ['symmetry']));
  const a = matrixOrBandOf(input, 'A');
  const n = orderOf(a, 'A');
  const factored = yield* factor(a, 'ldl', uplo);
  const [l, d] = [lazy<D>(factored, 'L', n, n), lazy<D>(factored, 'D', n, n)];
  return factorization(factored, { l, d }, { p: factored.p });
}

/**
 * The Bunch–Kaufman factorization of a symmetric or Hermitian matrix, which may be indefinite or singular.
 *
 * @example
 * ```js
 * import { ldl } from 'lapack-native';
 *
 * const factors = ldl([[1, 2], [2, -3]]);
 * console.log(factors.l, factors.d, factors.p);
 * console.log(factors.solve([3, -1]).x); // [1, 1]
 * ```
 */
export function ldl<A extends MatrixLike>(a: A, options?: SymmetryOptions): Ldl<DTypeOf<A>> {
  return run(ldlSteps(a, options));
}

/** {@link ldl}, on another thread. */
ldl.async = <A extends MatrixLike>(a: A, options?: SymmetryOptions & AsyncOptions): Promise<Ldl<DTypeOf<A>>> =>
  inBackground<SymmetryOptions, Ldl<DTypeOf<A>>>(options, (rest) => ldlSteps(a, rest));
