// Iterative refinement for linear programs, after Gleixner, Steffy and Wolter (2016): the error of a solution, found
// exactly and magnified, solves a program with the same matrix.
import { add, approximate, type Dyadics, exact, multiply } from '../proof/exact.js';
import { type Sparse, transpose } from '../sparse.js';
import type { Simplex, Task } from './simplex.js';

export interface Iterate {
  primal: Dyadics;
  dual: Dyadics;
  /** The number of bits by which the last correction was magnified. */
  zoom: number;
}

/** Residuals are rounded to doubles before they are magnified, and must not underflow. */
const MOST_BITS = 950;
/** How many rounds may fail to gain half of the bits that they could. */
const POOR_ROUNDS = 8;
const MOST_BITS_A_ROUND = 25;
/** Magnified costs and bounds beyond this only need to keep a variable where it is, or to be out of its way. */
const FAR = 1e12;

function magnified({ cost, rhs, lower, upper, cutoff }: Task, factor: number): Task {
  const magnify = (values: Float64Array) => values.map((x) => Math.max(-FAR, Math.min(FAR, x * factor)));
  return { cost: magnify(cost), rhs: magnify(rhs), lower: magnify(lower), upper: magnify(upper), cutoff };
}

/** The task whose solution is the error of (primal, dual). */
function residualTask(matrix: Sparse, entries: Dyadics, task: Task, { primal, dual }: Iterate): Task {
  const minusProduct = (from: Float64Array, m: Sparse, { ints, exponent }: Dyadics) =>
    approximate(
      add(exact(from), { ints: multiply(m, entries.ints, ints), exponent: entries.exponent + exponent }, -1n),
    );
  const shifted = (bounds: Float64Array) =>
    approximate(add(exact(bounds), primal, -1n)).map((room, k) => (Number.isFinite(bounds[k]) ? room : bounds[k]));
  return {
    cost: minusProduct(task.cost, transpose(matrix), dual),
    rhs: minusProduct(task.rhs, matrix, primal),
    lower: shifted(task.lower),
    upper: shifted(task.upper),
    cutoff: Infinity,
  };
}

/** How far the origin is from being feasible and optimal. */
function violation({ cost, rhs, lower, upper }: Task): number {
  const slackness = cost.map((d, k) => Math.abs(d) * Math.min(1, d > 0 ? -lower[k] : upper[k]));
  const ofColumns = slackness.reduce((most, gap, k) => Math.max(most, gap, lower[k], -upper[k]), 0);
  return rhs.reduce((most, r) => Math.max(most, Math.abs(r)), ofColumns);
}

/** Ever better solutions of the task, for as long as the caller wants them and the solver gives them. */
export function* refine(matrix: Sparse, simplex: Simplex, task: Task): Generator<Iterate> {
  const first = simplex.solve(task);
  if (!first) return;
  let iterate: Iterate = { primal: exact(first.primal), dual: exact(first.dual), zoom: 0 };
  yield iterate;

  const entries = exact(matrix.values);
  for (let poor = 0, best = 0; poor < POOR_ROUNDS && best < MOST_BITS; ) {
    const residual = residualTask(matrix, entries, task, iterate);
    const error = violation(residual);
    if (!(error > 0)) return;
    const zoom = Math.max(0, Math.min(iterate.zoom + MOST_BITS_A_ROUND, Math.floor(-Math.log2(error))));
    if (zoom < best + MOST_BITS_A_ROUND / 2) poor++;
    best = Math.max(best, zoom);
    const step = simplex.solve(magnified(residual, 2 ** zoom));
    if (!step) return;
    const corrected = (x: Dyadics, by: Float64Array) => {
      const { ints, exponent } = exact(by);
      return add(x, { ints, exponent: exponent - zoom });
    };
    iterate = { primal: corrected(iterate.primal, step.primal), dual: corrected(iterate.dual, step.dual), zoom };
    yield iterate;
  }
}
