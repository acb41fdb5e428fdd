import { BandMatrix, eig, Matrix, solve, solveDiscreteRiccati, solveRiccati } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import {
  abs,
  blocks,
  column,
  Dense,
  diag,
  expectClose,
  fromRows,
  identity,
  multiply,
  randomMatrices,
  zeros,
} from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, type Precision, precisions, Z } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, huge, plain } from '../support.js';
import { bitsOf, disguise, dual, kinds, randomUnits, undisguise } from '../units.js';

interface Problem {
  a: Dense;
  b: Dense;
  q: Dense;
  r: Dense;
  e?: Dense;
  s?: Dense;
}

describe.each([
  ['continuous', solveRiccati],
  ['discrete', solveDiscreteRiccati],
] as const)('in %s time', (time, solver) => {
  const discrete = time === 'discrete';

  function solution(p: Precision, { a, b, q, r, e, s }: Problem): Dense {
    const byRows = (x: Dense): Matrix => given(p, x.T).transpose();
    const x = solver(byRows(a), byRows(b), given(p, q), given(p, r), { e: e && byRows(e), s: s && byRows(s) });
    expect(x.dtype).toBe(p.dtype);
    return plain(x);
  }

  function expectSolved(p: Precision, problem: Problem): Dense {
    const { a, b, q, r, e = identity(a.rows), s = zeros(b.rows, b.cols) } = problem;
    const x = solution(p, problem);
    const w = multiply(b.H, x, discrete ? a : e).plus(s.H);
    const k = plain(solve(given(Z, discrete ? r.plus(multiply(b.H, x, b)) : r), given(Z, w)).x);
    const linear = discrete
      ? multiply(a.H, x, a).minus(multiply(e.H, x, e))
      : multiply(a.H, x, e).plus(multiply(e.H, x, a));
    const size = (a.norm() + b.norm() * k.norm() + e.norm()) ** 2 * x.norm() + q.norm();
    expectClose(p, linear.plus(q), w.H.times(k), size);
    expect(x.minus(x.H).norm()).toBe(0);
    const poles = eig(given(Z, a.minus(b.times(k))), { b: given(Z, e) }).values.toArray();
    expect(poles.filter((z) => !(discrete ? abs(z) < 1 : z.re < 0))).toEqual([]);
    return x;
  }

  describe.each(precisions)('$dtype', (p) => {
    const { general, positiveDefinite, dominant } = randomMatrices(p, 53);
    const regulator = (n: number, m: number): Problem => ({
      a: general(n),
      b: general(n, m),
      q: positiveDefinite(n),
      r: positiveDefinite(m),
    });

    test.each([
      [0, 0],
      [0, 2],
      [1, 1],
      [2, 5],
      [5, 1],
      [13, 6],
    ])('%i states and %i inputs', (n, m) => {
      const problem = regulator(n, m);
      expectSolved(p, problem);
      expectSolved(p, { ...problem, e: dominant(n).scale(1 / 4), s: general(n, m).scale(1 / 4) });
    });

    test('no input leaves a Lyapunov equation', () => {
      expectSolved(p, {
        ...regulator(2, 0),
        a: fromRows([
          [-0.5, 3],
          [0, -0.25],
        ]),
      });
    });

    test.each(Object.entries(kinds(p, 59)))('no order and no units cost digits: %s', (_, make) => {
      const random = seeded(61);
      for (const descriptor of [false, true]) {
        const problem = { ...regulator(5, 2), a: make(5), s: general(5, 2).scale(1 / 4) };
        const { a, b, q, r, s } = problem;
        const e = descriptor ? dominant(5, 1).scale(1 / 4) : undefined;
        const [states, inputs] = [5, 2].map((n) => randomUnits(random, n, bitsOf(p)));
        const rows = descriptor ? randomUnits(random, 5, bitsOf(p)) : states;
        const x = solution(p, {
          a: disguise(a, rows, states),
          b: disguise(b, rows, inputs),
          q: disguise(q, dual(states), states),
          r: disguise(r, dual(inputs), inputs),
          s: disguise(s, dual(states), inputs),
          e: e && disguise(e, rows, states),
        });
        expectClose(p, undisguise(x, dual(rows), rows), solution(p, { ...problem, e }));
      }
    });

    test('costs at the ends of the range', () => {
      const problem = regulator(3, 2);
      for (const size of [huge(p), 1 / huge(p)]) {
        const x = solution(p, { ...problem, q: problem.q.scale(size), r: problem.r.scale(size) });
        expectClose(p, x.scale(1 / size), solution(p, problem));
      }
    });
  });

  const { general, positiveDefinite } = randomMatrices(D, 67);
  const plant: Problem = { a: general(4).scale(2), b: general(4, 2), q: positiveDefinite(4), r: identity(2) };

  test.each<[string, Partial<Problem>]>([
    ['cheap control', { r: identity(2).scale(2 ** -44) }],
    ['dear control', { r: identity(2).scale(2 ** 80) }],
    ['no cost of the state', { q: zeros(4) }],
    ['an indefinite R', { r: diag([1, -4096]) }],
    ['an ill-conditioned E', { e: diag([1, 1, 2 ** -4, 2 ** -8]).times(positiveDefinite(4)) }],
    ['a singular A', { a: plant.a.triangle('U').minus(diag(plant.a.diagonal())) }],
    [
      'an unstable mode that B barely reaches',
      { a: diag([2, -0.5, 3, 4]), b: diag([1, 1, 1, 2 ** -100]), r: identity(4) },
    ],
  ])('%s', (_, change) => {
    expectSolved(D, { ...plant, ...change });
  });

  test('an X that is too large for its type is named as that', () => {
    const problem = { a: diag([2]), b: diag([1e-170]), q: identity(1), r: identity(1) };
    expectError(() => solution(D, problem), 'ERR_NON_FINITE', /overflows/);
    // A stable plant does not need the input.
    expectClose(D, solution(D, { ...problem, a: diag([-0.5]) }), discrete ? 4 / 3 : 1);
  });

  test('a stable mode that costs nothing has exact zeros', () => {
    const x = solution(D, {
      a: fromRows([
        [2, 0],
        [1, -0.5],
      ]),
      b: column([1, 1]),
      q: diag([1, 0]),
      r: identity(1),
    });
    expect(x.column(1).norm()).toBe(0);
    expect(solution(D, { ...plant, a: plant.a.scale(1 / 16).minus(identity(4).scale(0.5)), q: zeros(4) }).norm()).toBe(
      0,
    );
  });

  test('the noise in a row of zeros is not taken for slow convergence', () => {
    for (let trial = 0; trial < 6; trial++) {
      const a = general(6).map((z, i, j) => (j !== 3 ? z : i === 3 ? -(2 ** -13) : 0));
      const x = solution(D, { a, b: general(6, 2), q: diag([50, 0, 0, 0, 50, 0]), r: identity(2) });
      expect(x.column(3).norm()).toBeLessThan(1e-25 * x.norm());
    }
  });

  describe('has no stabilising solution', () => {
    const edge = discrete ? 1 : 0;
    const boundary = discrete ? /eigenvalues on the unit circle/ : /eigenvalues on the imaginary axis/;
    const modes = {
      'an integrator': diag([edge]),
      'an oscillator': fromRows([
        [0, 1],
        [-1, 0],
      ]),
      'a double integrator': fromRows([
        [edge, 1],
        [0, edge],
      ]),
    };
    const ones = (n: number): Dense => new Dense(n, 1, () => 1);
    const beside = (x: Dense, y: Dense): Dense =>
      blocks([
        [x, zeros(x.rows, y.cols)],
        [zeros(y.rows, x.cols), y],
      ]);
    const rest = fromRows([
      [2, 1],
      [0.5, -0.25],
    ]);

    /** In the given basis, and in one that hides the structure and rounds nothing. */
    function expectRefused(a: Dense, b: Dense, q: Dense, message: RegExp): void {
      const n = a.rows;
      const lower = new Dense(n, n, (i, j) => Number(i >= j));
      const inverse = new Dense(n, n, (i, j) => Number(i === j) - Number(i === j + 1));
      for (const [p, t, u] of [
        [Z, identity(n), identity(n)],
        [D, lower.times(lower.T), inverse.T.times(inverse)],
      ] as const) {
        const problem = { a: multiply(u, a, t), b: u.times(b), q: multiply(t.T, q, t), r: identity(1) };
        expectError(() => solution(p, problem), 'ERR_SINGULAR', message);
      }
    }

    test.each(Object.entries({ ...modes, 'an unstable mode': diag([3]) }))('if B cannot move %s', (_, mode) => {
      const n = mode.rows;
      const b = blocks([[ones(2)], [zeros(n, 1)]]);
      const message = n === 1 ? new RegExp(`cannot move the eigenvalue ${mode.get(0, 0).re}$`) : /not stabilisable/;
      expectRefused(beside(rest, mode), b, identity(n + 2), message);
      expectRefused(beside(rest, mode), b, beside(identity(2), zeros(n)), message);
      expectRefused(beside(mode, mode), ones(2 * n), identity(2 * n), message);
    });

    test.each(Object.entries(modes))('if Q does not see %s', (_, mode) => {
      expectRefused(beside(rest, mode), ones(mode.rows + 2), beside(identity(2), zeros(mode.rows)), boundary);
    });

    test.each([-1, -2])('if the cost %d is too negative', (q) => {
      expectRefused(diag([edge + 1]), ones(1), diag([q]), boundary);
    });
  });

  test('checks its arguments', async () => {
    const [eye, b, one] = [Matrix.identity(2), [[1], [2]], [[1]]];
    const a = BandMatrix.fromDiagonals({ 0: [1, 2] });
    expectError(() => solver(a, one, eye, one), 'ERR_INVALID_ARGUMENT', /B must have 2 rows/);
    expectError(() => solver(a, b, eye, eye), 'ERR_INVALID_ARGUMENT', /R must be 1×1/);
    expectError(() => solver(a, b, eye, one, { s: eye }), 'ERR_INVALID_ARGUMENT', /s must be 2×1/);
    expectError(
      () =>
        solver(
          a,
          b,
          [
            [1, 1],
            [0, 1],
          ],
          one,
        ),
      'ERR_NOT_SYMMETRIC',
      /Q\[1\]\[0\] differs/,
    );
    expectError(
      () =>
        solver(a, b, eye, one, {
          e: [
            [1, 2],
            [2, 4],
          ],
        }),
      'ERR_SINGULAR',
      /e must be nonsingular/,
    );
    expect(solver([], [], [], one).rows).toBe(0);
    const [e, s] = [Matrix.diagonal([2, 1]), Matrix.from([[0.5], [0]])];
    const [expected, pending] = [solver(a, b, eye, one, { e, s }), solver.async(a, b, eye, one, { e, s })];
    for (const { data } of [e, s]) data.fill(Number.NaN);
    expectClose(D, plain(await pending), plain(expected));
  });

  test(`a singular R is ${discrete ? 'taken' : 'refused'}`, () => {
    for (const r of [zeros(2), diag([1, 0])]) {
      if (discrete) expectSolved(D, { ...plant, r });
      else expectError(() => solution(D, { ...plant, r }), 'ERR_SINGULAR', /R must be nonsingular/);
    }
  });
});
