import { Matrix, matmul, solveDiscreteLyapunov } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { Dense, diag, expectClose, fromRows, identity, multiply, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, huge, plain } from '../support.js';
import { around, bitsOf, disguise, dual, kinds, randomUnits, undisguise } from '../units.js';

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 29);
  const solve = (a: Dense, q: Dense): Dense => plain(solveDiscreteLyapunov(given(p, a.T).transpose(), given(p, q)));

  test.each([0, 1, 2, 7, 27])('A·X·Aᴴ − X + Q = 0, n = %i', (n) => {
    const a = random.general(n);
    for (const [q, hermitian] of [
      [random.general(n), false],
      [random.hermitian(n), true],
    ] as const) {
      const x = solve(a, q);
      expectClose(p, multiply(a, x, a.H).plus(q), x, (1 + a.norm() ** 2) * x.norm());
      if (hermitian) expect(x.minus(x.H).norm()).toBe(0);
    }
    expect(solveDiscreteLyapunov(given(p, a), given(p, a)).dtype).toBe(p.dtype);
  });

  test('a large equation, which is only tested on a vector', () => {
    const [a, q, v] = [random.general(66).scale(1 / 8), random.general(66), random.vector(66)];
    const x = solve(a, q);
    expectClose(p, a.times(x.times(a.H.times(v))).plus(q.times(v)), x.times(v));
  });

  test.each(Object.entries(kinds(p, 31)))('no order and no units cost digits: %s', (_, make) => {
    const next = seeded(37);
    for (const n of [2, 3, 5, 6]) {
      const [a, q] = [around(p, make(n), 0).scale(0.5), random.general(n)];
      const units = randomUnits(next, n, bitsOf(p));
      const x = undisguise(solve(disguise(a, units), disguise(q, units, dual(units))), units, dual(units));
      expectClose(p, multiply(a, x, a.H).plus(q), x);
    }
  });

  test('the ends of the range', () => {
    const [a, q] = [random.dominant(3), random.general(3).scale(huge(p))];
    const large = a.scale(huge(p) ** 0.75);
    expectClose(p, multiply(large, solve(large, q), large.H), q.scale(-1));
    expectClose(p, solve(a.scale(1 / huge(p)), q), q);
    expectClose(p, solve(identity(2).scale(0.5), diag([huge(p), 3 / huge(p)])).get(1, 1), 4 / huge(p));
    const overflowing = fromRows([
      [0, huge(p)],
      [0, 0],
    ]);
    expectError(() => solve(overflowing, identity(2)), 'ERR_NON_FINITE', /overflows/);
  });

  test.each([
    ['an eigenvalue of −1', diag([0.5, -1])],
    [
      'a rotation',
      fromRows([
        [0.6, -0.8],
        [0.8, 0.6],
      ]),
    ],
    [
      'the eigenvalues 2 and 1/2',
      fromRows([
        [1.25, 0.75],
        [0.75, 1.25],
      ]),
    ],
    [
      'a defective eigenvalue of 1',
      fromRows([
        [3, -3, 1],
        [1, 0, 0],
        [0, 1, 0],
      ]),
    ],
  ])('%s is refused', (_, a) => {
    expectError(() => solve(a, new Dense(a.rows, a.rows, (i, j) => 1 + i * j)), 'ERR_SINGULAR', /unit circle/);
  });
});

test('the variance of an autoregression with four slow poles has every digit', () => {
  // The poles are all at ρ, so the variance is Σ C(k + 3, 3)²·ρ²ᵏ = (1 + 9·y + 9·y² + y³)/(1 − y)⁷ with y = ρ².
  const rho = 31 / 32;
  const a = Matrix.from([
    [4 * rho, -6 * rho ** 2, 4 * rho ** 3, -(rho ** 4)],
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 0],
  ]);
  const y = rho ** 2;
  const x = solveDiscreteLyapunov(a, matmul([[1], [0], [0], [0]], [[1, 0, 0, 0]]));
  expect((x.get(0, 0) * (1 - y) ** 7) / (1 + 9 * y + 9 * y ** 2 + y ** 3)).toBeCloseTo(1, 14);
});
