// Dense problems of any order, and checks of their results.
import * as la from 'lapack-native';
import { seeded } from '../../test/support/random.js';
import type { Side } from '../harness/bench.js';

type Vector = la.Complex[];

/** A·x in plain JavaScript, so that no check rests on the code that it checks. */
function apply(a: la.Matrix, x: Vector): Vector {
  const y = Array.from({ length: a.rows }, () => ({ re: 0, im: 0 }));
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) {
      const entry = a.get(i, j);
      const { re, im } = typeof entry === 'number' ? { re: entry, im: 0 } : entry;
      y[i].re += re * x[j].re - im * x[j].im;
      y[i].im += re * x[j].im + im * x[j].re;
    }
  }
  return y;
}

/** Whether two sums of products of matrices do the same to a random vector. */
export function agree(left: la.Matrix[][], right: la.Matrix[][]): boolean {
  const random = seeded(9);
  const x = Array.from({ length: left[0][left[0].length - 1].cols }, () => ({ re: random() - 0.5, im: 0 }));
  const [y, z] = [left, right].map((terms) =>
    terms
      .map((factors) => factors.reduceRight((v, a) => apply(a, v), x).flatMap(({ re, im }) => [re, im]))
      .reduce((sum, term) => sum.map((value, k) => value + term[k])),
  );
  return Math.hypot(...y.map((value, k) => value - z[k])) <= 1e-8 * Math.hypot(...z);
}

export const near = (x: number, y: number): boolean => Math.abs(x - y) <= 1e-8 * Math.abs(y);

export function problems(n: number) {
  const random = seeded(n);
  const build = (rows: number, entry: (i: number, j: number) => number): la.Matrix<'float64'> =>
    la.Matrix.wrap(
      Float64Array.from({ length: rows * n }, (_, k) => entry(k % rows, Math.floor(k / rows))),
      rows,
      n,
    );
  // The eigenvalues of `a` fill the unit disc, and those of `shifted` a disc around 2.
  const general = (rows = n) => build(rows, () => (random() - 0.5) * Math.sqrt(12 / n));
  const [a, b, wide] = [general(), general(), general(Math.max(1, n - 10))];
  const shifted = build(n, (i, j) => a.get(i, j) + (i === j ? 2 : 0));
  const h = build(n, (i, j) => a.get(i, j) + a.get(j, i));
  const spd = build(n, (i, j) => b.get(i, j) + b.get(j, i) + (i === j ? 4 : 0));
  const unit = build(n, (i, j) => a.get(i, j) / 2 + (i === j ? 1 : 0));
  return { a, b, wide, shifted, h, spd, unit };
}

export const side = <T>(run: () => T, check: (result: T) => boolean): Side<unknown> =>
  ({ run, check }) as Side<unknown>;
