import { solveLyapunov, solveSylvester } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { column, Dense, expectClose, fromRows, identity, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, plain } from '../support.js';
import { around, bitsOf, disguise, dual, entrywise, kinds, randomUnits, stiff, undisguise } from '../units.js';

describe.each(precisions)('$dtype', (p) => {
  const random = seeded(41);
  const { general } = randomMatrices(p, 43);

  function sylvester(a: Dense, b: Dense, c: Dense, bits: number): Dense {
    const [rows, cols] = [a, b].map((x) => randomUnits(random, x.rows, bits));
    const [left, right, known] = [disguise(a, rows), disguise(b, cols), disguise(c, rows, cols)].map((x) =>
      given(p, x),
    );
    return undisguise(plain(solveSylvester(left, right, known)), rows, cols);
  }

  function lyapunov(a: Dense, q: Dense, bits: number): Dense {
    const units = randomUnits(random, a.rows, bits);
    const x = solveLyapunov(given(p, disguise(a, units)), given(p, disguise(q, units, dual(units))));
    return undisguise(plain(x), units, dual(units));
  }

  // These equations have a condition number below 3, so a small residual is a small error.
  test.each(Object.entries(kinds(p, 47)))('no order and no units cost digits: %s', (_, make) => {
    for (let trial = 0; trial < 16; trial++) {
      const [m, n, bits] = [2 + (trial % 5), 1 + (trial % 3), trial % 2 === 0 ? 0 : bitsOf(p)];
      const [a, b, c] = [around(p, make(m), 0), around(p, make(n), 4), general(m, n)];
      const x = sylvester(a, b, c, bits);
      expectClose(p, a.times(x).plus(x.times(b)), c);
      const [stable, q] = [around(p, make(m), -2), general(m)];
      const y = lyapunov(stable, q, bits);
      expectClose(p, stable.times(y).plus(y.times(stable.H)), q);
    }
  });

  test.each([2 ** -40, 2 ** -106, 2 ** -140])('an entry of %d beside a nilpotent matrix does no harm', (tiny) => {
    const a = fromRows([
      [0, 1],
      [tiny, 0],
    ]);
    expectClose(p, sylvester(a, fromRows([[2]]), column([1, 1]), 0), column([1 / (4 - tiny), (2 - tiny) / (4 - tiny)]));
  });

  test('a stiff equation holds in each entry', () => {
    for (let seed = 1; seed <= 12; seed++) {
      const [a, q] = [stiff(p, seed, 5).scale(-1), identity(5).scale(-1)];
      const x = lyapunov(a, q, seed % 2 === 0 ? 0 : bitsOf(p) / 2);
      expect(entrywise(a.times(x).plus(x.times(a.H)).minus(q), [[a, x], [x, a.H], [q]])).toBeLessThan(32 * p.eps);
    }
  });

  test('a stiff equation that is singular is refused, even if it is consistent', () => {
    // The columns of a generator of transitions add up to 0.
    const k = 2 ** (p.single ? 20 : 45);
    const a = fromRows([
      [-k, 1, 0],
      [k, -3, 1],
      [0, 2, -1],
    ]);
    for (const q of [identity(3), a.plus(a.H), new Dense(3, 3, () => 0)]) {
      for (const bits of [0, bitsOf(p)]) expectError(() => lyapunov(a, q, bits), 'ERR_SINGULAR');
    }
  });
});
