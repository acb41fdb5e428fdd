import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { shiftDiagonal } from '../../matrix/blocks.js';
import { type Dense, dense } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { denseOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { admitAndFactor } from './factors/admit.js';
import type { Factors } from './factors/factor.js';
import { type FactorSolve, factorization, lazy } from './factors/object.js';
import { partOf } from './factors/parts.js';

const gemqrt = family('gemqrt');

/** The options of {@link qr}. */
export interface QrOptions {
  /** Whether to order the columns so that the diagonal of R falls in size, which reveals the rank. */
  pivot?: boolean | undefined;
  /** Whether Q is square. By default it has min(m, n) columns. */
  full?: boolean | undefined;
}

/** Column j of `q`·`r` is column `p[j]` of the m×n matrix A. */
export interface Qr<D extends DType = DType> {
  /** Orthonormal columns: min(m, n) of them, or m with `full`. */
  readonly q: Matrix<D>;
  /** Upper triangular, with as many rows as `q` has columns. */
  readonly r: Matrix<D>;
  /** 0, 1, 2, … without `pivot`. */
  readonly p: Int32Array;
  /**
   * Solves A·x = b, as the function `solve` does: in the least-squares sense if A is tall, and for the shortest x if it
   * is wide. A must have full rank.
   */
  readonly solve: FactorSolve<D>;
}

/** Applies the blocks of reflectors to I from the last on, so that each meets only its own corner, as in orgqr. */
function* orthogonalFactor({ f, t }: Factors, cols: number): Steps<Dense> {
  const { rows: m, dtype } = f;
  const { rows: nb, cols: count, data } = t as Dense;
  const width = widthOf(dtype);
  const q = shiftDiagonal(dense(dtype, m, cols), 1);
  for (let j = (Math.ceil(count / nb) - 1) * nb; j >= 0; j -= nb) {
    const k = Math.min(nb, count - j);
    const corner = j * (m + 1) * width;
    const block = { k, nb: k, v: f.data.subarray(corner), ldv: m, t: data.subarray(j * nb * width), ldt: nb };
    yield* gemqrt(dtype, {
      side: 'L',
      trans: 'N',
      m: m - j,
      n: cols - j,
      ...block,
      c: q.data.subarray(corner),
      ldc: m,
    });
  }
  return q;
}

/** Forming Q takes as long as factoring, so it is left until Q is read unless that would block the caller's thread. */
function* qrSteps<D extends DType>(input: unknown, options: QrOptions | undefined, eager: boolean): Steps<Qr<D>> {
  const given = checkOptions('qr', options, ['pivot', 'full']);
  const [pivot, full] = [choice('pivot', given.pivot, [false, true]), choice('full', given.full, [false, true])];
  const factored = yield* admitAndFactor(denseOf(input, 'A'), 'qr', pivot);
  const { f, pivots } = factored.factors;
  const k = full ? f.rows : Math.min(f.rows, f.cols);
  const formed = eager ? yield* orthogonalFactor(factored.factors, k) : undefined;
  const q = lazy<D>('qr', () => formed ?? run(orthogonalFactor(factored.factors, k)));
  const r = lazy<D>('qr', () =>
    run(partOf(f, 'upper', { rows: k, exponents: new Int32Array(f.cols).fill(-factored.exponent) })),
  );
  return factorization(factored, {
    get q() {
      return q();
    },
    get r() {
      return r();
    },
    p: pivots.map((place) => place - 1),
  });
}

/** The QR factorization by Householder reflections, of a matrix of any shape and rank. */
export function qr<A extends MatrixLike>(a: A, options?: QrOptions): Qr<DTypeOf<A>> {
  return run(qrSteps(a, options, false));
}

/** {@link qr}, on another thread. */
qr.async = <A extends MatrixLike>(a: A, options?: QrOptions & AsyncOptions): Promise<Qr<DTypeOf<A>>> =>
  inBackground(options, (rest) => qrSteps(a, rest, true));
