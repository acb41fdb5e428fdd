import { BandMatrix, cond, det, Matrix, matmul, norm, pinv, slogdet } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { abs, column, Dense, expectClose, product, randomMatrices, type Scalar } from '../support/dense.js';
import { expectError } from '../support/errors.js';
import { D, type Precision, precisions } from '../support/precisions.js';
import { given, huge, plain, specimens } from './support.js';

/** Laplace's expansion along the first column. */
function expansion(a: Dense): Scalar {
  if (a.rows === 0) return 1;
  const minor = (k: number): Dense => new Dense(a.rows - 1, a.rows - 1, (i, j) => a.get(i < k ? i : i + 1, j + 1));
  return new Dense(1, a.rows, (_, k) => product((-1) ** k, expansion(minor(k)))).times(a.column(0)).get(0);
}

function banded(p: Precision, a: Dense, kl: number, ku: number): BandMatrix {
  const band = BandMatrix.zeros({ rows: a.rows, cols: a.cols, kl, ku }, { dtype: p.dtype });
  band.data.fill(Number.NaN);
  a.entries.forEach((z, k) => void band.set(k % a.rows, Math.floor(k / a.rows), z));
  return band;
}

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 3);
  const layouts = (a: Dense): Matrix[] => [given(p, a), given(p, a.T).transpose()];

  test.each([0, 1, 2, 5])("det agrees with Laplace's expansion, n = %i", (n) => {
    const a = random.general(n);
    for (const input of layouts(a)) {
      expectClose(p, det(input), expansion(a), 1);
      const { sign, logAbs } = slogdet(input);
      expectClose(p, product(sign, Math.exp(logAbs)), expansion(a), 1);
    }
  });

  test('det is unharmed by rows and columns at both ends of the range', () => {
    const a = random.general(4);
    const sizes = [huge(p), 1 / huge(p), 1 / huge(p), huge(p)];
    expectClose(
      p,
      det(
        given(
          p,
          a.map((z, i) => product(z, sizes[i])),
        ),
      ),
      expansion(a),
      1,
    );
    expectClose(
      p,
      det(
        given(
          p,
          a.map((z, _, j) => product(z, sizes[j])),
        ),
      ),
      expansion(a),
      1,
    );
    expectClose(p, slogdet(given(p, a.scale(huge(p)))).logAbs, Math.log(abs(expansion(a))) + 4 * Math.log(huge(p)));
  });

  test.each(specimens(p))('norms of $name', ({ a }) => {
    for (const input of layouts(a)) {
      expectClose(p, norm(input), a.norm('F'));
      expectClose(p, norm(input, { norm: 1 }), a.norm('1'));
      expectClose(p, norm(input, { norm: 'inf' }), a.norm('I'));
    }
  });

  test('the 2-norm of x·yᴴ is ‖x‖·‖y‖', () => {
    const [x, y] = [random.vector(5), random.vector(3)];
    expectClose(p, norm(given(p, x.times(y.H)), { norm: 2 }), x.norm() * y.norm());
  });

  test.each([1, 2, 'inf', 'fro'] as const)('norm %s passes NaN and Inf on', (which) => {
    for (const bad of [Number.NaN, Infinity]) {
      for (const k of [0, 4, 8]) {
        const a = given(p, random.general(3))
          .set(k % 3, Math.floor(k / 3), bad)
          .set(1, 0, Infinity);
        expect(norm(a, { norm: which })).toBe(bad);
      }
    }
  });

  test.each([
    [0, 0, 0],
    [3, 0, 2],
    [0, 2, 3],
    [1, 4, 1],
    [5, 3, 1],
    [1, 3, 5],
    [4, 1, 3],
    [4, 6, 5],
  ])('matmul %i×%i×%i in every layout', (m, k, n) => {
    const [a, b] = [random.general(m, k), random.general(k, n)];
    for (const x of layouts(a)) {
      for (const y of layouts(b)) expectClose(p, plain(matmul(x, y)), a.times(b), a.norm() * b.norm());
    }
  });

  test('a large product does not depend on what its memory held', () => {
    const n = 300;
    const ones = Matrix.zeros(n, 2, { dtype: p.dtype });
    for (let i = 0; i < n; i++) ones.set(i, 0, 1);
    // The results that are dropped leave NaN in the heap, once they are collected.
    for (let round = 0; round < 100; round++) {
      const { data } = matmul(ones, ones.transpose());
      expect(data.includes(Number.NaN)).toBe(false);
      data.fill(Number.NaN);
    }
  });

  test('a narrow band gives what its full matrix gives', () => {
    const [a, b] = [random.banded(70, 70, 1, 2), random.general(70, 2)];
    const [band, full] = [banded(p, a, 1, 2), given(p, a)];
    expectClose(p, plain(matmul(band, given(p, b))), a.times(b));
    for (const which of [1, 2, 'inf', 'fro'] as const)
      expectClose(p, norm(band, { norm: which }), norm(full, { norm: which }));
    const [x, y] = [slogdet(band), slogdet(full)];
    expectClose(p, column([x.sign, x.logAbs]), column([y.sign, y.logAbs]));
    expectError(() => det(band.set(5, 6, Infinity)), 'ERR_NON_FINITE', /A\[5\]\[6\]/);
  });

  test('cond survives pivot growth', () => {
    const n = 120;
    const a = given(p, new Dense(n, n, (i, j) => (j === n - 1 ? 2 + Math.sin(i) : i === j ? 1 : i > j ? -1 : 0)));
    // pinv comes from the SVD, which has no pivots.
    for (const which of [1, 'inf', 'fro'] as const) {
      expect(cond(a, { norm: which }) / (norm(a, { norm: which }) * norm(pinv(a), { norm: which }))).toBeCloseTo(1, 2);
    }
  });

  test.each([30, 120])('slogdet of order %i survives growth that cancels in the last pivot', (n) => {
    const entry = (i: number, j: number) => (j >= n - 2 ? Math.sin(i * j + 1) : i === j ? 1 : i > j ? -1 : 0);
    // The transpose has no growth.
    const expected = slogdet(given(p, new Dense(n, n, (i, j) => entry(j, i))));
    const { sign, logAbs } = slogdet(given(p, new Dense(n, n, entry)));
    expectClose(p, sign, expected.sign, n);
    expectClose(p, logAbs, expected.logAbs, n);
  });

  test('slogdet keeps its digits where subnormal columns lie between ordinary ones', () => {
    const [n, e] = [9, p.single ? -142 : -1067];
    const entry = (i, j) => (Math.abs(i - j) > 1 ? 0 : [3, 23 + i, 7][i - j + 1]);
    const isTiny = (j) => j % 4 > 0;
    const a = new Dense(n, n, (i, j) => entry(i, j) * 2 ** (isTiny(j) ? e : 0));
    const expected = slogdet(given(p, new Dense(n, n, entry))).logAbs + 6 * e * Math.LN2;
    expect(Math.abs(slogdet(given(p, a)).logAbs - expected)).toBeLessThan(p.single ? 1e-5 : 1e-11);
  });

  test.runIf(p.single)("slogdet survives the pivot growth of Wilkinson's matrix", () => {
    const n = 141;
    const unit = p.complex ? { re: 0, im: 1 } : -1;
    const a = new Dense(n, n, (i, j) => (i === j || j === n - 1 ? 1 : i > j ? -1 : 0)).scale(unit);
    const { sign, logAbs } = slogdet(given(p, a));
    expectClose(p, sign, unit, n);
    expectClose(p, logAbs, (n - 1) * Math.LN2);
  });
});

test('a band of order 200,000 is never expanded', () => {
  const n = 200_000;
  const off = new Float64Array(n - 1).fill(-1);
  const a = BandMatrix.fromDiagonals({ [-1]: off, 0: new Float64Array(n).fill(2), 1: off });
  expect(det(a) / (n + 1)).toBeCloseTo(1, 5);
  expect([norm(a, { norm: 1 }), norm(matmul(a, new Float64Array(n).fill(1)), { norm: 1 })]).toEqual([4, 2]);
});

test('the determinant of a narrow band survives pivot growth', async () => {
  const entry = (i: number, j: number) => (j >= 28 ? Math.sin(i * j + 1) : i === j ? 1 : i > j ? -1 : 0);
  const band = BandMatrix.zeros({ rows: 960, cols: 960, kl: 29, ku: 29 });
  for (let i = 30; i < 960; i++) band.set(i, i, 1);
  for (let k = 0; k < 900; k++) band.set(k % 30, Math.floor(k / 30), entry(k % 30, Math.floor(k / 30)));
  const pending = det.async(band);
  band.data.fill(0);
  // The transpose of the leading block has no growth.
  expect((await pending) / (det(given(D, new Dense(30, 30, (i, j) => entry(j, i)))) as number)).toBeCloseTo(1, 12);
});

test('determinants at the ends of the range', () => {
  expect(
    det([
      [1, 2],
      [2, 4],
    ]),
  ).toBe(0);
  expect(
    slogdet([
      [1, 2],
      [2, 4],
    ]),
  ).toEqual({ sign: 0, logAbs: -Infinity });
  expect([det([[5e-324]]), det([[Number.MAX_VALUE]])]).toEqual([5e-324, Number.MAX_VALUE]);
  expect([det(Matrix.diagonal([1e300, -1e300])), det(Matrix.diagonal(Array(9).fill(1e-300)))]).toEqual([-Infinity, 0]);
  expectClose(
    D,
    slogdet([
      [1.7e308, 1.7e308],
      [-1.7e308, 1.7e308],
    ]).logAbs,
    Math.LN2 + 2 * Math.log(1.7e308),
  );
});

test('cond', () => {
  const a = [
    [1, 2, 0],
    [0, 1, 0],
    [0, 2, 1],
  ];
  expect([cond(a, { norm: 1 }), cond(a, { norm: 'inf' })]).toEqual([25, 9]);
  expectClose(D, cond(a, { norm: 'fro' }), 11);
  expectClose(
    D,
    cond([
      [3, 0, 0],
      [0, 0, 0.5],
    ]),
    6,
  );
  for (const which of [1, 2] as const) {
    expect([cond(Matrix.zeros(2), { norm: which }), cond([], { norm: which })]).toEqual([Infinity, 0]);
  }
  expectError(() => cond([[1, 2]], { norm: 1 }), 'ERR_INVALID_ARGUMENT', /only the 2-norm/);
});

test('vectors', () => {
  expect(([1, 2, 'inf'] as const).map((which) => norm([3, -4], { norm: which }))).toEqual([7, 5, 4]);
  expect(matmul([Float32Array.of(1, 2)], Float32Array.of(3, 4))).toEqual(Float32Array.of(11));
  expect(matmul([Float32Array.of(1, 2)], [0.1, { re: 0, im: 1 }]).toArray()).toEqual([{ re: 0.1, im: 2 }]);
  expect(matmul([[0, 1]], [Infinity, 1])[0]).toBeNaN();
  expect(matmul([], [])).toBeInstanceOf(Matrix);
  expectError(
    () => matmul([[1, 2]], [1, 2, 3]),
    'ERR_INVALID_ARGUMENT',
    /B must have 2 entries, as A is 1×2, but has 3/,
  );
});
