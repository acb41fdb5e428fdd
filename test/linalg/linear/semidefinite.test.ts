// cholesky with `pivot`.
import { BandMatrix, cholesky, Matrix } from 'lapack-native';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { type Dense, expectClose, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, type Precision, precisions } from '../../support/precisions.js';
import { given, huge, plain } from '../support.js';

function expectFactors(
  p: Precision,
  factors: { l: Matrix; p: Int32Array; rank: number },
  a: Dense,
  rank: number,
): void {
  const l = plain(factors.l);
  expect([factors.l.dtype, l.cols, factors.rank]).toEqual([p.dtype, a.rows, rank]);
  expect(factors.p.toSorted()).toEqual(factors.p.map((_, k) => k));
  expect(l.map((z, i, j) => (i < j || j >= rank ? z : 0)).norm()).toBe(0);
  expect(l.diagonal().every(({ re, im }, k, all) => im === 0 && (k === 0 || re <= 1.0001 * all[k - 1].re))).toBe(true);
  expectClose(
    p,
    l.times(l.H),
    a.map((_, i, j) => a.get(factors.p[i], factors.p[j])),
  );
}

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 8);
  const gram = (n: number, rank: number, size = 1): Dense => {
    const b = random.general(n, rank);
    return plain(given(p, b.times(b.H).scale(size)));
  };

  test.each([
    [0, 0],
    [1, 0],
    [1, 1],
    [3, 2],
    [6, 6],
    [9, 1],
    [41, 32],
    [70, 66],
  ])('order %i and rank %i', (n, rank) => {
    for (const size of n < 10 ? [1, 64 * huge(p), 2 ** -12 / huge(p)] : [1]) {
      const a = gram(n, rank, size);
      expectFactors(p, cholesky(given(p, a.T).transpose(), { pivot: true }), a, rank);
    }
  });

  test('one triangle is enough, and rounding may set the two apart', async () => {
    const a = gram(5, 3);
    for (const symmetry of ['lower', 'upper'] as const) {
      const half = a.map((z, i, j) => ((symmetry === 'lower' ? i < j : i > j) ? Number.NaN : z));
      expectFactors(p, await cholesky.async(given(p, half), { pivot: true, symmetry }), a, 3);
    }
    const skewed = a.map((z, i, j) => ({ ...z, re: z.re + (Math.sign(i - j) * Math.sqrt(p.eps)) / 64 }));
    expectFactors(p, cholesky(given(p, skewed), { pivot: true }), a, 3);
  });

  test('a small negative eigenvalue is an error', () => {
    const a = gram(8, 4).minus(gram(8, 1, 2e4 * p.eps));
    expectError(() => cholesky(given(p, a), { pivot: true }), 'ERR_NOT_POSITIVE_DEFINITE', /semidefinite/);
  });
});

test('an indefinite matrix is an error even if no pivot is negative', () => {
  const hollow = [
    [1, 0, 0],
    [0, 0, 1],
    [0, 1, 0],
  ];
  const overflowing = [
    [1e-300, 1e300],
    [1e300, 1e-300],
  ];
  for (const a of [hollow, overflowing, [[-1]]])
    expectError(() => cholesky(a, { pivot: true }), 'ERR_NOT_POSITIVE_DEFINITE', /ldl/);
});

test('the Laplacian of a path, as a band, has one rank less than its order', () => {
  const band = BandMatrix.wrap(Float64Array.of(0, 1, -1, -1, 2, -1, -1, 2, -1, -1, 1, 0), {
    rows: 4,
    cols: 4,
    kl: 1,
    ku: 1,
  });
  expectFactors(D, cholesky(band, { pivot: true }), plain(Matrix.from(band)), 3);
});

test('bad input is named, and the type follows the option', () => {
  const pivot = true;
  const lopsided = [
    [1, 1],
    [0, 1],
  ];
  expectError(() => cholesky(lopsided, { pivot }), 'ERR_NOT_SYMMETRIC');
  expectError(() => cholesky([[Number.NaN]], { pivot }), 'ERR_NON_FINITE', /A\[0\]\[0\]/);
  expectError(() => cholesky([[1, 2]], { pivot }), 'ERR_INVALID_ARGUMENT', /square/);
  expectError(() => cholesky([[1]], { pivot: 1 as never }), 'ERR_INVALID_ARGUMENT', /pivot must be/);
  expectTypeOf(cholesky([[1]], { pivot }).rank).toBeNumber();
  expectTypeOf(cholesky([[1]], { pivot: false }).det()).toBeNumber();
});
