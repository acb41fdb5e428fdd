// cholesky(A).update and downdate, and qr(A).update.
import { BandMatrix, type Cholesky, cholesky, det, Matrix, type Qr, qr, solve } from 'lapack-native';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { abs, column, type Dense, expectClose, expectUnitary, identity, randomMatrices } from '../../support/dense.js';
import { expectError, refusal } from '../../support/errors.js';
import { exactSolution, normwiseError } from '../../support/exact.js';
import { D, type Precision, precisions, Z } from '../../support/precisions.js';
import { ExactSum, judgeLine } from '../../support/updates.js';
import { given, givenVector, huge, plain, specimens } from '../support.js';

function expectCholesky(p: Precision, factors: Cholesky, a: Dense): void {
  const l = plain(factors.l);
  expect([factors.l.dtype, l.minus(l.triangle('L')).norm()]).toEqual([p.dtype, 0]);
  expect(l.diagonal().every(({ re, im }) => re > 0 && im === 0)).toBe(true);
  expectClose(p, l.times(l.H), a);
}

function expectQr(p: Precision, factors: Qr, a: Dense): void {
  const [q, r] = [plain(factors.q), plain(factors.r)];
  expect([factors.q.dtype, r.minus(r.triangle('U')).norm()]).toEqual([p.dtype, 0]);
  expectUnitary(p, q);
  expectClose(
    p,
    q.times(r),
    a.map((_, i, j) => a.get(i, factors.p[j])),
  );
}

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 6);

  test.each([0, 1, 2, 19])('cholesky of order %i goes up and down, and leaves the old object', (n) => {
    for (const size of [1, huge(p), 2 ** -12 / huge(p)]) {
      const a = plain(given(p, random.positiveDefinite(n).scale(size)));
      const v = random.vector(n).scale(Math.sqrt(size));
      const first = cholesky(given(p, a.T).transpose());
      const second = first.update(givenVector(p, v));
      expectCholesky(p, second, a.plus(v.times(v.H)));
      expectCholesky(p, second.downdate(givenVector(p, v)), a);
      expectCholesky(p, first, a);
    }
  });

  const larger = [
    { name: 'large tall', a: random.general(27, 18) },
    { name: 'large wide', a: random.general(10, 19) },
  ];
  test.each([...specimens(p), ...larger])('qr of $name', ({ a }) => {
    const size = a.norm('M') || 1;
    for (const options of [{}, { full: true }, { pivot: true }]) {
      const first = qr(given(p, a), options);
      const [u, v] = [plain(given(p, random.vector(a.rows).scale(size))), random.vector(a.cols)];
      const second = first.update(givenVector(p, u), givenVector(p, v));
      expect([second.q.cols, second.r.rows]).toEqual([first.q.cols, first.r.rows]);
      expectQr(p, second, a.plus(u.times(v.H)));
      // This u adds no direction to those of Q.
      expectQr(p, second.update(givenVector(p, u), givenVector(p, v)), a.plus(u.times(v.H).scale(2)));
      const sizes = plain(second.r).diagonal().map(abs);
      const falls = sizes.every((value, k) => k === 0 || value <= 1.001 * sizes[k - 1] + 16 * p.eps * sizes[0]);
      if (options.pivot) expect(falls).toBe(true);
    }
  });

  test('the new object has the determinant, the inverse and rcond', () => {
    const [a, u, v] = [random.positiveDefinite(11), random.vector(11), random.vector(11)];
    const cases = [
      [cholesky(given(p, a)).update(givenVector(p, v)), a.plus(v.times(v.H))],
      [qr(given(p, a)).update(givenVector(p, u), givenVector(p, v)), a.plus(u.times(v.H))],
    ] as const;
    for (const [factors, sum] of cases) {
      expectClose(p, factors.det(), det(given(p, sum)));
      expectClose(p, plain(factors.inv()).times(sum), identity(11));
      expect(factors.rcond() / solve(given(p, sum), givenVector(p, u)).rcond).toBeCloseTo(1, 1);
      expectClose(p, sum.times(plain(factors.solve(given(p, a), { accuracy: 'fast' }).x)), a);
      expectClose(p, sum.H.times(plain(factors.solve(given(p, a), { adjoint: true }).x)), a);
    }
  });

  test('a window that slides over 200 rows leaves factors as good as fresh ones, and every digit', () => {
    const rows = Array.from({ length: 200 }, (_, k) => random.vector(3).scale(k % 50 === 7 ? 1024 : 1));
    const start = given(p, identity(3));
    let [definite, general] = [cholesky(start), qr(start)];
    for (const [k, row] of rows.entries()) {
      const v = givenVector(p, row);
      [definite, general] = [definite.update(v), general.update(v, v)];
      if (k < 8) continue;
      definite = definite.downdate(givenVector(p, rows[k - 8]));
      general = general.update(givenVector(p, rows[k - 8].scale(-1)), givenVector(p, rows[k - 8]));
    }
    const sum = new ExactSum(p, identity(3));
    for (const row of rows.slice(-8)) sum.add(row, row);
    const a = rows.slice(-8).reduce((total, row) => total.plus(row.times(row.H)), identity(3));
    expectCholesky(p, definite, a);
    expectQr(p, general, a);
    for (const factors of [definite, general]) {
      const { x, errorBound } = factors.solve(givenVector(p, rows[0]));
      expect(normwiseError(x, sum.solve(rows[0]))).toBeLessThanOrEqual(errorBound);
      expect(errorBound).toBeLessThan(16 * p.eps);
    }
  });

  test.each(['cholesky', 'qr'] as const)('the bounds of %s hold for the exact sum', (method) => {
    const verdicts = Array.from({ length: 25 }, (_, seed) => judgeLine(p, method, seed + 1));
    expect(verdicts.filter(({ error, errorBound }) => !(error <= errorBound))).toEqual([]);
    expect(verdicts.filter(({ errorBound }) => errorBound <= 16 * p.eps).length).toBeGreaterThan(8);
  });
});

test('an ill-conditioned downdate is solved for the exact matrix, and not for the rounded one', () => {
  const v = column([0.6, 0.8 - 1e-12]);
  const sum = new ExactSum(D, identity(2));
  sum.add(v, v, -1n);
  const exact = sum.solve(column([1, 2]));
  const { x, errorBound } = cholesky(Matrix.identity(2))
    .downdate([0.6, 0.8 - 1e-12])
    .solve([1, 2]);
  expect(normwiseError(x, exact)).toBeLessThanOrEqual(errorBound);
  expect(errorBound).toBeLessThan(1e-15);
  expect(normwiseError(solve(given(D, identity(2).minus(v.times(v.H))), [1, 2]).x, exact)).toBeGreaterThan(1e-7);
});

test('a downdate that leaves the definite matrices throws, and so do a sum that overflows and one that cancels', () => {
  const factors = cholesky([
    [2, 1],
    [1, 2],
  ]);
  expect(refusal(() => factors.downdate([1, -1]))).toMatchObject({ code: 'ERR_NOT_POSITIVE_DEFINITE', minor: 2 });
  expect(refusal(() => factors.downdate([2, 0]))).toMatchObject({ code: 'ERR_NOT_POSITIVE_DEFINITE', minor: 1 });
  expectError(() => factors.update([1e200, 0]), 'ERR_NON_FINITE', /A \+ v·vᴴ overflows/);
  expectError(() => qr([[1]]).update([1e200], [1e200]), 'ERR_NON_FINITE', /overflows/);
  const big = [Math.PI * 1e20];
  expectError(
    () =>
      cholesky([[0.1]])
        .update(big)
        .downdate(big),
    'ERR_NOT_POSITIVE_DEFINITE',
    /cancelled/,
  );
  expectError(
    () =>
      qr([[0.1]])
        .update(big, big)
        .update([-big[0]], big),
    'ERR_SINGULAR',
    /cancelled/,
  );
  expect(factors.solve([3, 3]).x).toEqual(Float64Array.of(1, 1));
});

test('a proof and escalation need a sum that is not rounded', () => {
  const [exact, rounded] = [3, 0.1].map((entry) => cholesky(Matrix.identity(2)).update([entry, 1]));
  expect(exact.solve([13, 5], { accuracy: 'verified' }).x).toEqual(Float64Array.of(1, 1));
  expectClose(D, exact.inv({ onIllConditioned: 'escalate' }).get(0, 0), 2 / 11);
  expectError(() => rounded.solve([1, 1], { accuracy: 'verified' }), 'ERR_NOT_VERIFIED', /holds exactly/);
  expectError(() => rounded.inv({ onIllConditioned: 'escalate' }), 'ERR_INVALID_ARGUMENT', /holds exactly/);
  expectError(() => qr(Matrix.zeros(2, 2)).update([0.1, 0.3], [0.7, 0.9]).solve([1, 1]), 'ERR_SINGULAR', /updated/);
});

test('a band stays one as far as the vector lets it', () => {
  const band = (n: number) =>
    BandMatrix.wrap(
      new Float64Array(3 * n).map((_, k) => (k % 3 === 1 ? 4 : -1)),
      { rows: n, cols: n, kl: 1, ku: 1 },
    );
  // In full this would take 20 GB.
  const n = 50_000;
  const v = new Float64Array(n).fill(0.1, 7, 10);
  const b = v.map((value, i) => (i === 0 || i === n - 1 ? 3 : 2) + 0.3 * value);
  const { x } = cholesky(band(n)).update(v).solve(b);
  expect(x.every((value) => Math.abs(value - 1) < 1e-14)).toBe(true);

  const w = randomMatrices(D).vector(12);
  const sum = plain(Matrix.from(band(12))).plus(w.times(w.H));
  expectCholesky(D, cholesky(band(12)).update(givenVector(D, w)), sum);
  expectQr(D, qr(band(12)).update(givenVector(D, w), givenVector(D, w)), sum);
});

test('the bound holds for an updated band that is only nearly symmetric', () => {
  // Two nearly singular blocks, which nothing joins but the asymmetry.
  const [n, seam] = [16, 7];
  const side = (link: number) => new Float64Array(n - 1).fill(-1).fill(link, seam, seam + 1);
  const v = new Float64Array(n).fill(2 ** -15, 2, 3);
  const b = v.map((_, i) => Math.cos(i));
  for (let exponent = 10; exponent < 26; exponent++) {
    const diagonal = v.map((_, i) =>
      i === 0 || i === n - 1 ? 1 + 2 ** -exponent : i === seam || i === seam + 1 ? 1 : 2,
    );
    for (const link of [2 ** -28, 2 ** -29, 2 ** -30]) {
      const band = (main: Float64Array) => BandMatrix.fromDiagonals({ [-1]: side(link), 0: main, 1: side(-link) });
      const { x, errorBound } = cholesky(band(diagonal)).update(v).solve(b);
      const exact = exactSolution(band(diagonal.map((entry, i) => entry + v[i] ** 2)), b);
      expect(exact && normwiseError(x, exact)).toBeLessThanOrEqual(errorBound);
    }
  }
});

test('the type is the one that holds the matrix and the vectors', () => {
  const single = Matrix.identity(2, { dtype: 'float32' });
  const kept = cholesky(single).update(Float32Array.of(0.1, 0.7));
  expectTypeOf(kept.l).toEqualTypeOf<Matrix<'float32'>>();
  const z = [
    { re: 1, im: 2 },
    { re: 0.3, im: 0 },
  ];
  const wider = kept.update(z);
  expectTypeOf(wider.l).toEqualTypeOf<Matrix<'complex128'>>();
  const v = column(Float32Array.of(0.1, 0.7));
  expectCholesky(
    Z,
    wider,
    identity(2)
      .plus(v.times(v.H))
      .plus(column(z).times(column(z).H)),
  );
  expectQr(Z, qr(single).update([1, 2], z), identity(2).plus(column([1, 2]).times(column(z).H)));

  const sum = new ExactSum(Z, identity(2));
  sum.add(v, v);
  const { x, errorBound } = kept.solve(z);
  expect(normwiseError(x, sum.solve(column(z)))).toBeLessThanOrEqual(errorBound);
  expect(errorBound).toBeLessThan(1e-15);
});

test('the asynchronous forms read their vectors at once, and share one origin', async () => {
  const a = given(D, randomMatrices(D).positiveDefinite(3));
  const [definite, general] = [cholesky(a), qr(a)];
  const v = Float64Array.of(0.1, 0.2, 0.3);
  const pending = Promise.all([definite.update.async(v), definite.downdate.async(v), general.update.async(v, v)]);
  const expected = [definite.update(v), definite.downdate(v), general.update(v, v)];
  v.fill(Number.NaN);
  for (const [k, factors] of (await pending).entries()) {
    expect(JSON.stringify(factors)).toBe(JSON.stringify(expected[k]));
    expect(await factors.solve.async([1, 2, 3])).toEqual(expected[k].solve([1, 2, 3]));
  }
  await expect(definite.update.async([1, 2, 3], { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
});

test('bad vectors and options are named', () => {
  const [definite, general] = [cholesky([[1]]), qr([[1], [2]])];
  expectError(() => definite.update([1, 2]), 'ERR_INVALID_ARGUMENT', /v must have 1 entries, as A is 1×1, but has 2/);
  expectError(() => definite.update([[1]] as never), 'ERR_INVALID_ARGUMENT', /v must be a vector/);
  expectError(() => definite.downdate([Number.NaN]), 'ERR_NON_FINITE', /v\[0\] holds NaN/);
  expectError(() => definite.update([1], { pivot: true } as never), 'ERR_INVALID_ARGUMENT', /no option 'pivot'/);
  expectError(() => general.update([1], [1]), 'ERR_INVALID_ARGUMENT', /u must have 2 entries/);
  expectError(() => general.update([1, 2], undefined as never), 'ERR_INVALID_ARGUMENT', /v must be a vector/);
});
