// What a factorization gives beside its factors and a plain solve, and the option `symmetry`.
import { cholesky, det, inv, ldl, lu, Matrix, qr, slogdet, solve } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { Dense, expectClose, identity, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { exactSolution, normwiseError } from '../../support/exact.js';
import { D, precisions, Z } from '../../support/precisions.js';
import { given, givenVector, huge, plain } from '../support.js';

const pivoted = (a) => qr(a, { pivot: true });

describe.each(precisions)('$dtype', (p) => {
  const { general, positiveDefinite, symmetric, vector } = randomMatrices(p, 9);
  const hollow = (n) => ((a) => a.plus(a.H).map((z, i, j) => (i === j && i % 3 > 0 ? 0 : z)))(general(n));
  const cases = [
    { name: 'lu', factor: lu, make: general },
    { name: 'qr', factor: qr, make: general },
    { name: 'pivoted qr', factor: pivoted, make: general },
    { name: 'cholesky', factor: cholesky, make: positiveDefinite },
    { name: 'ldl', factor: ldl, make: hollow },
    { name: 'symmetric ldl', factor: ldl, make: symmetric },
  ];
  const graded = (a: Dense, step: number) =>
    a.map((z, i, j) => ({ re: z.re * step ** (i + j), im: z.im * step ** (i + j) }));

  test.each(cases)('$name solves with the adjoint, for b of any type and at any scale', ({ factor, make }) => {
    const uneven = graded(make(7), 32);
    for (const a of [make(7), uneven, make(7).scale(huge(p)), make(7).scale(1 / huge(p))]) {
      const stored = given(p, a);
      const { solve: again } = factor(stored);
      for (const b of [givenVector(p, vector(7)), givenVector(Z, randomMatrices(Z).vector(7))]) {
        const exact = exactSolution(given(p, plain(stored).H), b);
        for (const accuracy of ['auto', 'verified']) {
          const { x, errorBound } = again(b, { adjoint: true, accuracy });
          expect(normwiseError(x, exact)).toBeLessThanOrEqual(errorBound);
          expect(errorBound).toBeLessThan(16 * p.eps);
        }
        // 'fast' scales nothing, and promises nothing for uneven rows.
        if (a === uneven) continue;
        expect(normwiseError(again(b, { adjoint: true, accuracy: 'fast' }).x, exact)).toBeLessThan(1e4 * p.eps);
      }
    }
  });

  test.each(cases)('$name gives the determinant, the inverse and rcond', async ({ factor, make }) => {
    for (const a of [make(0), make(1), make(5), make(40), graded(make(9), 8)].map((a) => given(p, a))) {
      const n = a.rows;
      const factors = factor(a);
      const exact = slogdet(a, { accuracy: 'verified' });
      expectClose(p, factors.slogdet().sign, exact.sign, 10 * n + 1);
      expectClose(p, factors.slogdet().logAbs, exact.logAbs, 10 * n + 1);
      if (n < 9) expectClose(p, factors.det(), det(a, { accuracy: 'verified' }), 10 * Math.exp(exact.logAbs));
      const inverse = plain(solve(a, given(p, identity(n)), { accuracy: 'extra' }).x);
      expectClose(p, plain(factors.inv()), inverse, 10 * n * inverse.norm());
      expect(factors.rcond()).toBe(factors.solve(given(p, vector(n))).rcond);
      for (const name of ['det', 'slogdet', 'rcond']) expect(await factors[name].async()).toEqual(factors[name]());
      expectClose(p, plain(await factors.inv.async()), inverse, 10 * n * inverse.norm());
    }
  });

  test.each([cholesky, ldl])('%o reads one triangle when told to, and otherwise factors the mean', (factor) => {
    const a = plain(given(p, positiveDefinite(6)));
    const b = givenVector(p, vector(6));
    const expected = factor(given(p, a));
    for (const [symmetry, sign] of [
      ['lower', 1],
      ['upper', -1],
    ]) {
      const half = given(
        p,
        a.map((z, i, j) => (sign * (i - j) >= 0 ? z : Number.NaN)),
      );
      const factors = factor(half, { symmetry });
      expect([factors.l, factors.solve(b)]).toEqual([expected.l, expected.solve(b)]);
      expectError(() => factor(half, { symmetry: sign > 0 ? 'upper' : 'lower' }), 'ERR_NON_FINITE');
    }
    const skewed = given(
      p,
      a.map((z, i, j) => ({ ...z, re: z.re + (Math.sign(i - j) * Math.sqrt(p.eps)) / 8 })),
    );
    expectClose(p, plain(factor(skewed).l), plain(expected.l));
    const { x, errorBound } = factor(skewed).solve(b);
    expect(normwiseError(x, exactSolution(skewed, b))).toBeLessThan(Math.min(errorBound, 4 * p.eps));
  });
});

test('the methods of a singular or a rectangular matrix', () => {
  const {
    det: determinant,
    slogdet: logarithm,
    inv: inverse,
    rcond,
  } = lu([
    [1, 2],
    [2, 4],
  ]);
  expect([determinant(), logarithm(), rcond()]).toEqual([0, { sign: 0, logAbs: -Infinity }, 0]);
  expectError(inverse, 'ERR_SINGULAR', /pinv/);
  for (const name of ['det', 'slogdet', 'inv', 'rcond']) {
    expectError(() => qr([[1, 2]])[name](), 'ERR_INVALID_ARGUMENT', new RegExp(`square for ${name}, but is 1×2`));
  }
  expectError(() => solve([[1]], [1], { adjoint: true }), 'ERR_INVALID_ARGUMENT', /no option 'adjoint'/);
});

test('the determinant of kept factors survives pivot growth and rows of any size', () => {
  const n = 120;
  const entry = (i: number, j: number) => (j >= n - 2 ? Math.sin(i * j + 1) : i === j ? 1 : i > j ? -1 : 0);
  const uneven = Matrix.from([
    [1, 1e20, 1e20],
    [1, 1, 2],
    [1, 3, 1],
  ]);
  for (const a of [given(D, new Dense(n, n, entry)), uneven]) {
    for (const factor of [lu, qr]) expectClose(D, factor(a).det() / det(a, { accuracy: 'verified' }), 1, a.rows);
  }
});

test('the determinant of a triangle is the product of its diagonal, whatever the factors', () => {
  const a = Matrix.from([
    [1e-5, 0, 0],
    [1, 1e-5, 0],
    [0.3, 1, 1e-5],
  ]);
  for (const value of [det(a), lu(a).det(), qr(a).det()]) expectClose(D, value, 1e-15);
});

test('the inverse of a Hermitian definite matrix is exactly Hermitian, in any storage', () => {
  const full = randomMatrices(Z).positiveDefinite(30);
  for (const a of [full, full.band(1, 1).plus(identity(30).scale(full.norm()))].map((a) => given(Z, a))) {
    for (const x of [inv(a), cholesky(a).inv()].map(plain)) expect(x.minus(x.H).norm()).toBe(0);
  }
});
