import { BandMatrix, kron, Matrix, matmul, multiDot, outer } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { cheapestSplits } from '../../../lib/linalg/arithmetic/multi-dot.js';
import { dense } from '../../../lib/matrix/dense.js';
import { Dense, multiply, product, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, type Precision, precisions, S, Z } from '../../support/precisions.js';
import { given, givenVector } from '../support.js';
import { firstDifference, givenBand, integers, layouts, parts } from './support.js';

function expectEqual(actual: Parameters<typeof parts>[0], expected: Dense): void {
  if ('rows' in actual) expect([actual.rows, actual.cols]).toEqual([expected.rows, expected.cols]);
  expect(firstDifference(parts(actual), parts(expected))).toBe(-1);
}

/** `a` in both layouts and its band, each with the matrix that it stands for. */
const storages = (p: Precision, a: Dense, kl = 1, ku = 0): [Matrix | BandMatrix, Dense][] => [
  ...layouts(p, a).map((x): [Matrix, Dense] => [x, a]),
  [givenBand(p, a, kl, ku), a.band(kl, ku)],
];

describe.each(precisions)('$dtype', (p) => {
  test.each([
    [2, 0, 3],
    [1, 1, 1],
    [3, 4, 2],
    [1, 9, 20],
    [9, 1, 20],
    [3, 35, 34],
  ])('%i×%i times a matrix of %i columns', async (m, k, n) => {
    for (const [x, a] of storages(p, integers(p, m, k))) {
      for (const [y, b] of [...storages(p, integers(p, k, n, 2)), storages(D, integers(D, k, n))[1]]) {
        const expected = a.times(b);
        expectEqual(matmul(x, y), expected);
        expectEqual(await matmul.async(x, y), expected);
      }
    }
  });

  test.each([
    [130, 3],
    [4, 37],
    [3, 135],
    [40, 1],
  ])('both Gram matrices of %i×%i are exactly symmetric', async (m, n) => {
    const a = integers(p, m, n);
    for (const x of layouts(p, a)) {
      expectEqual(matmul(x.T, x), a.T.times(a));
      expectEqual(await matmul.async(x, x.T), a.times(a.T));
    }
    const x = given(p, randomMatrices(p).general(m, n));
    for (const c of [matmul(x.T, x), matmul(x, x.T)]) expect(firstDifference(parts(c), parts(c.T))).toBe(-1);
  });

  test('multiDot gives the product, and reads its inputs when .async is called', async () => {
    const chain = [integers(p, 9, 2), integers(p, 2, 11), integers(p, 11, 12), integers(p, 12, 7), integers(p, 7, 1)];
    const factors = [given(p, chain[0]), layouts(p, chain[1])[1], given(p, chain[2]), given(p, chain[3])];
    expectEqual(multiDot(...factors), multiply(...chain.slice(0, -1)));
    const pending = multiDot.async(...factors, givenVector(p, chain[4]), { signal: new AbortController().signal });
    for (const { data } of factors) data.fill(Number.NaN);
    const result = await pending;
    expect(result).toHaveLength(9);
    expectEqual(result, multiply(...chain));
  });

  test.each([
    [0, 2, 2, 2],
    [1, 1, 1, 1],
    [4, 4, 3, 3],
    [2, 5, 4, 2],
    [5, 2, 2, 4],
  ])('kron of %i×%i and %i×%i', (m, n, r, s) => {
    for (const [x, a] of storages(p, integers(p, m, n), 1, 1)) {
      for (const [y, b] of [...storages(D, integers(D, r, s)), ...storages(Z, integers(Z, r, s), 0, 5)]) {
        const c = kron(x, y);
        const entry = (i: number, j: number) =>
          product(a.get(Math.floor(i / r), Math.floor(j / s)), b.get(i % r, j % s));
        expectEqual(c, new Dense(m * r, n * s, entry));
        expect(c instanceof BandMatrix).toBe(x instanceof BandMatrix && y instanceof BandMatrix);
      }
    }
  });

  test.each([
    [0, 2],
    [1, 1],
    [3, 2],
    [20, 30],
  ])('outer of %i and %i entries conjugates nothing', (m, n) => {
    const [x, y] = [integers(p, m, 1), integers(p, n, 1)];
    expectEqual(outer(givenVector(p, x), givenVector(p, y)), x.times(y.T));
  });
});

test.each([S, D])('a $dtype product is right at every edge of a tile, and beyond the cache', (p) => {
  for (const [m, k, n] of [
    ...Array.from({ length: 70 }, (_, t) => [t + 1, 13, 10 + (t % 6)]),
    [5, 129, 3],
    [130, 2, 3],
  ]) {
    const [a, b] = [integers(p, m, k), integers(p, k, n)];
    expectEqual(matmul(layouts(p, a)[m % 2], layouts(p, b)[k % 2]), a.times(b));
  }
});

test('multiDot finds the order of the example in Cormen, Leiserson, Rivest and Stein', () => {
  const sizes = [30, 35, 15, 5, 10, 20, 25];
  const splits = cheapestSplits(sizes.slice(1).map((cols, k) => dense('float64', sizes[k], cols)));
  // (A₀·(A₁·A₂))·((A₃·A₄)·A₅)
  expect([splits[0][5], splits[0][2], splits[3][5]]).toEqual([2, 0, 4]);
});

test('multiDot rounds no partial product to single precision, and expands no band', () => {
  const x = Matrix.wrap(Float32Array.of(0.1), 1, 1);
  expect(multiDot(x, x, [1])[0]).toBe(x.data[0] ** 2);
  const ones = new Float64Array(200_000).fill(1);
  const a = BandMatrix.fromDiagonals({ 0: ones });
  expect(multiDot(Matrix.wrap(ones, 1, ones.length), a, a, ones)[0]).toBe(ones.length);
});

test('the kron of bands is as narrow as it can be, and passes NaN on', () => {
  const a = BandMatrix.fromDiagonals({ [-1]: [1, 1], 0: [2, 2, 2] });
  expect(kron(a, a.T)).toMatchObject({ kl: 3, ku: 1 });
  expect(kron(BandMatrix.fromDiagonals({ 0: [Number.NaN] }), a).get(0, 2)).toBeNaN();
});

test.each<[() => unknown, RegExp]>([
  [() => matmul([[1]], [[1]], Matrix.zeros(1) as never), /multiDot/],
  [() => matmul([[1]], [[1]], [1] as never), /multiDot/],
  [() => multiDot([[1]]), /two or more/],
  [() => multiDot([[1]], [[1, 2]], [[1]]), /factors\[2\] must have 2 rows, as factors\[1\] is 1×2, but is 1×1/],
  [() => multiDot([[1]], [1] as never, [[1]]), /factors\[1\] must be a matrix/],
  [() => multiDot([[1]], [[1]], { typo: 1 } as never), /no option 'typo'/],
])('misuse %#', (misuse, message) => expectError(misuse, 'ERR_INVALID_ARGUMENT', message));
