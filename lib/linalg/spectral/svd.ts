import type { DType, Owned } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { describe } from '../../error.js';
import { finiteMatrix } from '../../matrix/arguments.js';
import { columnsOf, identity, isTriangular } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense, gather, writable } from '../../matrix/dense.js';
import { createData, type RealVectorOf, realOf, widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice, invalid } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { assertConverged } from './convergence.js';
import { gradedFactors, type SingularFactors } from './graded-svd.js';
import { harmlessSpread } from './grading.js';
import { ACCURACIES, provable, type SpectralAccuracy, type SpectrumAt } from './verified.js';
import { verifiedFactors } from './verified-svd.js';

// Not imported: the declarations of a user's library can spell out only the aliases that no module exports.
type Vectors = 'thin' | 'full' | 'none';

const gesdd = family('gesdd');
const gespread = family('gespread');
const gesvd = family('gesvd');
const gesvdx = family('gesvdx');
const tallsvd = family('tallsvd');

const JOBS = { thin: 'S', full: 'A', none: 'N' } as const;
/** Bisection and inverse iteration find one triplet in the time in which divide and conquer finds this many. */
const COST_OF_BISECTION = 16;
/** The addon declines a matrix with fewer entries, which is thus spared the call. */
const LEAST_FOR_CHOLESKY_QR = 2048;

/** The options of {@link svd}. */
export interface SvdOptions<V extends Vectors = Vectors, C extends SpectralAccuracy = SpectralAccuracy> {
  /** 'thin' (the default) gives min(m, n) vectors on each side, 'full' square U and Vᴴ, and 'none' only `s`. */
  vectors?: V | undefined;
  /** How many of the largest singular values, with their vectors, to compute; by default, all. */
  count?: number | undefined;
  /**
   * 'auto', the default, keeps the small values of a badly scaled matrix; 'fast' takes no such care; 'verified'
   * refines the values and proves `errorBounds`.
   */
  accuracy?: C | undefined;
}

/** A = `u`·diag(`s`)·`vt`. */
export interface Svd<D extends DType = DType, V extends Vectors = 'thin'> {
  /** The left singular vectors, in columns. */
  u: V extends 'none' ? undefined : Matrix<D>;
  /** The singular values, descending. */
  s: RealVectorOf<D>;
  /** Vᴴ: the conjugates of the right singular vectors, in rows. */
  vt: V extends 'none' ? undefined : Matrix<D>;
  /** Under 'verified', the k-th exact singular value is proved to lie within `errorBounds[k]` of `s[k]`. */
  errorBounds?: Owned<Float64Array>;
}

/** The SVD of a private, finite, column-major A, which it destroys. */
export function* singularFactors(a: Dense, vectors: Vectors): Steps<SingularFactors> {
  const { rows: m, cols: n, dtype } = a;
  const k = Math.min(m, n);
  const s = createData(realOf(dtype), k);
  if (k === 0 && vectors === 'full') return { u: identity(dtype, m), s, vt: identity(dtype, n) };
  const [left, right] = { thin: [k, k], full: [m, n], none: [0, 0] }[vectors];
  const [u, vt] = [dense(dtype, m, left), dense(dtype, right, n)];
  if (k === 0) return { u, s, vt };
  const job = JOBS[vectors];
  const args = { m, n, s, u: u.data, vt: vt.data };
  if (m !== n && m * n >= LEAST_FOR_CHOLESKY_QR && vectors !== 'full') {
    const { info } = yield* tallsvd(dtype, { order: 'C', vectors: vectors === 'thin', a: a.data, ...args });
    if (info === 0) return { u, s, vt };
  }
  // Divide and conquer is the faster, but fails on some matrices that the QR iteration handles.
  if ((yield* gesdd(dtype, { jobz: job, a: copyOf(a).data, ...args })).info !== 0) {
    assertConverged((yield* gesvd(dtype, { jobu: job, jobvt: job, a: a.data, ...args })).info, 'gesvd');
  }
  return { u, s, vt };
}

function leading({ u, s, vt }: SingularFactors, count: number): SingularFactors {
  if (u.cols === 0) return { u, s: s.slice(0, count), vt };
  const rows = { data: vt.data, width: widthOf(vt.dtype), offset: 0, rowStride: 1, colStride: vt.rows };
  return { u: columnsOf(u, 0, count), s: s.slice(0, count), vt: gather(rows, dense(vt.dtype, count, vt.cols)) };
}

/** As {@link singularFactors}, but only the `count` largest triplets if that is given. */
function* driverFactors(a: Dense, vectors: Vectors, count: number | undefined): Steps<SingularFactors> {
  const { rows: m, cols: n, dtype } = a;
  if (count === 0) return { u: dense(dtype, m, 0), s: createData(realOf(dtype), 0), vt: dense(dtype, 0, n) };
  if (count !== undefined && vectors === 'thin' && COST_OF_BISECTION * count <= Math.min(m, n)) {
    const [u, vt] = [dense(dtype, m, count), dense(dtype, count, n)];
    const args = { jobu: 'V', jobvt: 'V', range: 'I', il: 1, iu: count, m, n, u: u.data, vt: vt.data } as const;
    const { s, info } = yield* gesvdx(dtype, { ...args, a: copyOf(a).data });
    if (info === 0) return { u, s: s.slice(0, count), vt };
  }
  const all = yield* singularFactors(a, vectors);
  return count === undefined ? all : leading(all, count);
}

/** As {@link singularFactors}, but the small singular values of a badly scaled A keep their digits. */
export function* checkedFactors(a: Dense, vectors: Vectors, count?: number): Steps<SingularFactors> {
  const { rows: m, cols: n, dtype } = a;
  const k = Math.min(m, n);
  if ((count ?? k) < 2) return yield* driverFactors(a, vectors, count);
  const spread = harmlessSpread(k);
  const { rows, cols } = yield* gespread(dtype, { m, n, a: a.data });
  // Without vectors, the driver's values of a diagonal matrix are exact. Jacobi's scaling would round them.
  const isDiagonal = (): boolean => m === n && isTriangular(a, 'upper') && isTriangular(a, 'lower');
  if (rows * cols <= spread || (vectors === 'none' && isDiagonal())) return yield* driverFactors(a, vectors, count);
  // The singular values that are wanted need not be small, if they are few or the small lines are spare ones.
  if (count !== undefined || !((m >= n && cols > spread) || (m <= n && rows > spread))) {
    const factors = yield* driverFactors(copyOf(a), vectors, count);
    if (factors.s[(count ?? k) - 1] >= factors.s[0] / spread) return factors;
  }
  const all = yield* gradedFactors(a, vectors);
  return count === undefined ? all : leading(all, count);
}

function countOf(count: unknown, { rows, cols }: Dense, vectors: Vectors): number | undefined {
  if (count === undefined) return undefined;
  if (vectors === 'full') throw invalid('count', "cannot go with vectors: 'full', which gives every vector");
  const most = Math.min(rows, cols);
  if (Number.isInteger(count) && (count as number) >= 0 && (count as number) <= most) return count as number;
  throw invalid(
    'count',
    `must be an integer from 0 to ${most} for a ${rows}×${cols} matrix, but got ${describe(count)}`,
  );
}

export function* svdSteps<D extends DType, V extends Vectors, C extends SpectralAccuracy>(
  input: unknown,
  options?: SvdOptions,
): Steps<SpectrumAt<Svd<D, V>, C>> {
  const given = checkOptions('svd', options, ['vectors', 'count', 'accuracy']);
  const vectors = choice('vectors', given.vectors, ['thin', 'full', 'none']);
  const accuracy = choice('accuracy', given.accuracy, ACCURACIES);
  const a = writable(accuracy === 'verified' ? provable(input) : finiteMatrix(input, 'A'));
  const count = countOf(given.count, a, vectors);
  const result = ({ u, s, vt }: SingularFactors): SpectrumAt<Svd<D, V>, C> =>
    (vectors === 'none' ? { u: undefined, s, vt: undefined } : { u: toMatrix(u), s, vt: toMatrix(vt) }) as SpectrumAt<
      Svd<D, V>,
      C
    >;
  if (accuracy !== 'verified')
    return result(yield* (accuracy === 'fast' ? driverFactors : checkedFactors)(a, vectors, count));
  const all = yield* verifiedFactors(a, (copy) => checkedFactors(copy, vectors === 'full' ? 'full' : 'thin'));
  return { ...result(count === undefined ? all : leading(all, count)), errorBounds: all.errorBounds.slice(0, count) };
}

/**
 * The singular value decomposition.
 *
 * @example
 * ```js
 * import { matmul, Matrix, svd } from 'lapack-native';
 *
 * const { u, s, vt } = svd([[3, 0], [0, -4], [0, 0]]);
 * console.log(s); // [4, 3]
 * console.log(matmul(matmul(u, Matrix.diagonal(s)), vt)); // the matrix again
 * ```
 */
export function svd<A extends MatrixLike, V extends Vectors = 'thin', C extends SpectralAccuracy = SpectralAccuracy>(
  a: A,
  options?: SvdOptions<V, C>,
): SpectrumAt<Svd<DTypeOf<A>, V>, C> {
  return run(svdSteps(a, options));
}

svd.async = <A extends MatrixLike, V extends Vectors = 'thin', C extends SpectralAccuracy = SpectralAccuracy>(
  a: A,
  options?: SvdOptions<V, C> & AsyncOptions,
): Promise<SpectrumAt<Svd<DTypeOf<A>, V>, C>> => inBackground(options, (rest) => svdSteps(a, rest));
