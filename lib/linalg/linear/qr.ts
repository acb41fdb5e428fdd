import type { DType, Owned } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import type { Promote } from '../../matrix/dtype.js';
import { matrixOrBandOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike, VectorLike } from '../../matrix/types.js';
import { columnsOfQ, type Factored, factor, lazy, unpack } from './factors/factor.js';
import { type Factorization, type FactorSolve, factorization, methodsWith } from './factors/object.js';
import { directionOf, updated } from './factors/update.js';

/** The options of {@link qr}. */
export interface QrOptions {
  /** Whether to order the columns so that the diagonal of R falls in size, which reveals the rank. */
  pivot?: boolean | undefined;
  /** Whether Q is square. By default it has min(m, n) columns. */
  full?: boolean | undefined;
}

type Sum<D extends DType, U, V> = Qr<Promote<D, Promote<DTypeOf<U>, DTypeOf<V>>>>;

/** The `update` of a QR factorization whose elements have the type `D`. */
export interface QrUpdate<D extends DType = DType> {
  <U extends VectorLike, V extends VectorLike>(u: U, v: V, options?: NoOptions): Sum<D, U, V>;
  /** The same, on another thread. */
  async<U extends VectorLike, V extends VectorLike>(u: U, v: V, options?: AsyncOptions): Promise<Sum<D, U, V>>;
}

/** Column j of `q`·`r` is column `p[j]` of the m×n matrix A. */
export interface Qr<D extends DType = DType> extends Factorization<D> {
  /** Orthonormal columns: min(m, n) of them, or m with `full`. */
  readonly q: Matrix<D>;
  /** Upper triangular, with as many rows as `q` has columns. */
  readonly r: Matrix<D>;
  /** 0, 1, 2, … without `pivot`. */
  readonly p: Owned<Int32Array>;
  /**
   * Solves A·x = b, as the function `solve` does: in the least-squares sense if A is tall, and for the shortest x if it
   * is wide. A must have full rank.
   */
  readonly solve: FactorSolve<D>;
  /** A new factorization with the same options, of A + u·vᴴ. Without `pivot` it takes O(m·n) time, or O(m²) with `full`. */
  readonly update: QrUpdate<D>;
}

const methods = methodsWith(2, {
  *update(factored, [u, v], options, later) {
    checkOptions('qr(A).update', options, []);
    const [left, right] = [directionOf(u, 'u', factored, 'rows'), directionOf(v, 'v', factored, 'cols')];
    return yield* objectOf(yield* updated(factored, left, right), later);
  },
});

/** Forming Q takes as long as factoring, so it is left until Q is read unless that would block the caller's thread. */
function* objectOf<D extends DType>(factored: Factored, eager: boolean): Steps<Qr<D>> {
  const { rows, cols, p } = factored;
  const k = columnsOfQ(factored);
  const formed = eager ? toMatrix<D>(yield* unpack(factored, 'Q', rows, k)) : undefined;
  const [q, r] = [lazy<D>(factored, 'Q', rows, k), lazy<D>(factored, 'U', k, cols)];
  return factorization(factored, { q: formed ? () => formed : q, r }, { p }, methods) as Qr<D>;
}

function* qrSteps<D extends DType>(input: unknown, options: QrOptions | undefined, eager: boolean): Steps<Qr<D>> {
  const given = checkOptions('qr', options, ['pivot', 'full']);
  const [pivot, full] = [choice('pivot', given.pivot, [false, true]), choice('full', given.full, [false, true])];
  return yield* objectOf(yield* factor(matrixOrBandOf(input, 'A'), 'qr', 'B', pivot, full), eager);
}

/**
 * The QR factorization of a matrix of any shape and rank.
 *
 * @example
 * ```js
 * import { matmul, qr } from 'lapack-native';
 *
 * const { q, r } = qr([[3, 1], [4, 2], [0, 2]]);
 * console.log(matmul(q, r)); // the matrix again
 * ```
 */
export function qr<A extends MatrixLike>(a: A, options?: QrOptions): Qr<DTypeOf<A>> {
  return run(qrSteps(a, options, false));
}

/** {@link qr}, on another thread. */
qr.async = <A extends MatrixLike>(a: A, options?: QrOptions & AsyncOptions): Promise<Qr<DTypeOf<A>>> =>
  inBackground(options, (rest) => qrSteps(a, rest, true));
