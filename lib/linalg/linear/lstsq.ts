import type { DType, FloatArray } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { dense, isColumnMajor, withDType, writable } from '../../matrix/dense.js';
import type { Promote, RealVectorOf } from '../../matrix/dtype.js';
import { denseOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice, invalid } from '../../matrix/options.js';
import { shapedLike, toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike } from '../../matrix/types.js';
import { inRange } from '../arithmetic/scaling.js';
import { checkTolerance, type RankOptions } from '../spectral/numerical-rank.js';
import { rightHandSideOf } from './factors/right-hand-side.js';
import { enclosureOf, fitOf, hasCovariance, type Problem } from './least-squares/native.js';
import { weightsOf } from './least-squares/weights.js';
import { digitsOf } from './solve/result.js';

type NormsLike<X, D extends DType> = X extends Matrix ? RealVectorOf<D> : number;
type Level = 'auto' | 'extra' | 'verified';

/** The options of {@link lstsq}. */
export interface LeastSquaresOptions<L extends Level = Level> extends RankOptions {
  /** One number wᵢ ≥ 0 for each row, to minimise Σ wᵢ·|bᵢ − aᵢ·x|². A row of weight 0 is no observation. */
  weights?: VectorLike | undefined;
  /** Whether to add `covariance` and `standardErrors`. It needs a vector b. */
  covariance?: boolean | undefined;
  /**
   * `'auto'`, the default, and `'extra'` refine x to its last digit. `'verified'` proves that A has full column rank and
   * encloses the exact solution, or throws ERR_NOT_VERIFIED.
   */
  accuracy?: L | undefined;
}

/** The result of {@link lstsq}. */
export interface LeastSquares<X = Float64Array, D extends DType = 'float64'> {
  /** The x that makes ‖b − A·x‖₂ least, and the shortest such x if there are many. It has the form of b. */
  x: X;
  rank: number;
  /** ‖b − A·x‖₂, or with weights ‖W^½·(b − A·x)‖₂: a number for a vector b, and for a matrix one for each column. */
  residualNorm: NormsLike<X, D>;
  /** Those of A as given, or with weights of W^½·A, descending. */
  singularValues: RealVectorOf<D>;
  /** At full column rank: bounds max|x − x*| / max|x*| in the worst column, where x* is exact for the data as stored. */
  errorBound?: number;
  /** At full column rank: ⌊−log₁₀ errorBound⌋, from 0 to 15 (7 in single precision). */
  digits?: number;
  /** With `covariance`, at full column rank and with more observations than columns: s²·(AᴴWA)⁻¹. */
  covariance?: Matrix<D>;
  /** The square roots of its diagonal. */
  standardErrors?: RealVectorOf<D>;
}

/** The result under `accuracy: 'verified'`, whose `errorBound` is proved. */
export interface VerifiedLeastSquares<X = Float64Array, D extends DType = 'float64'> extends LeastSquares<X, D> {
  errorBound: number;
  digits: number;
  /** At most the exact solution, entry by entry: in the real and the imaginary part if it is complex. */
  lower: X;
  /** At least the exact solution, in the same way. */
  upper: X;
}

type FitOf<A, B, L extends Level, D extends DType = Promote<DTypeOf<A>, DTypeOf<B>>> = L extends 'verified'
  ? VerifiedLeastSquares<ShapedLike<B, D>, D>
  : LeastSquares<ShapedLike<B, D>, D>;

function* lstsqSteps<R>(matrix: unknown, rightHandSide: unknown, options?: LeastSquaresOptions): Steps<R> {
  const checked = checkOptions('lstsq', options, ['tolerance', 'weights', 'covariance', 'accuracy']);
  const verified = choice('accuracy', checked.accuracy, ['auto', 'extra', 'verified']) === 'verified';
  const spread = choice('covariance', checked.covariance, [false, true]);
  const tolerance = checkTolerance(checked.tolerance) ?? -1;
  const given = denseOf(matrix, 'A');
  const b = rightHandSideOf(rightHandSide, given);
  if (spread && !b.isVector) throw invalid('covariance', `needs a vector b, but b is a ${b.rows}×${b.cols} matrix`);
  const w = checked.weights === undefined ? undefined : weightsOf(checked.weights, given);
  const { dtype, cols: nrhs } = b;
  // A proof is a second call, by which time the caller may have changed A.
  const a = (verified ? writable : withDType)(given, dtype);
  const { rows: m, cols: n } = a;
  const order = isColumnMajor(a) ? 'C' : 'R';
  const problem: Problem = { order, m, n, nrhs, weighted: !!w, a: a.data, b: b.data, w, spread, tolerance };

  const fit = yield* fitOf(dtype, problem, a.borrowed);
  inRange(dense(dtype, n, nrhs, fit.x), 'lstsq');
  const enclosure = verified ? yield* enclosureOf(dtype, problem, fit) : undefined;
  const { x, norms, bound } = enclosure ?? fit;
  const shaped = (data: FloatArray): unknown => shapedLike(b, dense(dtype, n, nrhs, data));
  const residualNorm = b.isVector ? norms[0] : norms;
  const result: Record<string, unknown> = { x: shaped(x), rank: fit.rank, residualNorm, singularValues: fit.sigma };
  if (fit.rank === n) [result.errorBound, result.digits] = [bound, digitsOf(bound, dtype)];
  if (enclosure) [result.lower, result.upper] = [shaped(enclosure.lower), shaped(enclosure.upper)];
  if (hasCovariance(fit)) {
    result.covariance = toMatrix(inRange(dense(dtype, n, n, fit.covariance), 'lstsq with covariance'));
    result.standardErrors = fit.errors;
  }
  return result as R;
}

/**
 * Minimises ‖b − A·x‖₂, for a vector or a matrix b. At full column rank it refines x to its last digit and bounds its
 * error; otherwise x is the shortest minimiser. Without `tolerance`, neither the units of the columns nor the weights of
 * the rows decide the rank.
 *
 * @example
 * ```js
 * import { lstsq } from 'lapack-native';
 *
 * const design = [0, 1, 2, 3].map((t) => [1, t]);
 * const { x, residualNorm } = lstsq(design, [1.1, 2.9, 5.2, 6.8]);
 * console.log(x, residualNorm); // the line 1.09 + 1.94·t, and 0.286
 * ```
 */
export function lstsq<A extends MatrixLike, B extends VectorLike | MatrixLike, L extends Level = 'auto'>(
  a: A,
  b: B,
  options?: LeastSquaresOptions<L>,
): FitOf<A, B, L> {
  return run(lstsqSteps(a, b, options));
}

/** {@link lstsq}, on another thread. */
lstsq.async = <A extends MatrixLike, B extends VectorLike | MatrixLike, L extends Level = 'auto'>(
  a: A,
  b: B,
  options?: LeastSquaresOptions<L> & AsyncOptions,
): Promise<FitOf<A, B, L>> => inBackground(options, (rest) => lstsqSteps(a, b, rest));
