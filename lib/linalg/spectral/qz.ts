import type { Complex, DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { finiteShaped, finiteSquare } from '../../matrix/arguments.js';
import { blockOf, setBlock } from '../../matrix/blocks.js';
import { ComplexVector } from '../../matrix/complex-vector.js';
import { type Dense, dense, largestOf, writable } from '../../matrix/dense.js';
import { type ComplexOf, complexOf, type Promote, promote, widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { extremeExponent, inRange, scale, timesPowerOfTwo } from '../arithmetic/scaling.js';
import { assertConverged } from './convergence.js';
import { quotientsOf } from './nonsymmetric/drivers.js';
import { rankTolerance } from './nonsymmetric/nonsingular.js';
import { normOf } from './norm.js';
import {
  countOf,
  type EigenvalueSort,
  endsPair,
  isInFront,
  moveToFront,
  type SchurForm,
  selectionOf,
  testOf,
} from './reordering.js';
import type { SchurOptions, SortedBy } from './schur.js';

const gges3 = family('gges3');
const tgsen = family('tgsen');

/** A = `q`·`s`·`z`ᴴ and B = `q`·`t`·`z`ᴴ. */
export interface Qz<D extends DType = DType> {
  /** Upper triangular, except that a real `s` has a 2×2 block on its diagonal for each conjugate pair. */
  s: Matrix<D>;
  /** Upper triangular. */
  t: Matrix<D>;
  /** Orthogonal or unitary, like `z`. */
  q: Matrix<D>;
  z: Matrix<D>;
  /** The eigenvalues in the order of the diagonal: Infinity where `t` has 0 there, and NaN where `s` has too. */
  values: ComplexVector<ComplexOf<D>>;
  /** With `sort`, how many eigenvalues it picked. That many columns of `q` and `z` span their deflating subspaces. */
  count?: number;
}

type PencilForm = Required<SchurForm>;

/** Replaces the private A and B by their generalized Schur form. */
export function* reduceToQz(a: Dense, b: Dense): Steps<PencilForm> {
  const { rows: n, dtype } = a;
  const { vsl, vsr, info } = yield* gges3(dtype, { jobvsl: 'V', jobvsr: 'V', sort: 'N', n, a: a.data, b: b.data });
  assertConverged(info, 'gges3');
  return { s: a, t: b, q: dense(dtype, n, n, vsl), z: dense(dtype, n, n, vsr) };
}

/** The eigenvalues, times 2^`exponent`. LAPACK also gives the diagonal blocks their standard shape. */
export function* pencilValues({ s, t, q, z }: PencilForm, exponent = 0): Steps<Complex[]> {
  const { rows: n, dtype } = s;
  const matrices = { a: s.data, b: t.data, q: q.data, z: z.data };
  const found = yield* tgsen(dtype, { ijob: 0, wantq: true, wantz: true, select: new Int32Array(n), n, ...matrices });
  // Adding 0 turns −0 into 0.
  const scaled = (part: number): number => timesPowerOfTwo(part, exponent) + 0;
  return quotientsOf(dtype, n, found).map(({ re, im }) => ({ re: scaled(re), im: scaled(im) }));
}

/**
 * Clears what is only a rounding error on T's diagonal, and beside it on S's. Otherwise an infinite eigenvalue would be
 * a huge one of either sign. An entry that no rotation has touched is exact, however small.
 */
function* clearNoise({ s, t, q, z }: PencilForm): Steps<void> {
  const [n, width] = [s.rows, widthOf(s.dtype)];
  const [noiseOfS, noiseOfT] = [yield* normOf(s, 'fro'), yield* normOf(t, 'fro')].map((x) => rankTolerance(s) * x);
  const [alpha, beta] = [s, t].map((x) => diagonalOf(x).map(modulus));
  for (let k = 0; k < n; k++) {
    if (beta[k] > noiseOfT || endsPair(s, k) || endsPair(s, k + 1)) continue;
    const mixes = ({ data }: Dense): boolean =>
      data.subarray(k * n * width, (k + 1) * n * width).filter((x) => x !== 0).length > width;
    if (!mixes(q) && !mixes(z)) continue;
    for (const { data } of alpha[k] > noiseOfS ? [t] : [s, t])
      data.fill(0, k * (n + 1) * width, (k * (n + 1) + 1) * width);
  }
}

/** Clears each diagonal block of S that is only a rounding error. */
function* clearZeros(s: Dense): Steps<void> {
  const noise = rankTolerance(s) * (yield* normOf(s, 'fro'));
  for (let k = 0, size = 0; k < s.rows; k += size) {
    size = endsPair(s, k + 1) ? 2 : 1;
    if (largestOf(blockOf(s, k, k, size, size).data) <= noise) setBlock(s, k, k, dense(s.dtype, size, size));
  }
}

function* qzSteps<D extends DType, S>(inputs: unknown[], options?: SchurOptions): Steps<SortedBy<Qz<D>, S>> {
  const { sort } = checkOptions('qz', options, ['sort']);
  const test = sort === undefined ? undefined : testOf(sort);
  const first = finiteSquare(inputs[0], 'A');
  const second = finiteShaped(inputs[1], 'B', first.rows, first.rows, 'like A');
  const dtype = promote(first.dtype, second.dtype);
  const [a, b] = [writable(first, dtype), writable(second, dtype)];
  const [ea, eb] = [a, b].map((x) => extremeExponent(x, largestOf(x.data)));
  const form = yield* reduceToQz(scale(a, -ea), scale(b, -eb));
  yield* clearNoise(form);
  let values = yield* pencilValues(form, ea - eb);
  let select = test && selectionOf(a, values, test);
  if (test && select && !isInFront(select)) {
    if (values.some(({ re }) => Number.isNaN(re))) {
      const message =
        'A − λ·B is singular for every λ, so its QZ form cannot be sorted; eig(A, { b }) finds its eigenvalues';
      throw new LapackError('ERR_SINGULAR', message, { routine: 'qz' });
    }
    try {
      yield* moveToFront(form, select);
    } catch (error) {
      if (!(error instanceof LapackError && error.code === 'ERR_NO_CONVERGENCE')) throw error;
      // Rounding may have scattered a multiple zero across the boundary, and its parts cannot be exchanged.
      yield* clearZeros(a);
      select = selectionOf(a, yield* pencilValues(form, ea - eb), test);
      yield* moveToFront(form, select);
    }
    yield* clearNoise(form);
    values = yield* pencilValues(form, ea - eb);
  }
  return {
    s: toMatrix(inRange(scale(a, ea), 'qz')),
    t: toMatrix(inRange(scale(b, eb), 'qz')),
    q: toMatrix(form.q),
    z: toMatrix(form.z),
    values: ComplexVector.from(values, { dtype: complexOf(dtype) }),
    ...(select && { count: countOf(select) }),
  } as SortedBy<Qz<D>, S>;
}

/**
 * The generalized Schur decomposition A = Q·S·Zᴴ and B = Q·T·Zᴴ, which is real for real matrices.
 *
 * @example
 * ```js
 * import { qz } from 'lapack-native';
 *
 * const { values, count } = qz([[6, 1], [0, 1]], [[2, 1], [0, 2]], { sort: 'iuc' });
 * console.log(count, values.toArray()); // 1, and the eigenvalues 0.5 and 3
 * ```
 */
export function qz<A extends MatrixLike, B extends MatrixLike, S extends EigenvalueSort | undefined>(
  a: A,
  b: B,
  options?: SchurOptions<S>,
): SortedBy<Qz<Promote<DTypeOf<A>, DTypeOf<B>>>, S> {
  return run(qzSteps<Promote<DTypeOf<A>, DTypeOf<B>>, S>([a, b], options));
}

qz.async = <A extends MatrixLike, B extends MatrixLike, S extends EigenvalueSort | undefined>(
  a: A,
  b: B,
  options?: SchurOptions<S> & AsyncOptions,
): Promise<SortedBy<Qz<Promote<DTypeOf<A>, DTypeOf<B>>>, S>> =>
  inBackground(options, (rest) => qzSteps<Promote<DTypeOf<A>, DTypeOf<B>>, S>([a, b], rest));
