// The functions that follow from an SVD of their own: polar, procrustes, subspaceAngles and the nuclear norm.
import { BandMatrix, cond, eigh, Matrix, norm, polar, procrustes, qr, subspaceAngles } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { column, Dense, diag, expectClose, expectUnitary, multiply, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, precisions, Z } from '../../support/precisions.js';
import { given, huge, plain, specimens } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 23);
  const unitary = (m: number, n = m): Dense => plain(qr(given(p.complex ? Z : D, random.general(m, n))).q);
  const byRows = (a: Dense): Matrix => given(p, a.T).transpose();

  test.each(specimens(p))('polar gives a unitary and a semidefinite factor, $name', ({ a }) => {
    const factors = polar(byRows(a));
    const [u, h] = [plain(factors.u), plain(factors.p)];
    expectUnitary(p, u);
    expectClose(p, u.times(h), a);
    expect(h.minus(h.H).norm()).toBe(0);
    expect(Math.min(...eigh(factors.p).values)).toBeGreaterThanOrEqual(-16 * p.eps * a.norm());
    const trace = h.diagonal().reduce((sum, { re }) => sum + re, 0);
    expectClose(p, norm(byRows(a), { norm: 'nuc' }), trace);
  });

  test.each([0, 0.3, 0.6, 0.9])('polar is stable at the condition number eps^−%d', (power) => {
    const n = 19;
    const sizes = Array.from({ length: n }, (_, k) => p.eps ** ((power * k) / (n - 1)));
    const [q, v] = [unitary(n), unitary(n)];
    const stretch = multiply(v, diag(sizes), v.H);
    const factors = polar(given(p, q.times(stretch)));
    expectUnitary(p, plain(factors.u));
    expectClose(p, plain(factors.p), stretch);
    expectClose(p, plain(factors.u).times(stretch), q.times(stretch));
  });

  test('polar keeps the small columns of a graded matrix', () => {
    for (const q of [unitary(5, 3), unitary(3)]) {
      expectClose(p, plain(polar(given(p, q.times(diag([2 ** -30, 1, 2 ** -15])))).u), q);
    }
  });

  test.each(specimens(p))('procrustes undoes a rotation, and no other is better, $name', ({ a }) => {
    const turned = a.times(unitary(a.cols));
    const r = plain(procrustes(byRows(a), given(p, turned)));
    expectUnitary(p, r);
    expectClose(p, a.times(r), turned);
    // At the minimum, (A·R)ᴴ·B is Hermitian and semidefinite.
    const b = random.general(a.rows, a.cols);
    const fit = multiply(plain(procrustes(given(p, a), byRows(b))).H, a.H, b);
    expectClose(p, fit, fit.H, a.norm() * b.norm());
    const { values } = eigh(given(Z, fit.plus(fit.H)));
    expect(Math.min(...values)).toBeGreaterThanOrEqual(-64 * p.eps * fit.norm());
  });

  test('procrustes aligns points that lie near a line', () => {
    const thin = Math.sqrt(p.eps);
    const a = multiply(random.general(12, 3), diag([1, thin, thin / 16]), unitary(3));
    const b = a.times(unitary(3));
    expectClose(p, a.times(plain(procrustes(given(p, a), given(p, b)))), b);
  });

  test('subspaceAngles is accurate at both ends, in any bases and units', () => {
    const small = Math.sqrt(p.eps) / 4;
    const angles = [Math.PI / 2 - small, 1, small];
    const q = unitary(9);
    const tilted = new Dense(9, 3, (i, j) => (i === j ? Math.cos(angles[j]) : i === j + 4 ? Math.sin(angles[j]) : 0));
    const a = multiply(q.block(0, 0, 9, 4), random.dominant(4), diag([1, huge(p), 1 / huge(p), 1]));
    const b = multiply(q, tilted, random.dominant(3));
    expectClose(p, column(subspaceAngles(given(p, a), byRows(b))), column(angles));
    expectClose(p, column(subspaceAngles(given(p, b), given(p, a))), column(angles));
  });

  test.each(specimens(p))('a range has as many angles with itself as its rank, $name', ({ a, rank }) => {
    expectClose(p, column(subspaceAngles(given(p, a), byRows(a.scale(-2)))), column(Array(rank).fill(0)), 1);
  });
});

test('an angle far below eps is kept where the data holds it', () => {
  expectClose(D, subspaceAngles([[1], [0]], [[1], [1e-30]])[0], 1e-30);
});

test('shapes that do not fit are named, and types are promoted', () => {
  expectError(() => procrustes([[1, 2]], [[1], [2]]), 'ERR_INVALID_ARGUMENT', /B must be 1×2 as A is, but is 2×1/);
  expectError(() => subspaceAngles([[1, 2]], [[1], [2]]), 'ERR_INVALID_ARGUMENT', /B must have 1 rows/);
  const single = Matrix.identity(1, { dtype: 'float32' });
  expectClose(Z, procrustes(single, [[{ re: 0, im: 3 }]]).get(0, 0), { re: 0, im: 1 });
});

test('the nuclear norm takes vectors and bands, passes NaN on, and has a condition number', () => {
  const band = BandMatrix.fromDiagonals({ 0: [1, -2, 4] });
  expect([norm([3, 4], { norm: 'nuc' }), norm(band, { norm: 'nuc' })]).toEqual([5, 7]);
  expect(norm(Matrix.identity(2).set(0, 1, Number.NaN), { norm: 'nuc' })).toBeNaN();
  expect(cond(band, { norm: 'nuc' })).toBe(7 * 1.75);
});
