import { lstsq, Matrix } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { diag, randomMatrices } from '../../support/dense.js';
import { type Exact, exactSolution, normwiseError } from '../../support/exact.js';
import { exactCovariance, exactFit, exactShortest } from '../../support/exact-fit.js';
import { FAMILIES, judge, trialOf } from '../../support/least-squares-trials.js';
import { precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, givenVector } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const { general, vector } = randomMatrices(p, 4);
  const most = p.single ? 7 : 15;

  test.each(Object.keys(FAMILIES) as (keyof typeof FAMILIES)[])('no bound is false: %s', (family) => {
    const random = seeded(2);
    const trials = Array.from({ length: family.startsWith('long') ? 2 : 30 }, () => trialOf(family, random, p.dtype));
    const answers = trials.flatMap(judge);
    expect(answers.filter(({ error, errorBound }) => !(error <= errorBound))).toEqual([]);
    expect(answers.filter(({ errorBound }) => errorBound <= 16 * p.eps).length).toBeGreaterThan(answers.length / 2);
  });

  test.each(p.single ? [1e5, 1e30] : [1e12, 1e20, 1e100, 1e260])(
    'rows that are %d times as heavy cost no digit',
    (w) => {
      // The heavy rows come last, and the columns have other units.
      const heavy = (m: number) =>
        diag(Array.from({ length: m }, (_, i) => (i === m - 1 ? w : i === m - 3 ? Math.sqrt(w) : 1)));
      for (const [m, n] of [
        [9, 4],
        [4, 4],
        [3, 5],
      ]) {
        const a = given(
          p,
          heavy(m)
            .times(general(m, n))
            .times(diag([1, 1e5, 1e-4, 1, 1].slice(0, n))),
        );
        const b = givenVector(p, heavy(m).times(vector(m)));
        const { x, rank, digits, errorBound = 64 * p.eps } = lstsq(a, b);
        expect([rank, digits]).toEqual([Math.min(m, n), m < n ? undefined : most]);
        expect(normwiseError(x, (m < n ? exactShortest : exactFit)(a, b) as Exact)).toBeLessThanOrEqual(errorBound);
      }
    },
  );

  test('a heavy weight on repeated rows keeps the rank of A', () => {
    const rows = general(5, 3);
    const [a, b] = [
      given(
        p,
        general(6, 3).map((_, i, j) => rows.get(i % 5, j)),
      ),
      givenVector(p, vector(6)),
    ];
    const weights = [1e24, 1, 1, 1, 1, 3e24];
    const { x, digits, errorBound = 0 } = lstsq(a, b, { weights });
    expect(digits).toBe(most);
    expect(normwiseError(x, exactFit(a, b, weights) as Exact)).toBeLessThanOrEqual(errorBound);
  });

  test('heavy weights are constraints, and the standard errors are those of the constrained fit', () => {
    const [a, b] = [given(p, general(9, 3)), givenVector(p, vector(9))];
    for (const w of [1e18, 1e60]) {
      const weights = [1, 2, 1, 3, w, 1, 1, 0, 1];
      const { x, digits, errorBound = 0, standardErrors = [] } = lstsq(a, b, { weights, covariance: true });
      expect(digits).toBe(most);
      expect(normwiseError(x, exactFit(a, b, weights) as Exact)).toBeLessThanOrEqual(errorBound);
      const exact = exactCovariance(a, b, weights);
      for (const j of [0, 1, 2])
        expect(Math.abs(standardErrors[j] ** 2 / exact[j * (p.complex ? 8 : 4)] - 1)).toBeLessThan(1000 * p.eps);
    }
  });
});

test("Powell and Reid's system, and its singular values", () => {
  const w = 2 ** 54;
  const { x, singularValues } = lstsq(
    [
      [0, 2, 1],
      [w, w, 0],
      [w, 0, w],
      [0, 1, 1],
    ],
    [7, 3 * w, 4 * w, 5],
  );
  expect(x).toEqual(Float64Array.of(1, 2, 3));
  // The light rows take (1, −1, −1)/√3, which the heavy ones annul, to (−3, −2)/√3.
  expect(singularValues[2]).toBeCloseTo(Math.sqrt(13 / 3), 12);
});

test('the rows of a square matrix may span the whole range', () => {
  const a = [
    [1e-300, 2e-300],
    [3e300, 4e300],
  ];
  const { x, digits } = lstsq(a, [1e-300, 1e300]);
  expect(digits).toBe(15);
  expect(normwiseError(x, exactSolution(a, [1e-300, 1e300]) as Exact)).toBeLessThan(2e-16);
});

test('a heavy row beside dependent columns leaves the rank that the light rows have', () => {
  const w = 1e30;
  const { x, rank } = lstsq(
    [
      [1, 1, 0],
      [2, 2, 1],
      [w, w, w],
      [0, 0, 1],
    ],
    [2, 7, 5 * w, 3],
  );
  expect(rank).toBe(2);
  for (const [j, value] of [1, 1, 3].entries()) expect(x[j]).toBeCloseTo(value, 13);
});

test('rounding errors in a row that is small by cancellation add nothing to the rank', () => {
  const random = seeded(8);
  const rows = Array.from({ length: 60 }, (_, i) => [1, 2].map(() => (i < 5 ? 1e-7 : 1) * (random() - 0.5)));
  const a = rows.map(([s, t]) => [s, t, s + 1 + t - 1]);
  expect(lstsq(a, a.map(random)).rank).toBe(2);
});

test('a component far below the others is kept', () => {
  expect(
    lstsq(
      Matrix.from([
        [1, 0],
        [0, 3],
        [0, 0],
      ]),
      [1, 3e-60, 1],
    ).x,
  ).toEqual(Float64Array.of(1, 3e-60 / 3));
});

test('a large residual costs no digit', () => {
  const a = Array.from({ length: 600 }, (_, i) => [1, 1 + 1e-11 * (i % 3)]);
  const b = a.map((_, i) => 1 + 1e6 * (i % 2 ? 1 : -1));
  const { x, digits, errorBound = 0 } = lstsq(a, b.with(0, b[0] + 1e-9));
  expect(digits).toBe(15);
  expect(normwiseError(x, exactFit(Matrix.from(a), b.with(0, b[0] + 1e-9)) as Exact)).toBeLessThanOrEqual(errorBound);
});
