// Band matrices keep their storage in the solver: in Cholesky, in LU, in QR after pivot growth, and in cond and det.
import { BandMatrix, cholesky, cond, inv, ldl, lu, Matrix, matmul, qr, slogdet, solve } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { type Dense, expectClose, identity, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { normwiseError, refinedSolution } from '../../support/exact.js';
import { D, precisions } from '../../support/precisions.js';
import { given, givenVector, plain } from '../support.js';

function bandOf(p, a: Dense, kl: number, ku: number) {
  const band = BandMatrix.zeros({ rows: a.rows, cols: a.cols, kl, ku }, { dtype: p.dtype });
  for (const [k, z] of a.band(kl, ku).entries.entries()) band.set(k % a.rows, Math.floor(k / a.rows), z);
  return band;
}

function secondDifference(n: number) {
  const off = new Float64Array(n - 1).fill(-1);
  return BandMatrix.fromDiagonals({ [-1]: off, 0: new Float64Array(n).fill(2), 1: off });
}

/** Blocks of Wilkinson's kind along the diagonal, in each of which LU's last column doubles at every step. */
function growing(p, width: number, blocks: number) {
  const n = width * blocks;
  const a = BandMatrix.zeros({ rows: n, cols: n, kl: width - 1, ku: width - 1 }, { dtype: p.dtype });
  for (let i = 0; i < n; i++) {
    const first = i - (i % width);
    for (let j = first; j <= i; j++) a.set(i, j, j < i ? -0.99 : 1);
    a.set(i, first + width - 1, { re: 1 + 0.1 * Math.sin(i) ** 2, im: p.complex ? 0.2 * Math.cos(i) : 0 });
  }
  return a;
}

describe.each(precisions)('$dtype', (p) => {
  const { general, vector } = randomMatrices(p, 8);

  function expectSolves(a, solver, method) {
    const b = givenVector(p, vector(a.rows));
    const result = solver(b);
    expect(normwiseError(result.x, refinedSolution(a, b))).toBeLessThan(result.errorBound);
    expect([result.method, result.errorBound <= 16 * p.eps]).toEqual([method, true]);
  }

  test.each([
    [9, 0, 0],
    [20, 1, 1],
    [20, 0, 3],
    [20, 3, 0],
    [30, 2, 4],
    [84, 13, 2],
  ])('lu of order %i with %i and %i diagonals is that of the full matrix', (n, kl, ku) => {
    const a = bandOf(p, general(n).plus(identity(n).scale(kl * ku === 0 ? 4 : 0)), kl, ku);
    const full = plain(Matrix.from(a));
    const factors = lu(a);
    expectClose(
      p,
      plain(factors.l).times(plain(factors.u)),
      full.map((_, i, j) => full.get(factors.p[i], j)),
    );
    expect(plain(factors.l).minus(plain(factors.l).triangle('L', 'U')).norm()).toBe(0);
    expectSolves(a, factors.solve, 'lu');
    expectSolves(given(p, full.H), (b) => factors.solve(b, { adjoint: true }), 'lu');
    expectSolves(a, (b) => solve(a, b, { structure: 'qr' }), 'qr');
  });

  test.each([
    [20, 1, 'tridiagonal'],
    [30, 3, 'banded'],
    [84, 13, 'banded'],
  ])('a Hermitian band of order %i and half-width %i, definite or not', (n, k, method) => {
    const half = general(n).band(k, k);
    const shifted = (last: number) => half.plus(half.H).map((z, i, j) => (i !== j ? z : i < n - 1 ? 6 * k + 1 : last));
    const a = bandOf(p, shifted(6 * k), k, k);
    const { l, solve: again } = cholesky(a);
    expectClose(p, plain(l).times(plain(l).H), plain(Matrix.from(a)));
    expectSolves(a, again, 'cholesky');
    expectSolves(a, (b) => solve(a, b), method);

    const indefinite = bandOf(p, shifted(2 ** -20), k, k);
    expectSolves(indefinite, (b) => solve(indefinite, b), method);
    const b = vector(n);
    const { x } = solve(indefinite, given(p, b), { accuracy: 'fast' });
    expectClose(p, plain(Matrix.from(indefinite)).times(plain(x)), b, 10 * k * plain(x).norm());
    expect(() => cholesky(indefinite)).toThrow(expect.objectContaining({ minor: n }));
  });

  test('pivot growth in a band is overcome by QR, for solve, lu and the determinant', () => {
    const a = growing(p, 80, 7);
    expectSolves(a, (b) => solve(a, b), 'qr');
    expectSolves(a, lu(a).solve, 'qr');
    // The transpose has no growth.
    const expected = slogdet(Matrix.from(a).transpose());
    for (const { sign, logAbs } of [slogdet(a), lu(a).slogdet()]) {
      expectClose(p, sign, expected.sign, a.rows);
      expectClose(p, logAbs, expected.logAbs);
    }
  });

  test.each([1, 'inf', 'fro'])('cond in the norm %s is that of the full matrix, at any scale', (norm) => {
    for (const scale of [1, 2 ** (p.single ? 120 : 1015), 2 ** (p.single ? -120 : -1015)]) {
      const a = bandOf(p, general(90).plus(identity(90).scale(3)).scale(scale), 1, 2);
      expectClose(p, cond(a, { norm }) / cond(Matrix.from(a), { norm }), 1, 100);
    }
    expect(
      cond(
        bandOf(
          p,
          general(90).map((z, i) => (i === 7 ? 0 : z)),
          1,
          2,
        ),
        { norm },
      ),
    ).toBe(Infinity);
  });
});

test('pivot growth in a band of order 70,000, which no array can hold in full', () => {
  const a = growing(D, 70, 1000);
  const x = Float64Array.from({ length: a.rows }, (_, i) => Math.sin(i));
  const result = solve(a, matmul(a, x));
  expect([result.method, result.digits]).toEqual(['qr', 15]);
  expect(result.x.reduce((worst, value, i) => Math.max(worst, Math.abs(value - x[i])), 0)).toBeLessThan(1e-12);
});

test('a band of order 50,000 is factored in its storage, and what would expand it says how large that is', () => {
  const n = 50_000;
  const a = secondDifference(n);
  const twos = new Float64Array(n).fill(2);
  for (const factors of [lu(a), cholesky(a)]) {
    expect(factors.solve(twos).x.every((value, i) => value === (i + 1) * (n - i))).toBe(true);
    expect(factors.det() / (n + 1)).toBeCloseTo(1, 6);
    expectError(() => factors.l, 'ERR_TOO_LARGE', /50000×50000.*20 GB/);
    expectError(() => factors.inv(), 'ERR_TOO_LARGE', /50000×50000.*20 GB/);
  }
  expect(cond(a, { norm: 1 }) / ((n * (n + 2)) / 2)).toBeCloseTo(1, 9);
  for (const expand of [inv, qr, ldl, cond, Matrix.from, () => solve(a, twos, { structure: 'ldl' })]) {
    expectError(() => expand(a), 'ERR_TOO_LARGE', /50000×50000.*20 GB/);
  }
});

test.each(precisions)('qr of a $dtype band that is not square solves as that of the full matrix does', (p) => {
  const { general } = randomMatrices(p, 7);
  for (let m = 2; m <= 9; m++) {
    for (let n = 2; n <= 9; n++) {
      if (m === n) continue;
      const band = bandOf(p, general(m, n), Math.max(1, m - n), Math.max(1, n - m));
      for (const adjoint of [false, true]) {
        const b = new Float64Array(adjoint ? n : m).fill(1);
        expect(qr(band).solve(b, { adjoint })).toEqual(qr(Matrix.from(band)).solve(b, { adjoint }));
      }
    }
  }
});
