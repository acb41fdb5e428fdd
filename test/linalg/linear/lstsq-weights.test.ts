import { readFileSync } from 'node:fs';
import { lstsq, type Matrix } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { type Exact, normwiseError } from '../../support/exact.js';
import { exactCovariance, exactFit } from '../../support/exact-fit.js';
import { randomProblem } from '../../support/least-squares-problems.js';
import { precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { given, givenVector } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const random = seeded(7);
  const problem = (seed: number, condition: number) => {
    const { a, b } = randomProblem(p, seed, { m: 9, n: 3, condition, residual: 1, scaling: 2 });
    const weights = Array.from({ length: 9 }, (_, i) => (i === seed % 12 ? 0 : 10 ** (2 * random())));
    return { a: given(p, a), b: givenVector(p, b), weights };
  };

  test('x has every digit for the weights as given, whose square roots would have cost a third of them', () => {
    for (let seed = 0; seed < 24; seed++) {
      const { a, b, weights } = problem(seed, p.eps ** -0.3);
      const { x, errorBound = 0, digits } = lstsq(a, b, { weights });
      expect(normwiseError(x, exactFit(a, b, weights) as Exact)).toBeLessThanOrEqual(errorBound);
      expect(digits).toBe(p.single ? 7 : 15);
    }
  });

  test('the covariance is s²·(AᴴWA)⁻¹, and a row of weight 0 is no observation', () => {
    for (let seed = 0; seed < 12; seed++) {
      const { a, b, weights: all } = problem(seed, seed % 2 === 0 ? 10 : p.eps ** -0.6);
      const weights = seed % 3 === 0 ? undefined : all;
      const { covariance, standardErrors = [] } = lstsq(a, b, { weights, covariance: true });
      const exact = exactCovariance(a, b, weights);
      const width = p.complex ? 2 : 1;
      const spread = [0, 1, 2].map((j) => Math.sqrt(exact[4 * j * width]));
      for (const [j, value] of spread.entries())
        expect(Math.abs(standardErrors[j] / value - 1)).toBeLessThan(200 * p.eps);
      for (const [k, value] of exact.entries()) {
        const size = spread[Math.floor(k / width) % 3] * spread[Math.floor(k / width / 3)];
        expect(Math.abs((covariance as Matrix).data[k] - value)).toBeLessThan(400 * p.eps * size);
      }
    }
  });
});

const line = [0, 1, 2, 3].map((t) => [1, t]);

test('a whole weight counts as that many rows', () => {
  const weighted = lstsq(line, [1, 3, 2, 99], { weights: [2, 1, 3, 0] });
  const repeated = lstsq(
    [0, 0, 1, 2, 2, 2].map((i) => line[i]),
    [1, 1, 3, 2, 2, 2],
  );
  expect(weighted.x).toEqual(repeated.x);
  expect(weighted.residualNorm).toBeCloseTo(repeated.residualNorm, 14);
  for (const k of [0, 1]) expect(weighted.singularValues[k]).toBeCloseTo(repeated.singularValues[k], 14);
});

test('there is no covariance below full rank, or with no observation to spare', () => {
  const few = lstsq(line, [1, 3, 2, 9], { weights: [0, 1, 0, 0], covariance: true });
  expect([few.rank, 'covariance' in few, 'standardErrors' in few]).toEqual([1, false, false]);
  const exact = lstsq(line, [1, 3, 2, 9], { weights: [1, 1, 0, 0], covariance: true });
  expect([exact.x, 'covariance' in exact]).toEqual([Float64Array.of(1, 2), false]);
  expect(lstsq(line, [1, 3, 2, 9], { weights: [0, 0, 0, 0] })).toMatchObject({ x: Float64Array.of(0, 0), rank: 0 });
});

test.skipIf(!hasShared).each([
  ['longley', 10, (x: number[]) => [1, ...x]],
  ['filip', 6, ([x]: number[]) => Array.from({ length: 11 }, (_, k) => x ** k)],
])("matches NIST's standard errors for %s to %i digits", (name, digits, rowOf) => {
  const read = (extension: string) => readFileSync(sharedPath('data', 'regression', `${name}.${extension}`), 'utf8');
  const rows = read('csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((text) => text.split(',').map(Number));
  const { standardErrors = [] } = lstsq(
    rows.map((row) => rowOf(row.slice(1))),
    rows.map(([y]) => y),
    { covariance: true },
  );
  for (const [j, value] of JSON.parse(read('json')).coefficientStdDev.entries()) {
    expect(Math.abs(standardErrors[j] / value - 1)).toBeLessThan(10 ** -digits);
  }
});

test('bad options are named', () => {
  const fitting = (options: object) => () => lstsq(line, [1, 2, 3, 4], options);
  expectError(
    fitting({ weights: [1, 1] }),
    'ERR_INVALID_ARGUMENT',
    /weights must have 4 entries, as A is 4×2, but has 2/,
  );
  expectError(fitting({ weights: [1, -1, 1, 1] }), 'ERR_INVALID_ARGUMENT', /weights\[1\] holds -1/);
  expectError(fitting({ weights: [1, 1, Number.NaN, 1] }), 'ERR_NON_FINITE', /weights\[2\] holds NaN/);
  expectError(fitting({ weights: [1, 1, 1, { re: 1, im: 1 }] }), 'ERR_INVALID_ARGUMENT', /must be real/);
  expectError(fitting({ weights: line }), 'ERR_INVALID_ARGUMENT', /weights must be a vector/);
  expectError(fitting({ covariance: 1 }), 'ERR_INVALID_ARGUMENT', /covariance/);
  expectError(() => lstsq(line, line, { covariance: true }), 'ERR_INVALID_ARGUMENT', /needs a vector b/);
});
