// What a user sees of `accuracy: 'verified'` in eigh, svd and eig.
import { BandMatrix, eig, eigh, Matrix, matmul, svd } from 'lapack-native';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { abs, Dense, diag, expectClose, identity, multiply, type Scalar } from '../../support/dense.js';
import { expectError, expectRefusal } from '../../support/errors.js';
import { D, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { expectSingularTriplets } from '../../support/spectra.js';
import { holds, problemOf } from './verified-experiment.js';
import { Maker } from './verified-problems.js';

const verified = { accuracy: 'verified' } as const;
const denseOf = (a: Matrix) => new Dense(a.rows, a.cols, (i, j) => a.get(i, j) as Scalar);
const worst = (values: ArrayLike<number>, bounds: Float64Array) =>
  Math.max(...bounds.map((b, k) => b / Math.abs(values[k])));
const string = (n: number) =>
  BandMatrix.fromDiagonals({ [-1]: Array(n - 1).fill(-1), 0: Array(n).fill(2), 1: Array(n - 1).fill(-1) });

test('only a verified result has errorBounds, in TypeScript too', () => {
  const a = [
    [2, 1],
    [1, 2],
  ];
  expectTypeOf(eigh(a, verified).errorBounds).toEqualTypeOf<Float64Array>();
  expectTypeOf(svd(a, verified).errorBounds).toEqualTypeOf<Float64Array>();
  expectTypeOf(eig(a, { ...verified, left: true }).errorBounds).toEqualTypeOf<Float64Array>();
  expectTypeOf(eigh(a).errorBounds).toEqualTypeOf<Float64Array | undefined>();
  for (const result of [eigh(a), svd(a), eig(a)]) expect(result).not.toHaveProperty('errorBounds');
});

test('empty, diagonal and triangular matrices are exact', () => {
  for (const f of [eigh, svd, eig] as (typeof eigh)[]) {
    expect(f([], verified).errorBounds).toEqual(new Float64Array(0));
    expect(
      f(
        [
          [1e300, 0],
          [0, -5e-324],
        ],
        verified,
      ).errorBounds,
    ).toEqual(new Float64Array(2));
  }
  expect(svd(Matrix.zeros(3, 0), { ...verified, vectors: 'full' }).u.cols).toBe(3);
  const { values, errorBounds } = eig(
    [
      [1, 0, 5],
      [7, 1, 3],
      [0, 0, 1],
    ],
    verified,
  );
  expect([...values.data, ...errorBounds]).toEqual([1, 0, 1, 0, 1, 0, 0, 0, 0]);
});

test('the vectors belong to the values, in every type', () => {
  for (let seed = 0; seed < 260; seed++) {
    const { task, a, b, dtype, end, kind } = problemOf(seed, seed % 40 === 0);
    if (end || (b && ['wild', 'graded'].includes(kind))) continue;
    const p = precisions.find((q) => q.dtype === dtype) ?? D;
    const given = denseOf(a);
    if (task === 'svd') {
      const { u, s, vt } = svd(a, { ...verified, vectors: seed % 2 ? 'full' : 'thin' });
      expect([u.dtype, vt.dtype]).toEqual([dtype, dtype]);
      expectSingularTriplets(p, given, denseOf(u), s, denseOf(vt));
    } else if (task === 'eig') {
      const { values, vectors, leftVectors } = eig(a, { ...verified, left: true });
      const [x, y, d] = [denseOf(vectors), denseOf(leftVectors).H, diag(values.toArray())];
      expectClose(p, given.times(x), x.times(d), given.norm());
      expectClose(p, y.times(given), d.times(y), given.norm());
      expectClose(p, diag(multiply(x.H, x).diagonal()), identity(a.rows));
    } else {
      const { values, vectors } = eigh(a, { b, ...verified });
      const [x, mass] = [denseOf(vectors), b ? denseOf(b) : identity(a.rows)];
      const [sizes, weights] = [x.map(abs), mass.map(abs)];
      expectClose(p, multiply(x.H, mass, x), identity(a.rows), multiply(sizes.H, weights, sizes).norm());
      expectClose(
        p,
        given.times(x),
        multiply(mass, x, diag(values)),
        given.norm() * x.norm() + multiply(weights, sizes, diag(values).map(abs)).norm(),
      );
    }
  }
}, 60_000);

test.each(['float64', 'complex128'] as const)(
  'values down to 1e-8 of the norm get 15 digits at order 120, in %s',
  (dtype) => {
    const maker = new Maker(seeded(3), dtype);
    const { u, vt } = svd(maker.matrix('random', 120, 120, 'svd'));
    const graded = maker.map(u, (x, _, j) => x * 1e-8 ** (j / 119));
    const { s, errorBounds } = svd(matmul(graded, vt), verified);
    expect(s[119] / 1e-8).toBeCloseTo(1, 6);
    expect(worst(s, errorBounds)).toBeLessThan(1e-15);
    const modes = eigh(maker.mirrored(matmul(graded, u.adjoint())), verified);
    expect(modes.values[0] / 1e-8).toBeCloseTo(1, 6);
    expect(worst(modes.values, modes.errorBounds)).toBeLessThan(1e-15);
  },
);

describe('eigh', () => {
  test('proves a range of a band, without vectors, against the closed form', () => {
    const n = 90;
    const { values, vectors, errorBounds } = eigh(string(n), {
      ...verified,
      range: { indices: [1, 4] },
      vectors: false,
    });
    expect(vectors).toBeUndefined();
    expect(values).toHaveLength(3);
    expect(worst(values, errorBounds)).toBeLessThan(1e-15);
    for (const [k, value] of values.entries())
      expect(Math.abs(value / (2 * Math.sin(((k + 2) * Math.PI) / (2 * n + 2))) ** 2 - 1)).toBeLessThan(1e-15);
    expect(eigh(string(n), { ...verified, range: { values: [-Infinity, 0.01] } }).vectors.cols).toBe(2);
  });

  test('refuses a range of values whose end may be an eigenvalue, unless that is known exactly', () => {
    expectError(
      () => eigh(string(5), { ...verified, range: { values: [0, 2] } }),
      'ERR_NOT_VERIFIED',
      /eigenvalue 2 .* one side of 2/,
    );
    expect(
      eigh(
        [
          [1, 0],
          [0, 2],
        ],
        { ...verified, range: { values: [1, 2] } },
      ).values,
    ).toEqual(Float64Array.of(2));
  });

  test('means the exact mean of the triangles, or the one that is named', () => {
    // The mean of 1 and 1 + 2⁻⁵² is no double, and the least eigenvalue is 1 minus it.
    const a = [
      [1, 1 + 2 ** -52],
      [1, 1],
    ];
    const least = (symmetry: 'check' | 'lower' | 'upper') => eigh(a, { ...verified, symmetry });
    for (const [symmetry, exact] of [
      ['check', -(2 ** -53)],
      ['lower', 0],
      ['upper', -(2 ** -52)],
    ] as const) {
      expect(Math.abs(least(symmetry).values[0] - exact)).toBeLessThanOrEqual(least(symmetry).errorBounds[0]);
      expect(least(symmetry).errorBounds[0]).toBeLessThan(1e-29);
    }
    expect(
      eigh(
        [
          [1, Number.NaN],
          [2, 1],
        ],
        { ...verified, symmetry: 'lower' },
      ).values,
    ).toEqual(Float64Array.of(-1, 3));
    expectError(
      () =>
        eigh(
          [
            [1, 2],
            [3, 4],
          ],
          verified,
        ),
      'ERR_NOT_SYMMETRIC',
    );
  });

  test('keeps the lowest mode of a string that is held by penalty terms', () => {
    const a = Matrix.from(string(40));
    for (const k of [0, 39]) a.set(k, k, 1e20);
    const { values, errorBounds } = eigh(a, verified);
    expect(values[0] / (2 * Math.sin(Math.PI / 78)) ** 2).toBeCloseTo(1, 14);
    expect(worst(values, errorBounds)).toBeLessThan(1e-15);
  });
});

test('svd gives the bounds of the `count` largest values', () => {
  const a = new Maker(seeded(1), 'float64').matrix('random', 4, 9, 'svd');
  const [all, some] = [svd(a, verified), svd(a, { ...verified, count: 2 })];
  expect([some.s, some.errorBounds]).toEqual([all.s.slice(0, 2), all.errorBounds.slice(0, 2)]);
  expect([some.u.cols, some.vt.rows]).toEqual([2, 2]);
  expect(svd(a, { ...verified, vectors: 'none' })).toEqual({ ...all, u: undefined, vt: undefined });
});

describe('eig', () => {
  test('gives a real matrix real values and adjacent conjugate pairs', () => {
    for (let seed = 0; seed < 40; seed++) {
      const a = new Maker(seeded(seed), 'float64').matrix(seed % 2 ? 'jordan' : 'nonnormal', 6, 6, 'eig');
      const values = eig(a, verified).values.toArray();
      for (let k = 0; k < 6; k++) {
        if (values[k].im === 0) continue;
        expect(values[k].im).toBeGreaterThan(0);
        expect(values[k + 1]).toEqual({ re: values[k].re, im: -values[k++].im });
      }
    }
  });

  test('refines the ill-conditioned eigenvalues of the Frank matrix', () => {
    const n = 16;
    const frank = Matrix.from(
      Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (j < i - 1 ? 0 : n - Math.max(i, j)))),
    );
    const { values, errorBounds } = eig(frank, verified);
    expect(worst(values.toArray().map(abs), errorBounds)).toBeLessThan(1e-15);
    expect(holds({ task: 'eig', a: frank, b: undefined }, values.data, errorBounds)).toBe(true);
  });

  test('encloses a Jordan block beside a simple eigenvalue', () => {
    // (x − 1)³·(x − 3)
    const { values, errorBounds } = eig(
      [
        [6, -12, 10, -3],
        [1, 0, 0, 0],
        [0, 1, 0, 0],
        [0, 0, 1, 0],
      ],
      verified,
    );
    for (const [k, { re, im }] of values.toArray().entries()) {
      expect(Math.hypot(re - Math.round(re), im)).toBeLessThan(1e-4);
      expect(errorBounds[k]).toBeLessThan(re > 2 ? 1e-15 : 1e-4);
    }
  });
});

test('refusals name the cause', () => {
  const huge = [
    [1e308, 1.5e308],
    [1.5e308, 1e308],
  ];
  for (const f of [eigh, svd, eig] as (typeof eigh)[]) {
    expectError(() => f(huge, verified), 'ERR_NOT_VERIFIED', /overflows double/);
    expectError(
      () =>
        f(
          Matrix.from(
            [
              [3e38, 3e38],
              [3e38, 3e38],
            ],
            { dtype: 'float32' },
          ),
          verified,
        ),
      'ERR_NOT_VERIFIED',
      /overflows single/,
    );
    expectError(() => f(string(5000), verified), 'ERR_NOT_VERIFIED', /Matrix\.from\(A\)/);
    expectRefusal(() => f([[Number.NaN]], verified), 'A', 'ERR_NON_FINITE');
  }
  expect(eigh(huge, { ...verified, range: { indices: [0, 1] } }).values[0] / -0.5e308).toBeCloseTo(1, 14);
  expectRefusal(() => eig([[1]], { b: [[1]], ...verified }), 'accuracy');
  expectRefusal(() => eigh([[1]], { b: [[-1]], ...verified }), 'b', 'ERR_NOT_POSITIVE_DEFINITE');
});

test('the async forms read a row-major input at once, and give the same', async () => {
  for (const f of [eigh, svd, eig] as (typeof eigh)[]) {
    const a = Matrix.wrap(Float64Array.of(4, 1, 1 + 2 ** -50, 3), 2, 2, { layout: 'row' });
    const expected = f(a, verified);
    const pending = f.async(a, verified);
    a.data.fill(Number.NaN);
    expect(await pending).toEqual(expected);
  }
});
