import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { type Dense, dense } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { denseOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { timesPowerOfTwo } from '../arithmetic/scaling.js';
import { admitAndFactor, type Factored } from './factors/admit.js';
import type { Factors } from './factors/factor.js';
import { type FactorSolve, factorization, lazy, orderAfter } from './factors/object.js';
import { partOf } from './factors/parts.js';

const syconv = family('syconv');

/** A with its rows and columns in the order `p` is `l`·`d`·`l`ᴴ, or `l`·`d`·`l`ᵀ if A is complex symmetric. */
export interface Ldl<D extends DType = DType> {
  /** Lower triangular with a unit diagonal. */
  readonly l: Matrix<D>;
  /** Block diagonal, with blocks of order 1 and 2. */
  readonly d: Matrix<D>;
  readonly p: Int32Array;
  /** Solves A·x = b, as the function `solve` does. */
  readonly solve: FactorSolve<D>;
}

/** LAPACK marks both rows of a 2×2 block with the negated partner of the second. The first is not exchanged. */
function partnersOf(pivots: Int32Array): Int32Array {
  const partners = pivots.map(Math.abs);
  for (let k = 0; k < pivots.length; k += pivots[k] < 0 ? 2 : 1) if (pivots[k] < 0) partners[k] = k + 1;
  return partners;
}

function* lowerFactor({ f, pivots }: Factors): Steps<Dense> {
  const l = yield* partOf(f, 'unitLower');
  yield* syconv(f.dtype, { uplo: 'L', way: 'C', n: f.rows, a: l.data, ipiv: pivots });
  return l;
}

function blockDiagonal({ factors: { f, pivots, hermitian }, exponent }: Factored): Dense & { finite: boolean } {
  const { rows: n, dtype } = f;
  const width = widthOf(dtype);
  const d = { ...dense(dtype, n, n), finite: true };
  const copy = (from: number, to: number, imaginarySign: number): void => {
    for (let part = 0; part < width; part++) {
      d.data[to * width + part] = timesPowerOfTwo(f.data[from * width + part], -exponent) * imaginarySign ** part + 0;
      d.finite &&= Number.isFinite(d.data[to * width + part]);
    }
  };
  for (let k = 0; k < n; k++) copy(k * (n + 1), k * (n + 1), 1);
  for (let k = 0; k < n; k += pivots[k] < 0 ? 2 : 1) {
    if (pivots[k] > 0) continue;
    const below = k * (n + 1) + 1;
    copy(below, below, 1);
    copy(below, below + n - 1, hermitian ? -1 : 1);
  }
  return d;
}

function* ldlSteps<D extends DType>(input: unknown, options?: object): Steps<Ldl<D>> {
  checkOptions('ldl', options, []);
  const a = denseOf(input, 'A');
  const n = orderOf(a, 'A');
  const factored = yield* admitAndFactor(a, 'ldl');
  const l = lazy<D>('ldl', () => run(lowerFactor(factored.factors)));
  const d = lazy<D>('ldl', () => blockDiagonal(factored));
  return factorization(factored, {
    get l() {
      return l();
    },
    get d() {
      return d();
    },
    p: orderAfter(n, partnersOf(factored.factors.pivots)),
  });
}

/** The Bunch–Kaufman factorization of a symmetric or Hermitian matrix, which may be indefinite or singular. */
export function ldl<A extends MatrixLike>(a: A, options?: NoOptions): Ldl<DTypeOf<A>> {
  return run(ldlSteps(a, options));
}

/** {@link ldl}, on another thread. */
ldl.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Ldl<DTypeOf<A>>> =>
  inBackground(options, (rest) => ldlSteps(a, rest));
