// Seeded least-squares problems of a chosen condition, residual and scaling.
import { type Dense, diag, identity, multiply, randomMatrices } from './dense.js';
import type { Precision } from './precisions.js';

export interface Recipe {
  m: number;
  n: number;
  /** The 2-norm condition number before scaling and rounding. */
  condition: number;
  /** The length of the part of b outside the range, against that of the part within it. */
  residual: number;
  /** The columns of a tall matrix, or the rows of a wide one, are multiplied by up to this power of ten, either way. */
  scaling: number;
}

export const roundedTo = (p: Precision, a: Dense): Dense =>
  p.single ? a.map(({ re, im }) => ({ re: Math.fround(re), im: Math.fround(im) })) : a;

export function randomProblem(p: Precision, seed: number, recipe: Recipe): { a: Dense; b: Dense } {
  const { m, n, condition, residual, scaling } = recipe;
  const { vector, real } = randomMatrices(p, seed);
  const k = Math.min(m, n);
  const reflect = (a: Dense): Dense => {
    const v = vector(a.rows);
    return a.minus(v.times(v.H.times(a)).scale(2 / v.norm() ** 2));
  };
  const unitary = (order: number): Dense => reflect(reflect(reflect(identity(order))));
  const shape = [Math.floor, Math.ceil, (t: number) => t][seed % 3];
  const sigma = Array.from({ length: k }, (_, i) => condition ** -shape(i / Math.max(1, k - 1)));
  const scales = diag(sigma.map(() => 10 ** (scaling * real())));
  const u = unitary(m);
  const a = multiply(u, diag(sigma, m, n), unitary(n));
  // The solution is of size 1 or as large as it can be.
  const inside = seed % 2 === 0 ? a.times(vector(n)) : u.block(0, 0, m, k).times(vector(k));
  const b = m > k ? inside.plus(u.block(0, k, m, m - k).times(vector(m - k).scale(residual))) : inside;
  return { a: roundedTo(p, m >= n ? a.times(scales) : scales.times(a)), b: roundedTo(p, m >= n ? b : scales.times(b)) };
}
