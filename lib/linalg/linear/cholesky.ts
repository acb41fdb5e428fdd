import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import type { Promote } from '../../matrix/dtype.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice, type NoOptions } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike, VectorLike } from '../../matrix/types.js';
import { type Factored, factor, lazy, type SymmetryOptions, triangleOf } from './factors/factor.js';
import { type Factorization, type FactorSolve, factorization, methodsWith } from './factors/object.js';
import { type PivotedCholesky, semidefinite } from './factors/semidefinite.js';
import { directionOf, updated } from './factors/update.js';

/** The options of {@link cholesky}. */
export interface CholeskyOptions<Pivot extends boolean = boolean> extends SymmetryOptions {
  /** Whether to take the largest pivots first, which factors a semidefinite matrix and reveals its rank. */
  pivot?: Pivot | undefined;
}

/** The `update` or the `downdate` of a Cholesky factorization whose elements have the type `D`. */
export interface CholeskyUpdate<D extends DType = DType> {
  <V extends VectorLike>(v: V, options?: NoOptions): Cholesky<Promote<D, DTypeOf<V>>>;
  /** The same, on another thread. */
  async<V extends VectorLike>(v: V, options?: AsyncOptions): Promise<Cholesky<Promote<D, DTypeOf<V>>>>;
}

/** A = `l`·`l`ᴴ. */
export interface Cholesky<D extends DType = DType> extends Factorization<D> {
  /** Lower triangular, with a positive diagonal. */
  readonly l: Matrix<D>;
  /** Solves A·x = b, as the function `solve` does. */
  readonly solve: FactorSolve<D>;
  /** A new factorization, of A + v·vᴴ, in O(n²) time. */
  readonly update: CholeskyUpdate<D>;
  /** The same for A − v·vᴴ. It throws ERR_NOT_POSITIVE_DEFINITE unless that is definite. */
  readonly downdate: CholeskyUpdate<D>;
}

type CholeskyOf<A, Pivot extends boolean> = Pivot extends true ? PivotedCholesky<DTypeOf<A>> : Cholesky<DTypeOf<A>>;

function* changeSteps(name: string, factored: Factored, input: unknown, options?: object): Steps<Cholesky> {
  checkOptions(`cholesky(A).${name}`, options, []);
  const v = directionOf(input, 'v', factored, 'rows');
  return objectOf(yield* updated(factored, v, v, name === 'downdate'));
}

const methods = methodsWith(1, {
  update: (factored, [v], options) => changeSteps('update', factored, v, options),
  downdate: (factored, [v], options) => changeSteps('downdate', factored, v, options),
});

const objectOf = (factored: Factored): Cholesky =>
  factorization(factored, { l: lazy(factored, 'L', factored.rows, factored.rows) }, undefined, methods) as Cholesky;

function* choleskySteps<R>(input: unknown, options?: CholeskyOptions): Steps<R> {
  const given = checkOptions('cholesky', options, ['symmetry', 'pivot']);
  const [uplo, pivot] = [triangleOf(given), choice('pivot', given.pivot, [false, true])];
  const a = matrixOrBandOf(input, 'A');
  orderOf(a, 'A');
  return (pivot ? yield* semidefinite(a, uplo) : objectOf(yield* factor(a, 'cholesky', uplo))) as R;
}

/**
 * The Cholesky factorization of a symmetric or Hermitian positive definite matrix. A band keeps its storage. With
 * `pivot`, the matrix may be semidefinite, and the result is `{ l, p, rank }`.
 *
 * @example
 * ```js
 * import { cholesky } from 'lapack-native';
 *
 * const factors = cholesky([[4, 2], [2, 10]]);
 * console.log(factors.l.toArray()); // [[2, 0], [1, 3]]
 * console.log(factors.solve([6, 12]).x); // [1, 1]
 * console.log(factors.update([0, 4]).l.toArray()); // [[2, 0], [1, 5]]
 * console.log(cholesky([[1, 2], [2, 4]], { pivot: true }).rank); // 1
 * ```
 */
export function cholesky<A extends MatrixLike, Pivot extends boolean = false>(
  a: A,
  options?: CholeskyOptions<Pivot>,
): CholeskyOf<A, Pivot> {
  return run(choleskySteps(a, options));
}

/** {@link cholesky}, on another thread. */
cholesky.async = <A extends MatrixLike, Pivot extends boolean = false>(
  a: A,
  options?: CholeskyOptions<Pivot> & AsyncOptions,
): Promise<CholeskyOf<A, Pivot>> =>
  inBackground<CholeskyOptions, CholeskyOf<A, Pivot>>(options, (rest) => choleskySteps(a, rest));
