import { inv, LapackError, Matrix } from 'lapack-native';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { Dense, diag, expectClose, identity, multiply, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { type Exact, exactSolution, normwiseError } from '../../support/exact.js';
import { precisions } from '../../support/precisions.js';
import { given, huge, plain, squares } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 8);
  const inverse = (a: Dense): Dense => plain(inv(given(p, a)));
  const integers = (m: number, n: number): Dense =>
    random.general(m, n).map(({ re, im }) => ({ re: Math.round(9 * re), im: Math.round(9 * im) }));
  const expectInverse = (a: Dense, x: Dense) => expectClose(p, x.times(a), identity(a.rows), x.norm() * a.norm());

  test.each(squares(p))('$name', ({ a, rank }) => {
    if (rank < a.rows) return expectError(() => inverse(a), 'ERR_SINGULAR', /pinv/);
    expect(inv(given(p, a)).dtype).toBe(p.dtype);
    expectInverse(a, inverse(a));
  });

  test('keeps the structure of a matrix, in either layout', () => {
    const n = 20;
    const cases = [random.general(n), random.hermitian(n), random.dominant(n, 2, 1), identity(n).scale(3)];
    const [definite, lower, upper] = [random.positiveDefinite(n), random.triangular(n, 'L'), random.triangular(n, 'U')];
    const nearlyDefinite = random.hermitian(n).map((z, i, j) => (i === j ? 0.5 : z));
    for (const a of [...cases, definite, lower, upper, nearlyDefinite]) {
      expectInverse(a, inverse(a));
      expectInverse(a, plain(inv(given(p, a.T).transpose())));
      expectInverse(a, inverse(a.scale(huge(p))).scale(huge(p)));
    }
    expect(inverse(definite).minus(inverse(definite).H).norm()).toBe(0);
    expect(inverse(lower).band(-1, n).norm() + inverse(upper).band(n, -1).norm()).toBe(0);
  });

  test('no singular matrix is inverted, whatever its pivots round to', () => {
    for (let trial = 0; trial < 120; trial++) {
      const n = 2 + (trial % 23);
      const f = integers(n, n - 1);
      const a = trial % 3 === 0 ? f.times(f.H) : f.times(integers(n - 1, n));
      const scales = diag(Array.from({ length: n }, () => 2 ** Math.round((trial % 2) * 20 * random.real())));
      expectError(() => inverse(multiply(scales, a, scales)), 'ERR_SINGULAR');
    }
  });

  test('no matrix is refused for its scaling, and the largest entries are right', () => {
    for (let trial = 0; trial < 90; trial++) {
      const n = 2 + (trial % 13);
      const dense = random.dominant(n);
      const sparse = dense.map((z, i, j) => (i === j || random.real() > 1 - 4 / n ? z : 0));
      const shuffled = sparse.map((_, i, j) => sparse.get((i + 1) % n, j));
      const a = [dense, shuffled, random.triangular(n, 'U', 1)][trial % 3];
      const powers = () => Array.from({ length: n }, () => 2 ** Math.round((p.single ? 40 : 400) * random.real()));
      const [r, c] = [powers(), powers()];
      const wide = plain(inv(Matrix.from(given(p, a), { dtype: 'complex128' })));
      // The pattern of the inverse is that of a high power, and elsewhere only rounding errors stand.
      const pattern = sparsePattern(a, trial % 3 === 1);
      const expected = wide.map(({ re, im }, i, j) =>
        pattern[i][j] ? { re: re / c[i] / r[j], im: im / c[i] / r[j] } : 0,
      );
      const x = inverse(a.map(({ re, im }, i, j) => ({ re: re * r[i] * c[j], im: im * r[i] * c[j] })));
      expect(x.minus(expected).norm('M') / expected.norm('M'), `trial ${trial}`).toBeLessThan(p.eps ** 0.7);
    }
  });

  test('pivot growth does not spoil it', () => {
    const n = 70;
    const last = random.vector(n);
    const a = new Dense(n, n, (i, j) => (j === n - 1 ? last.get(i) : i === j ? 1 : i > j ? -1 : 0));
    expectInverse(a, inverse(a));
  });
});

/** Where the inverse can be nonzero, for a matrix whose diagonal is nonzero once its rows are rotated back if `rotated`. */
function sparsePattern(a: Dense, rotated: boolean): boolean[][] {
  const n = a.rows;
  const back = (i: number): number => (rotated ? (i + n - 1) % n : i);
  const reach = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => a.get(back(i), j).re !== 0));
  for (let k = 0; k < n; k++) {
    for (const row of reach) for (let j = 0; j < n; j++) row[j] ||= row[k] && reach[k][j];
  }
  return reach.map((row) => row.map((_, j) => row[rotated ? (j + 1) % n : j]));
}

test('a small inverse is rounded correctly', () => {
  const a = [
    [1, 2],
    [3, 4],
  ];
  expect(inv(a).toArray()).toEqual([
    [-2, 1],
    [1.5, -0.5],
  ]);
  const graded = [
    [1, 1e20, 0],
    [0, 1, 1e20],
    [0, 0, 1],
  ];
  expect(inv(graded).toArray()).toEqual([
    [1, -1e20, 1e20 * 1e20],
    [0, 1, -1e20],
    [0, 0, 1],
  ]);
  expectTypeOf(inv(Matrix.from(a, { dtype: 'float32' }))).toEqualTypeOf<Matrix<'float32'>>();
});

test('an ill-conditioned inverse of moderate order has every digit', () => {
  const n = 11;
  const hilbert = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => 1 / (i + j + 1)));
  const last = hilbert.map((_, i) => Number(i === n - 1));
  const x = inv(hilbert).data.subarray(n * (n - 1));
  expect(normwiseError(x, exactSolution(hilbert, last) as Exact)).toBeLessThan(1e-15);
});

test('failures say what is wrong', () => {
  const hilbert = Array.from({ length: 14 }, (_, i) => Array.from({ length: 14 }, (_, j) => 1 / (i + j + 1)));
  expect(() => inv(hilbert)).toThrow(LapackError);
  expect(() => inv(hilbert)).toThrow(expect.objectContaining({ code: 'ERR_SINGULAR', rcond: expect.closeTo(0, 15) }));
  expectError(() => inv([[1, 2]]), 'ERR_INVALID_ARGUMENT', /square.*pinv/);
  expectError(() => inv([[1e-320]]), 'ERR_NON_FINITE', /beyond the range/);
});
