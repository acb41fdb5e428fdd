import { eig, eigh, hessenberg, Matrix, schur } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { diag, expectClose, expectUnitary, identity, multiply, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, huge, plain, squares } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 11);

  describe.each(squares(p))('$name', ({ a }) => {
    test('eig: A·V = V·Λ', () => {
      const { values, vectors } = eig(given(p, a));
      const v = plain(vectors);
      expect([values.dtype, vectors.dtype]).toEqual(Array(2).fill(p.single ? 'complex64' : 'complex128'));
      expectClose(p, a.times(v), v.times(diag(values.toArray())), a.norm());
      for (let j = 0; j < v.cols; j++) expectClose(p, v.column(j).norm(), 1);
    });

    test('eigh: A = X·Λ·Xᴴ', () => {
      const h = plain(given(p, a.plus(a.H)));
      const { values, vectors } = eigh(given(p, h));
      const x = plain(vectors);
      expect([...values]).toEqual([...values].sort((u, v) => u - v));
      expectClose(p, multiply(x, diag(values), x.H), h);
      expectUnitary(p, x);
      expectClose(p, diag(eigh(given(p, h.T).transpose(), { vectors: false }).values), diag(values));
    });

    test('schur and hessenberg are unitary similarities', () => {
      const { t, z } = schur(given(p, a));
      const { h, q } = hessenberg(given(p, a));
      for (const [form, basis, below] of [
        [plain(t), plain(z), p.complex ? 0 : 1],
        [plain(h), plain(q), 1],
      ] as const) {
        expectClose(p, multiply(basis, form, basis.H), a);
        expectUnitary(p, basis);
        expect(form.minus(form.band(below, Infinity)).norm()).toBe(0);
      }
    });
  });

  test.each([0, 1, 8])('eig: A·V = B·V·Λ, n = %i', (n) => {
    const [a, b] = [random.general(n), random.dominant(n)];
    const { values, vectors } = eig(given(p, a), { b: given(p, b) });
    const v = plain(vectors);
    expectClose(p, a.times(v), multiply(b, v, diag(values.toArray())), a.norm());
    for (let j = 0; j < n; j++) expectClose(p, v.column(j).norm(), 1);
  });

  test.each([false, true])('eigh finds a range, with B: %s', (generalized) => {
    const [a, b] = [random.hermitian(8), generalized ? random.positiveDefinite(8) : identity(8)];
    const options = generalized ? { b: given(p, b) } : {};
    const all = eigh(given(p, a), options).values;
    const between = (k: number): number => (all[k - 1] + all[k]) / 2;
    for (const [range, first, end] of [
      [undefined, 0, 8],
      [{ indices: [2, 5] }, 2, 5],
      [{ indices: [3, 3] }, 3, 3],
      [{ values: [between(1), between(4)] }, 1, 4],
      [{ values: [-Infinity, between(2)] }, 0, 2],
      [{ values: [1e3, Infinity] }, 8, 8],
    ] as const) {
      const { values, vectors } = eigh(given(p, a), { ...options, range });
      const x = plain(vectors);
      expectClose(p, diag(values), diag(all.slice(first, end)), a.norm());
      expectClose(p, a.times(x), multiply(b, x, diag(values)), a.norm());
      expectClose(p, multiply(x.H, b, x), identity(end - first), 8);
      expect(eigh(given(p, a), { ...options, range, vectors: false }).values).toHaveLength(end - first);
    }
  });

  test.each([huge(p), 1 / huge(p)])('eigh takes an unbounded range at the scale %d', (size) => {
    const a = given(p, random.positiveDefinite(5).scale(size));
    const count = (above: number, upTo: number): number => eigh(a, { range: { values: [above, upTo] } }).values.length;
    expect([count(0, Infinity), count(-Infinity, 0), count(-Infinity, Infinity), count(-1, 1), count(1, 2)]).toEqual([
      5,
      0,
      5,
      size < 1 ? 5 : 0,
      0,
    ]);
  });

  test('eigh allows asymmetry in the last half of the digits, and no more', () => {
    const a = random.hermitian(40);
    const off = (by: number) =>
      given(
        p,
        a.map((z, i, j) => (i === 37 && j === 2 ? { ...z, re: z.re + by } : z)),
      );
    expect(eigh(off(Math.sqrt(p.eps) / 8)).values).toHaveLength(40);
    expectError(() => eigh(off(8 * Math.sqrt(p.eps))), 'ERR_NOT_SYMMETRIC', /A\[37\]\[2\] differs/);
  });
});

test('a singular B gives infinite eigenvalues, and a singular pencil NaN', () => {
  const { values } = eig(Matrix.diagonal([1, 6, 0]), { b: Matrix.diagonal([0, 2, 0]) });
  expect(
    values
      .toArray()
      .map(({ re }) => re)
      .sort(),
  ).toEqual([3, Infinity, Number.NaN]);
});

test('a range of indices is complete also inside a cluster a few ulps wide', () => {
  const random = seeded(3);
  for (let trial = 0; trial < 1500; trial++) {
    const a = Matrix.diagonal(Array.from({ length: 3 }, () => 1 + Math.round(24 * random() - 12) * 2 ** -52));
    const off = 2 ** -51 * random();
    a.set(1, 2, off).set(2, 1, off);
    const first = trial % 3;
    const { values, vectors } = eigh(a, { range: { indices: [first, first + 1] } });
    expect([values.length, vectors.cols]).toEqual([1, 1]);
    expect(Math.abs(values[0] - eigh(a).values[first])).toBeLessThan(8 * D.eps);
  }
});

test('a range of values excludes its lower end and includes its upper', () => {
  expectClose(D, diag(eigh(Matrix.diagonal([1, 2, 3]), { range: { values: [1, 2] } }).values), diag([2]));
});

test('refusals', () => {
  const a = Matrix.identity(2);
  expectError(() => eigh([[{ re: 1, im: 1 }]]), 'ERR_NOT_SYMMETRIC', /Hermitian/);
  expectError(
    () =>
      eigh(a, {
        b: [
          [1, 1],
          [0, 1],
        ],
      }),
    'ERR_NOT_SYMMETRIC',
    /^b must/,
  );
  expect(() => eigh(a, { b: Matrix.diagonal([1, -1]) })).toThrow(
    expect.objectContaining({ code: 'ERR_NOT_POSITIVE_DEFINITE', minor: 2 }),
  );
  expectError(() => eig(a, { b: [[1]] }), 'ERR_INVALID_ARGUMENT', /b must be 2×2 like A, but is 1×1/);
  expectError(() => eig(a, { vectors: 'left' as never }), 'ERR_INVALID_ARGUMENT', /true, false or 'none'/);
  expect(eig([[2]], { vectors: 'none' })).toEqual(eig([[2]], { vectors: false }));
  expect(eigh([[2]], { vectors: 'none' })).toEqual({ values: Float64Array.of(2), vectors: undefined });
  for (const range of [
    {},
    null,
    [0, 1],
    { indices: [0, 3] },
    { values: [2, 1] },
    { values: [0, 1], indices: [0, 1] },
  ]) {
    expectError(() => eigh(a, { range: range as never }), 'ERR_INVALID_ARGUMENT', /^range/);
  }
});
