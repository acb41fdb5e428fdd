import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { withDType } from '../../matrix/dense.js';
import type { DataOf, Promote } from '../../matrix/dtype.js';
import { denseOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice, invalid } from '../../matrix/options.js';
import { shapedLike } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike } from '../../matrix/types.js';
import { type RankOptions, toleranceOf } from '../spectral/numerical-rank.js';
import { rightHandSideOf } from './factors/right-hand-side.js';
import { leastSquares } from './least-squares/fit.js';
import { weightedFit } from './least-squares/weighted.js';
import { weightsOf } from './least-squares/weights.js';
import { digitsOf } from './solve/result.js';

type NormsLike<X, D extends DType> = X extends Matrix ? DataOf<D> : number;

/** The result of {@link lstsq}. */
export interface LeastSquares<X = Float64Array, D extends DType = 'float64'> {
  /** The x that makes ‖b − A·x‖₂ least, and the shortest such x if there are many. It has the form of b. */
  x: X;
  rank: number;
  /** ‖b − A·x‖₂: a number for a vector b, and for a matrix one for each column. With weights, ‖W^½·(b − A·x)‖₂. */
  residualNorm: NormsLike<X, D>;
  /** Those of A as given, or with weights of W^½·A, descending. */
  singularValues: DataOf<D>;
  /** At full column rank: bounds max|x − x*| / max|x*| in the worst column, where x* is exact for the data as stored. */
  errorBound?: number;
  /** At full column rank: ⌊−log₁₀ errorBound⌋, from 0 to 15 (7 in single precision). */
  digits?: number;
  /** With `covariance`, at full column rank and with more observations than columns: s²·(AᴴWA)⁻¹. */
  covariance?: Matrix<D>;
  /** The square roots of its diagonal. */
  standardErrors?: DataOf<D>;
}

/** The options of {@link lstsq}. */
export interface LeastSquaresOptions extends RankOptions {
  /** One number wᵢ ≥ 0 for each row, to minimise Σ wᵢ·|bᵢ − aᵢ·x|². A row of weight 0 is no observation. */
  weights?: VectorLike | undefined;
  /** Whether to add `covariance` and `standardErrors`. It needs a vector b. */
  covariance?: boolean | undefined;
}

type FitOf<A, B, D extends DType = Promote<DTypeOf<A>, DTypeOf<B>>> = LeastSquares<ShapedLike<B, D>, D>;

function* lstsqSteps<A, B>(matrix: A, rightHandSide: B, options?: LeastSquaresOptions): Steps<FitOf<A, B>> {
  const { weights, covariance, ...rest } = checkOptions('lstsq', options, ['tolerance', 'weights', 'covariance']);
  const given = denseOf(matrix, 'A');
  const b = rightHandSideOf(rightHandSide, given);
  const wantsCovariance = choice('covariance', covariance, [false, true]);
  if (wantsCovariance && !b.isVector)
    throw invalid('covariance', `needs a vector b, but b is a ${b.rows}×${b.cols} matrix`);
  const a = withDType(given, b.dtype);
  const rule = { tolerance: toleranceOf('lstsq', a, rest), scaled: rest.tolerance === undefined };
  const w = weights === undefined ? undefined : weightsOf(weights, a);
  const { x, rank, residuals, singularValues, errorBound, ...spread } = yield* w || wantsCovariance
    ? weightedFit(a, b, w, rule, wantsCovariance)
    : leastSquares(a, b, rule);
  const result = { x: shapedLike(b, x), rank, residualNorm: b.isVector ? residuals[0] : residuals, singularValues };
  const bound = errorBound === undefined ? {} : { errorBound, digits: digitsOf(errorBound, a.dtype) };
  return Object.assign(result, bound, spread) as FitOf<A, B>;
}

/**
 * Minimises ‖b − A·x‖₂, for a vector or a matrix b. At full column rank it refines x with residuals in doubled
 * precision and bounds its error; otherwise x is the shortest minimiser. Without `tolerance`, the rank is decided on
 * columns that are scaled to one length, so that their units do not matter.
 */
export function lstsq<A extends MatrixLike, B extends VectorLike | MatrixLike>(
  a: A,
  b: B,
  options?: LeastSquaresOptions,
): FitOf<A, B> {
  return run(lstsqSteps(a, b, options));
}

/** {@link lstsq}, on another thread. */
lstsq.async = <A extends MatrixLike, B extends VectorLike | MatrixLike>(
  a: A,
  b: B,
  options?: LeastSquaresOptions & AsyncOptions,
): Promise<FitOf<A, B>> => inBackground(options, (rest) => lstsqSteps(a, b, rest));
