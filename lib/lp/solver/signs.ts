import { entriesByColumn, type Sparse } from '../sparse.js';

const MOST_STARTS = 64;
const MOST_SWEEPS = 50;
/** Large matrices get fewer starts: starts × nonzeros stays below this. */
const BUDGET = 2 ** 20;

const sum = (x: Float64Array): number => x.reduce((total, entry) => total + Math.abs(entry), 0);

/** A sign vector x with a large ‖Ax‖₁, by local search from several starts. Any x would give a true bound. */
export function goodSigns(a: Sparse): Int8Array {
  const largest = a.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const values = a.values.map((value) => value / largest);
  const columns = entriesByColumn(a);
  const addColumn = (r: Float64Array, j: number, factor: number) => {
    for (const k of columns[j]) r[a.i[k]] += factor * values[k];
  };
  const alongside = (r: Float64Array, j: number) =>
    columns[j].reduce((dot, k) => dot + values[k] * r[a.i[k]], 0) < 0 ? -1 : 1;

  /** Chooses each sign in turn, from column `first` on, and sums Ax in r. */
  const assign = (r: Float64Array, signOf: (j: number) => number, first = 0) => {
    const x = new Int8Array(a.cols);
    for (let k = 0; k < a.cols; k++) {
      const j = (first + k) % a.cols;
      x[j] = signOf(j);
      addColumn(r, j, x[j]);
    }
    return x;
  };

  /** x = sign(Aᵀ sign(Aeⱼ)) for the heaviest column j, which makes ‖Ax‖₁ at least that column's sum. */
  const fromHeaviestColumn = (r: Float64Array) => {
    const sums = columns.map((column) => column.reduce((total, k) => total + Math.abs(values[k]), 0));
    const y = new Float64Array(a.rows);
    addColumn(y, sums.indexOf(sums.reduce((x, y) => Math.max(x, y))), 1);
    const signs = y.map(Math.sign);
    return assign(r, (j) => alongside(signs, j));
  };

  /** The sign that lengthens r = Ax, for each column in turn, makes ‖Ax‖₁ at least the Frobenius norm. */
  const greedy = (r: Float64Array, first: number) => assign(r, (j) => alongside(r, j), first);

  // A linear congruential generator, so that results repeat.
  let state = 1;
  const coin = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return state < 0 ? -1 : 1;
  };

  /** Flips every sign whose flip increases ‖r‖₁, and says whether there was one. */
  const sweep = (r: Float64Array, x: Int8Array) => {
    let flipped = false;
    for (const [j, column] of columns.entries()) {
      let gain = 0;
      for (const k of column) gain += Math.abs(r[a.i[k]] - 2 * x[j] * values[k]) - Math.abs(r[a.i[k]]);
      if (gain <= 1e-14) continue;
      x[j] = -x[j];
      addColumn(r, j, 2 * x[j]);
      flipped = true;
    }
    return flipped;
  };

  const starts = Math.max(3, Math.min(MOST_STARTS, Math.floor(BUDGET / values.length)));
  let best = { x: new Int8Array(a.cols), norm: -1 };
  for (let start = 0; start < starts; start++) {
    const r = new Float64Array(a.rows);
    const first = Math.floor((start * a.cols) / starts);
    const x = start === 0 ? fromHeaviestColumn(r) : start % 2 ? greedy(r, first) : assign(r, coin);
    for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) if (!sweep(r, x)) break;
    if (sum(r) > best.norm) best = { x, norm: sum(r) };
  }
  return best.x;
}
