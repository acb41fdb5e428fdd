// A polynomial fit whose digits are true of the data. Rounding the powers to doubles would change the problem, by more
// than all the digits of a fit of high degree to years.
import { DOUBLED_ROUNDOFF, type Doubled, doubled, innerProduct, minus } from '../../linalg/arithmetic/doubled.js';
import { timesPowerOfTwo } from '../../linalg/arithmetic/scaling.js';
import { largestOf } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { Basis, type Normalised, normalised } from './basis.js';
import type { Design } from './design.js';
import { definiteSolver, gramMatrix } from './normal-equations.js';

export interface PolynomialFit {
  readonly x: Float64Array;
  /** Bounds max|x − x*| / max|x*|, where x* is the exact fit with exact powers. */
  readonly errorBound: number;
  readonly residualNorm: number;
  /** Given where there are more observations than coefficients. */
  readonly standardErrors: Float64Array | undefined;
}

const EPS = epsOf('float64');
/** Beside a column of at least this length, what underflows is far below the rounding errors. */
const LEAST_LENGTH = 2 ** -300;

/** The fit of real data, unless its columns are dependent as far as doubled precision can tell. */
export function polynomialFit(
  { matrix, powers }: Design,
  response: ArrayLike<number>,
  weights?: Float64Array,
): PolynomialFit | undefined {
  const { rows, data } = matrix;
  const observed = new Int32Array(rows).map((_, i) => i).filter((i) => !weights || weights[i] > 0);
  if (observed.length < powers.length) return undefined;
  const pick = (values: ArrayLike<number>, from = 0): Float64Array =>
    new Float64Array(observed.length).map((_, k) => values[from + observed[k]]);
  const y = normalised(pick(response));
  const w = normalised(weights ? pick(weights) : new Float64Array(rows).fill(1));
  const total = w.values.reduce((sum, weight) => sum + weight, 0);
  const mean = (u: Float64Array): number => u.reduce((sum, value, i) => sum + value * w.values[i], 0) / total;

  // Data that crowds towards zero, as 1, 10, 100 does, is better off with no shift.
  let best: PolynomialFit | undefined;
  for (const centreOf of [mean, () => 0]) {
    const fit = fitIn(new Basis(powers, (j) => pick(data, j * rows), centreOf), powers.length, y, w);
    if (fit && !(best && best.errorBound <= fit.errorBound)) best = fit;
    if (best && best.errorBound <= 8 * EPS) break;
  }
  return best;
}

/**
 * The computed z solves (G + ΔG)·z = g + Δg, with |ΔG| ≤ γ·d·dᵀ and |Δg| ≤ γ·d·‖y‖, where d holds the lengths of the
 * columns (Higham, Accuracy and Stability of Numerical Algorithms, sections 10.1 and 20.4). A coefficient x = tᵀ·z is
 * therefore off by at most γ·(‖y‖ + dᵀ·|z|)·dᵀ·|G⁻¹·t|.
 */
function fitIn(basis: Basis, n: number, y: Normalised, w: Normalised): PolynomialFit | undefined {
  const m = y.values.length;
  const gram = gramMatrix(n + 1, w.values, (i) => [...basis.row(i), doubled(y.values[i])]);
  const d = gram.map((row, r) => Math.sqrt(row[r].hi));
  const g = gram.pop() as Doubled[];
  const solve = definiteSolver(gram);
  if (!solve || d.some((length, r) => length < LEAST_LENGTH && (r < n || largestOf(y.values) > 0))) return undefined;

  // The sums over the rows, the powers, and the factorization with its two substitutions.
  const gamma = DOUBLED_ROUNDOFF * (m + 2 * n + (3 * n + 4));
  const weighed = (v: readonly Doubled[]): number => v.reduce((sum, { hi }, r) => sum + Math.abs(hi) * d[r], 0);
  const unit = (r: number): Doubled[] => gram.map((_, c) => doubled(Number(c === r)));
  // Below a quarter G is surely regular, and what is computed of G⁻¹ is right within the factor 2 that is allowed below.
  if (!(gamma * gram.reduce((sum, _, r) => sum + d[r] * weighed(solve(unit(r))), 0) <= 1 / 4)) return undefined;

  const z = solve(g);
  const noise = gamma * (d[n] + weighed(z));
  const residuals = y.values.map(
    (value, i) => Math.sqrt(w.values[i]) * minus(doubled(value), innerProduct(basis.row(i), z)).hi,
  );
  const length = Math.sqrt(residuals.reduce((sum, r) => sum + r * r, 0));
  const residual = length <= noise ? 0 : length;

  const [x, errors, spreads] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  basis.toPowers().forEach((t, j) => {
    const v = solve(t);
    const value = innerProduct(t, z).hi;
    const error = 2 * noise * weighed(v) + gamma * t.reduce((sum, { hi }, r) => sum + Math.abs(hi * z[r].hi), 0);
    const unscaled = (scaled: number): number => timesPowerOfTwo(scaled, y.exponent - basis.exponentOf(j));
    // What the data cannot tell from zero in 30 digits is zero.
    const isZero = Math.abs(value) <= error && error <= EPS ** 1.5 * d[n];
    x[j] = isZero ? 0 : unscaled(value);
    errors[j] = unscaled(isZero ? 2 * error : error) + EPS * Math.abs(x[j]) + (value === 0 ? 0 : 2 * Number.MIN_VALUE);
    spreads[j] = unscaled(residual * Math.sqrt(innerProduct(t, v).hi / (m - n)));
  });
  if (![...x, ...errors].every(Number.isFinite)) return undefined;
  const [size, error] = [largestOf(x), largestOf(errors)];
  return {
    x,
    errorBound: error === 0 ? 0 : error / Math.max(0, size - error),
    residualNorm: timesPowerOfTwo(
      residual * Math.sqrt(timesPowerOfTwo(1, w.exponent & 1)),
      y.exponent + (w.exponent >> 1),
    ),
    standardErrors: m > n ? spreads : undefined,
  };
}
