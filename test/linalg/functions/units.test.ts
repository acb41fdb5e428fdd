import { expm, logm, type Matrix, matrixPower, sqrtm } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { Dense, expectClose, fromRows, identity, randomMatrices } from '../../support/dense.js';
import { D, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, plain } from '../support.js';
import {
  around,
  bitsOf,
  disguise,
  entrywise,
  kinds,
  randomUnits,
  series,
  stiff,
  type Units,
  undisguise,
} from '../units.js';

const factorial = (k: number): number => (k < 2 ? 1 : k * factorial(k - 1));
const binomial = (x: number, k: number): number => (k === 0 ? 1 : (binomial(x, k - 1) * (x - k + 1)) / k);

describe.each(precisions)('$dtype', (p) => {
  const random = seeded(31);
  const inUnits = (f: (a: Matrix) => Matrix, a: Dense, units: Units): Dense =>
    undisguise(plain(f(given(p, disguise(a, units)))), units);

  test.each(Object.entries(kinds(p, 37)))('no order and no units cost digits: %s', (_, make) => {
    for (const n of [2, 3, 4, 6]) {
      // Each series is in E = A/4 − I, whose norm is at most 1/4. The exponential is of 4·E, which is well conditioned.
      const a = around(p, make(n), 4);
      const e = a.scale(0.25).minus(identity(n));
      const expected = [
        [expm, e.scale(4), series(e.scale(4), (k) => 1 / factorial(k), 20)],
        [sqrtm, a, series(e, (k) => 2 * binomial(0.5, k), 26)],
        [(x: Matrix) => matrixPower(x, -0.3), a, series(e, (k) => 4 ** -0.3 * binomial(-0.3, k), 26)],
        [logm, a, series(e, (k) => (k === 0 ? Math.log(4) : (-1) ** (k + 1) / k), 26)],
      ] as const;
      for (const bits of [0, bitsOf(p)]) {
        const units = randomUnits(random, n, bits);
        for (const [f, argument, value] of expected) expectClose(p, inUnits(f, argument, units), value);
      }
    }
  });

  test('a nilpotent chain closed by a tiny entry keeps its far corner', () => {
    const n = 10;
    const a = new Dense(n, n, (i, j) => (j === i + 1 ? 1 : i === n - 1 && j === 0 ? 2 ** -100 : 0));
    const units = randomUnits(random, n, 0);
    expectClose(p, inUnits(expm, a, units).get(0, n - 1), 1 / factorial(n - 1));
    expectClose(p, inUnits(logm, a.plus(identity(n)), units).get(0, n - 1), 1 / (n - 1));
  });

  test('a decay chain follows Bateman in any order, also with a reversible step', () => {
    for (let trial = 0; trial < 12; trial++) {
      const rates = [0.125 + trial / 16, 2 ** 33, 2 ** 48, 2 ** 66, 0];
      const back = trial % 2 === 0 ? 0 : 2 ** 20;
      const a = new Dense(5, 5, (i, j) =>
        i === j ? -rates[j] : i === j + 1 ? rates[j] : i === 2 && j === 3 ? back : 0,
      );
      const x = inUnits(expm, a, randomUnits(random, 5, trial < 6 ? 0 : bitsOf(p) / 2));
      const left = Math.exp(-rates[0]);
      expectClose(p, x.get(0, 0), left);
      expectClose(p, x.get(1, 0), (left * rates[0]) / (rates[1] - rates[0]));
    }
  });

  test('the root of a stiff matrix is right in each entry, and so is the logarithm', () => {
    for (let seed = 1; seed <= 8; seed++) {
      const a = stiff(p, seed, 5);
      const units = randomUnits(random, 5, seed % 2 === 0 ? 0 : bitsOf(p) / 2);
      const x = inUnits(sqrtm, a, units);
      expect(entrywise(x.times(x).minus(a), [[x, x]])).toBeLessThan(32 * p.eps);
      // The exponential magnifies an error by the size of the logarithm.
      const log = inUnits(logm, a, units);
      const back = plain(expm(given(p, log)));
      for (let i = 0; i < 5; i++) expectClose(p, back.get(i, i), a.get(i, i), log.norm() * a.get(i, i).re);
    }
  });

  test.each([5, 70])('the logarithm near the identity is right for its own size, n = %i', (n) => {
    for (const size of p.single ? [2 ** -12, 2 ** -20] : [2 ** -22, 2 ** -44]) {
      const a = plain(given(p, identity(n).plus(randomMatrices(p, n).general(n).scale(size))));
      const e = a.minus(identity(n));
      expectClose(
        p,
        plain(logm(given(p, a))),
        series(e, (k) => k && (-1) ** (k + 1) / k, 4),
      );
    }
  });
});

test('a long chain, which no balancing of neighbours levels, loses nothing', () => {
  for (const n of [24, 70]) {
    const a = new Dense(n, n, (i, j) => (i === j ? 4 : +(Math.abs(i - j) === 1)));
    const units = { order: [...Array(n).keys()], exponents: Array.from({ length: n }, (_, i) => (n < 64 ? i : 6 * i)) };
    for (const f of [expm, logm, sqrtm]) {
      expectClose(D, undisguise(plain(f(given(D, disguise(a, units)))), units), plain(f(given(D, a))));
    }
  }
});

test('a small eigenvalue of a stiff complex matrix is not moved onto the branch cut', () => {
  const z = { re: -1, im: -2 };
  const a = fromRows([
    [2 ** 70, 1, 1],
    [1, z, 1],
    [1, 0, 3],
  ]);
  expectClose(D, logm(given(precisions[3], a)).get(1, 1), { re: Math.log(5) / 2, im: Math.atan2(-2, -1) });
});
