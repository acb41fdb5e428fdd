// The course of `lstsq`: the singular values, the rank, and the method that suits it.
import type { FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { copyOf, type Dense, dense, largestOf, withDType, writable } from '../../../matrix/dense.js';
import { createData, epsOf, isSingle, promote, realOf } from '../../../matrix/dtype.js';
import { toMatrix } from '../../../matrix/output.js';
import { inRange, timesPowerOfTwo } from '../../arithmetic/scaling.js';
import { rankAt } from '../../spectral/numerical-rank.js';
import { singularFactors } from '../../spectral/svd.js';
import { partOf } from '../factors/parts.js';
import type { Solution } from '../solve/result.js';
import { settingsOf, solveSteps } from '../solve/steps.js';
import {
  type Bounded,
  factorTall,
  judge,
  residualNorms,
  type ScaledColumns,
  scaleColumns,
  solveFullRank,
} from './full-rank.js';
import { byBasis, byTruncation } from './minimum-norm.js';

export interface Rule {
  tolerance: number;
  /** Whether the tolerance applies to the matrix with scaled columns. */
  scaled: boolean;
}

export interface Fit {
  x: Dense;
  rank: number;
  residuals: FloatArray;
  singularValues: FloatArray;
  /** Given at full column rank. */
  errorBound?: number;
}

const leastOf = (exponents: Int32Array): number => exponents.reduce((p, q) => Math.min(p, q));

/** Undoes the scaling of the columns but for the common factor 2^`leastOf(exponents)`, which keeps them in range. */
function unscaled(a: Dense, exponents: Int32Array): Steps<Dense> {
  const least = leastOf(exponents);
  return partOf(a, 'all', { exponents: exponents.map((e) => least - e) });
}

function* singularValuesOf(a: Dense): Steps<FloatArray> {
  return (yield* singularFactors(a, 'none')).s;
}

function* fitEmpty({ rows: m, cols: n, dtype }: Dense, b: Dense): Steps<Fit> {
  const residuals =
    m === 0
      ? createData(realOf(dtype), b.cols)
      : yield* residualNorms(yield* scaleColumns(dense(dtype, m, 1), false), b, dense(dtype, 1, b.cols));
  const singularValues = createData(realOf(dtype), 0);
  return { x: dense(dtype, n, b.cols), rank: 0, residuals, singularValues, ...(n === 0 && { errorBound: 0 }) };
}

/** `solve` scales the rows too, and can weigh the columns by x: it may do better with a square matrix. */
function* betterOf(first: Bounded, a: Dense, b: Dense): Steps<Bounded> {
  if (a.rows !== a.cols || first.errorBound <= 16 * epsOf(a.dtype)) return first;
  try {
    const second = (yield* solveSteps(toMatrix(a), toMatrix(b), settingsOf({ accuracy: 'extra' }))) as Solution<Dense>;
    return second.errorBound < first.errorBound ? second : first;
  } catch (error) {
    if (error instanceof LapackError && error.code === 'ERR_SINGULAR') return first;
    throw error;
  }
}

/**
 * The default tolerance grows with the rows, for the errors of the factorization and not for those of the data. In
 * single precision it would drop what the data plainly tell apart, so beyond this one the work is done in double.
 */
const MOST_IN_SINGLE = 2 ** -13;

function* fitInDouble(a: Dense, b: Dense, scaled: ScaledColumns): Steps<Fit> {
  const wider = promote(a.dtype, 'float64');
  const found = yield* leastSquares(withDType(a, wider), withDType(b, wider), {
    tolerance: MOST_IN_SINGLE,
    scaled: true,
  });
  const { rank, errorBound: bound } = found;
  const x = inRange(copyOf(found.x, a.dtype), 'lstsq');
  const residuals = yield* residualNorms(scaled, b, x);
  const rounded = { x, rank, residuals, singularValues: Float32Array.from(found.singularValues) };
  return bound === undefined ? rounded : { ...rounded, errorBound: bound + (1 + bound) * roundingOf(found.x) };
}

/** Bounds the relative error of rounding each column to single precision, with its underflow. */
function roundingOf({ data, cols }: Dense): number {
  const height = data.length / cols;
  const sizes = Array.from({ length: cols }, (_, k) => largestOf(data.subarray(k * height, (k + 1) * height)));
  return 2 ** -24 + 2 ** -149 / sizes.reduce((least, size) => (size > 0 ? Math.min(least, size) : least), Infinity);
}

/** Fits a private, column-major `b` of the type of A. */
export function* leastSquares(given: Dense, b: Dense, { tolerance, scaled }: Rule): Steps<Fit> {
  const { rows: m, cols: n, dtype } = given;
  const k = Math.min(m, n);
  if (k === 0) return yield* fitEmpty(given, b);
  const mayWiden = scaled && isSingle(dtype) && tolerance > MOST_IN_SINGLE;
  // Otherwise only the first step reads A, and its scaled copy serves from then on.
  const a = m <= n || mayWiden ? writable(given) : given;
  const qr = yield* factorTall(a);
  const sigma = yield* singularValuesOf(yield* unscaled(qr.r, qr.exponents));
  const scaledColumns = function* (): Steps<ScaledColumns> {
    return qr.wide ? yield* scaleColumns(a, false) : qr;
  };

  // Scaling the columns makes the condition number at most 2·√n times as large. In a wide matrix it also shows whether
  // long columns hide short ones, so that an x with small errors could still fit badly.
  const doubtful = Math.max(4 * Math.sqrt(n) * tolerance, qr.wide ? Math.sqrt(epsOf(dtype)) : 0);
  let columns: ScaledColumns | undefined;
  let deciding = sigma;
  if (scaled && rankAt(sigma, doubtful) < k) {
    columns = yield* scaledColumns();
    const least = leastOf(columns.exponents);
    const even = columns.exponents.every((e) => e <= least + 1);
    if (!even) deciding = yield* singularValuesOf(copyOf(qr.wide ? columns.s : qr.r));
  }
  const rank = rankAt(deciding, tolerance);
  if (rank < k && mayWiden) return yield* fitInDouble(a, b, qr);

  const hidden = rank > 0 && rank < n && (16 * sigma[rank - 1]) / sigma[0] < deciding[rank - 1] / deciding[0];
  let found: { x: Dense; errorBound?: number } | undefined;
  if (rank === k && !hidden) {
    const verdict = yield* judge(qr);
    if (!qr.wide && verdict.nu < Infinity) found = yield* betterOf(yield* solveFullRank(qr, verdict, b), a, b);
    else if (verdict.gain < Infinity) found = { x: (yield* solveFullRank(qr, verdict, b)).x };
  }
  if (found === undefined) {
    columns ??= yield* scaledColumns();
    const { s, exponents } = columns;
    const x = hidden
      ? yield* byBasis(columns, rank, tolerance, b)
      : yield* byTruncation(yield* unscaled(s, exponents), -leastOf(exponents), rank, b);
    found = rank === n ? { x, errorBound: Infinity } : { x };
  }
  const residuals = yield* residualNorms(qr, b, inRange(found.x, 'lstsq'));
  const exponent = -leastOf(qr.exponents);
  return { rank, residuals, singularValues: sigma.map((value) => timesPowerOfTwo(value, exponent)), ...found };
}
