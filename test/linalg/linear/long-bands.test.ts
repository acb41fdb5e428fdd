// The solver's own kernels for bands, at orders that cut them into pieces and share them among threads.
import { BandMatrix, cholesky, cond, lu, Matrix, solve } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { D, type Precision, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';

type Kind = 'dominant' | 'definite' | 'general';

/** Whole numbers, so that products are exact. The rows and columns are even, and are not scaled. */
function wholeBand(p: Precision, kind: Kind, n: number, kl: number, ku: number) {
  const random = seeded(n + kl);
  const [parts, height] = [p.complex ? 2 : 1, kl + ku + 1];
  const data = new p.Array(parts * height * n);
  for (let k = 0; k < data.length; k++) data[k] = (random() < 0.5 ? -1 : 1) * (2 + Math.floor(6 * random()));
  for (let j = 0; j < n; j++) {
    const at = parts * (ku + j * height);
    // Each pair of rows is coupled so strongly that they must be exchanged, and the matrix stays well-conditioned.
    if (kind === 'general') data[at + (j % 2 ? -parts : parts)] = j < n - (n % 2) ? 12 * height : 0;
    if (kind !== 'general' || j === n - (n % 2)) data[at] = 10 * height;
    for (let d = 0; kind === 'definite' && d <= Math.min(j, ku); d++) {
      const mirror = at - parts * d * (height - 1);
      data[at - parts * d] = data[mirror];
      if (p.complex) data[at - parts * d + 1] = d === 0 ? 0 : -data[mirror + 1];
    }
  }
  return BandMatrix.wrap(data, { rows: n, cols: n, kl, ku }, { dtype: p.dtype });
}

/** A·v, or Aᴴ·v, as a matrix of one column. */
function product(p: Precision, { data, rows: n, kl, ku }: BandMatrix, v: ArrayLike<number>, adjoint = false) {
  const [parts, sign] = [p.complex ? 2 : 1, adjoint ? -1 : 1];
  const b = new p.Array(parts * n);
  for (let j = 0; j < n; j++) {
    for (let i = Math.max(0, j - ku); i <= Math.min(n - 1, j + kl); i++) {
      const at = parts * (ku + i + j * (kl + ku));
      const to = parts * (adjoint ? j : i);
      const from = parts * (adjoint ? i : j);
      b[to] += data[at] * v[from];
      if (!p.complex) continue;
      b[to] -= sign * data[at + 1] * v[from + 1];
      b[to + 1] += data[at] * v[from + 1] + sign * data[at + 1] * v[from];
    }
  }
  return Matrix.wrap(b, n, 1, { dtype: p.dtype });
}

const times = (a: BandMatrix, factor: number) =>
  BandMatrix.wrap(
    a.data.map((x) => x * factor),
    a,
    { dtype: a.dtype },
  );

/** The solution of 3·A·x = A·v is v / 3, which no type holds, and division rounds it correctly. */
function thirds(p: Precision, n: number) {
  const random = seeded(3);
  const v = new p.Array((p.complex ? 2 : 1) * n).map(() => 1 + Math.floor(99 * random()));
  const exact = v.map((value) => value / 3);
  const errorOf = ({ x }) => exact.reduce((worst, value, k) => Math.max(worst, Math.abs(x.data[k] - value)), 0) / 33;
  return { v, errorOf };
}

describe.each(precisions)('$dtype', (p) => {
  test.each<[Kind, number, number, number]>([
    ['dominant', 17_001, 1, 1],
    ['definite', 17_000, 1, 1],
    ['general', 17_001, 1, 1],
    ['general', 34, 1, 1],
    ['dominant', 9001, 2, 5],
    ['definite', 700, 8, 8],
    ['dominant', 700, 14, 3],
    ['general', 701, 3, 2],
    ['definite', 301, 21, 21],
    ['definite', 403, 197, 197],
  ])('a %s band of order %i with %i and %i diagonals has a correctly rounded solution', (kind, n, kl, ku) => {
    const whole = wholeBand(p, kind, n, kl, ku);
    const [a, { v, errorOf }] = [times(whole, 3), thirds(p, n)];
    const [b, ofAdjoint] = [product(p, whole, v), product(p, whole, v, true)];
    const factors = kind === 'definite' ? cholesky(a) : lu(a);
    for (const result of [solve(a, b), factors.solve(b), factors.solve(ofAdjoint, { adjoint: true })]) {
      expect([errorOf(result), result.digits]).toEqual([0, p.single ? 7 : 15]);
    }
    // Without refinement, nothing covers for a fault in the factors.
    const accuracy = 'fast';
    for (const result of [solve(a, b, { accuracy }), factors.solve(ofAdjoint, { accuracy, adjoint: true })]) {
      expect(errorOf(result)).toBeLessThan(100 * p.eps);
    }
  });

  test.each<Kind>(['dominant', 'definite', 'general'])('the rcond of a %s tridiagonal matrix is exact', (kind) => {
    for (const n of [3, 4, 7, 40]) {
      const a = wholeBand(p, kind, n, 1, 1);
      const { rcond } = solve(a, product(p, a, thirds(p, n).v));
      // The solver takes the size of an entry of A as |re| + |im|.
      const columns = Matrix.from(a, { dtype: 'complex128' }).transpose().toArray();
      const norm = (size) => Math.max(...columns.map((column) => column.reduce((sum, z) => sum + size(z), 0)));
      const excess = norm(({ re, im }) => Math.abs(re) + Math.abs(im)) / norm(({ re, im }) => Math.hypot(re, im));
      expect(Math.abs(rcond * excess * cond(Matrix.from(a), { norm: 1 }) - 1)).toBeLessThan(100 * p.eps);
    }
  });

  test.each([1, 3])('a band of half-width %i gives every digit at either end of the range', (k) => {
    const [whole, { v, errorOf }] = [wholeBand(p, 'dominant', 100, k, k), thirds(p, 100)];
    for (const scale of p.single ? [2 ** 112, 2 ** -149] : [2 ** 1008, 2 ** -1074]) {
      expect(errorOf(solve(times(whole, 3 * scale), product(p, times(whole, scale), v)))).toBe(0);
    }
  });
});

test.each([1, 4])('an entry that is not finite is found in any lane or piece of a band of half-width %i', (k) => {
  const n = 17_000;
  const [a, b] = [wholeBand(D, 'definite', n, k, k), new Float64Array(n).fill(1)];
  for (const [count, i] of [1, 8191, 8192, 12_005, n - 1].entries()) {
    const [before, value] = [a.get(i, i - 1), count % 2 ? Infinity : NaN];
    a.set(i, i - 1, value);
    for (const accuracy of ['auto', 'fast'] as const) {
      expectError(() => solve(a, b, { accuracy }), 'ERR_NON_FINITE', new RegExp(`A\\[${i}\\]\\[${i - 1}\\]`));
    }
    a.set(i, i - 1, before);
    expectError(() => solve(a, b.with(i, value)), 'ERR_NON_FINITE', new RegExp(`b\\[${i}\\]`));
  }
});

test('one entry that breaks the symmetry is noticed, also by factors of the mean', () => {
  const [whole, { v, errorOf }] = [wholeBand(D, 'definite', 17_000, 1, 1), thirds(D, 17_000)];
  whole.set(16_384, 16_383, whole.get(16_384, 16_383) + 2 ** -24);
  const [a, b] = [times(whole, 3), product(D, whole, v)];
  expect([errorOf(solve(a, b)), errorOf(cholesky(a).solve(b))]).toEqual([0, 0]);
  expect(errorOf(solve(a, b, { accuracy: 'fast' }))).toBeLessThan(1e-14);
});

test.each([1, -1])('a weakly dominant matrix of sign %i is refused if it is singular, and otherwise solved', (sign) => {
  const n = 40_000;
  const random = seeded(5);
  const off = new Float64Array(n - 1).map(() => -sign * (4 + Math.floor(9 * random())));
  const main = new Float64Array(n).map((_, i) => -(off[i - 1] ?? 0) - (off[i] ?? 0));
  const whole = BandMatrix.fromDiagonals({ [-1]: off, 0: main, 1: off });
  const { v, errorOf } = thirds(D, n);
  for (const factor of [1, 49])
    expectError(() => solve(times(whole, factor), product(D, whole, v)), 'ERR_SINGULAR', /singular/);
  for (const anchor of [1, 2 ** -10, 2 ** -20]) {
    whole.set(7, 7, main[7] + sign * anchor);
    const result = solve(times(whole, 3), product(D, whole, v));
    expect([errorOf(result) < 4 * D.eps, result.digits]).toEqual([true, 15]);
  }
});

test.each([
  ['definite', -1, 2, -1],
  ['negative definite', 1, -2, 1],
  ['unsymmetric', -1, 4, -3],
  ['definite with multipliers above 1', 7, 0, 7],
  ['indefinite', -64, 127, -64],
  ['zero on its diagonal', 1, 0, 1],
])('a tridiagonal matrix that is %s has every digit and a sharp rcond', (name, below, main, above) => {
  // Long enough for a thread at each end.
  const n = 132_000;
  const [off, uneven] = [(value: number) => new Float64Array(n - 1).fill(value), name.includes('multipliers')];
  const diagonal = new Float64Array(n).map((_, i) => (uneven ? [6, 40][i % 2] : main));
  const whole = BandMatrix.fromDiagonals({ [-1]: off(below), 0: diagonal, 1: off(above) });
  const [a, { v, errorOf }] = [times(whole, 3), thirds(D, n)];
  const result = solve(a, product(D, whole, v));
  expect([errorOf(result), result.digits]).toEqual([0, 15]);
  // An estimate, such as that of cond at this order, is too small but for luck.
  const ratio = 1 / (result.rcond * cond(a, { norm: 1 }));
  expect([ratio > 1 - 1e-6, ratio < 3]).toEqual([true, true]);
});

test('a second difference loses few digits even without refinement', () => {
  const [n, off] = [200_000, new Float64Array(199_999).fill(-1)];
  const twos = new Float64Array(n).fill(2);
  const { x } = solve(BandMatrix.fromDiagonals({ [-1]: off, 0: twos, 1: off }), twos, { accuracy: 'fast' });
  expect(x.every((value, i) => Math.abs(value / ((i + 1) * (n - i)) - 1) < 1e-11)).toBe(true);
});
