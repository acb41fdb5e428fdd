import { lstsq, Matrix } from 'lapack-native';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { type Exact, normwiseError } from '../../support/exact.js';
import { exactFit } from '../../support/exact-fit.js';
import { randomProblem } from '../../support/least-squares-problems.js';
import { encloses } from '../../support/least-squares-trials.js';
import { precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, givenVector, plain } from '../support.js';

const verified = { accuracy: 'verified' } as const;

describe.each(precisions)('$dtype', (p) => {
  test('encloses the exact solution to the last digit, with and without weights', () => {
    const random = seeded(3);
    for (let seed = 0; seed < 18; seed++) {
      const problem = randomProblem(p, seed, {
        m: 8,
        n: 3,
        condition: p.eps ** (-0.6 * random()),
        residual: 1,
        scaling: 4,
      });
      const [a, b] = [given(p, problem.a), givenVector(p, problem.b)];
      const weights = [undefined, [0, 1, 2, 3, 0.1, 5, 6, 7], [1, 3e80, 1, 2, 1, 1, 1, 1]][seed % 3];
      const { x, lower, upper, errorBound, digits } = lstsq(a, b, { weights, ...verified });
      const exact = exactFit(a, b, weights) as Exact;
      expect([encloses(lower, upper, exact), encloses(upper, lower, exact), digits]).toEqual([
        true,
        false,
        p.single ? 7 : 15,
      ]);
      expect(normwiseError(x, exact)).toBeLessThanOrEqual(errorBound);
    }
  });

  test('each column of a matrix b has its bounds', () => {
    const { general } = randomMatrices(p, 1);
    const [a, b] = [given(p, general(7, 3)), general(7, 2)];
    const { lower, upper } = lstsq(a, given(p, b), verified);
    for (const k of [0, 1]) {
      const [low, high] = [lower, upper].map((bounds) => givenVector(p, plain(bounds).column(k)));
      expect(encloses(low, high, exactFit(a, givenVector(p, b.column(k))) as Exact)).toBe(true);
    }
  });
});

test('a hundred thousand rows', () => {
  // Each pair of equal rows misses the line 0.25 + 3·t by 1 either way.
  const m = 100_000;
  const t = (i: number) => Math.floor(i / 2) / 1024;
  const a = Matrix.wrap(
    Float64Array.from({ length: 2 * m }, (_, k) => (k < m ? 1 : t(k - m))),
    m,
    2,
  );
  const b = Float64Array.from({ length: m }, (_, i) => 0.25 + 3 * t(i) + (i % 2 ? 1 : -1));
  const { x, lower, upper, digits } = lstsq(a, b, { weights: b.map((_, i) => 0.1 + t(i)), ...verified });
  expect([x, digits]).toEqual([Float64Array.of(0.25, 3), 15]);
  expect(encloses(lower, upper, { numerators: [1n, 12n], denominator: 4n, complex: false })).toBe(true);
});

const line = [1, 2, 3, 4].map((t) => [1, t]);

test('a solution of zero is proved exact, and no columns need no proof', () => {
  const zeros = Float64Array.of(0, 0);
  expect(lstsq(line, [1, -1, -1, 1], verified)).toMatchObject({ x: zeros, lower: zeros, upper: zeros, errorBound: 0 });
  expect(lstsq(Matrix.zeros(2, 0), [3, 4], verified)).toMatchObject({ lower: new Float64Array(0), residualNorm: 5 });
});

test('each refusal names its cause', () => {
  const refused = (a: number[][], b: number[], why: RegExp, options = {}) =>
    expectError(() => lstsq(a, b, { ...options, ...verified }), 'ERR_NOT_VERIFIED', why);
  refused([[1, 2]], [1], /A has 2 columns and the numerical rank 1/);
  refused(line, [1, 2, 3, 5], /the weighted A has 2 columns and the numerical rank 1/, { weights: [0, 1, 0, 0] });
  refused(
    [
      [1, 3],
      [1, 3],
      [0.5, 1.5],
      [3, 9],
    ],
    [1, 2, 3, 5],
    /rank/,
    { tolerance: 0 },
  );
  refused([[1e300], [1e300]], [1e-300, 0], /x underflows/);
  expectError(() => lstsq(line, [1, 2, 3, 5], { accuracy: 'fast' as never }), 'ERR_INVALID_ARGUMENT', /accuracy/);
});

test('proves x = 0 for b = 0, though the scaling of A underflows', () => {
  const { lower, upper, errorBound } = lstsq([[1e300], [1e-300]], [0, 0], verified);
  expect([...lower, ...upper, errorBound]).toEqual([0, 0, 0]);
});

test('the async form proves the data as they were', async () => {
  const [a, b, weights] = [Matrix.from(line), Float64Array.of(1, 2, 3, 5), Float64Array.of(1, 2, 3, 4)];
  const options = { weights, covariance: true, ...verified };
  const [expected, later] = [lstsq(a, b, options), lstsq.async(a, b, options)];
  for (const data of [a.data, b, weights]) data.fill(7);
  expect(await later).toEqual(expected);
  expectTypeOf(expected.lower).toEqualTypeOf<Float64Array>();
  expectTypeOf(lstsq(a, b)).not.toHaveProperty('lower');
});
