// Sorted Schur forms, balancing, and the discrete Lyapunov and the Riccati equations, against SciPy at n = 300.
import * as la from 'lapack-native';
import type { Bench, Side } from '../harness/bench.js';
import { agree, problems, side } from '../problems/dense.js';

const N = 300;
const INPUTS = 75;

type Real = la.Matrix<'float64'>;

const build = (rows: number, cols: number, entry: (i: number, j: number) => number): Real =>
  la.Matrix.wrap(
    Float64Array.from({ length: rows * cols }, (_, k) => entry(k % rows, Math.floor(k / rows))),
    rows,
    cols,
  );

function matrices(): Record<'a' | 'b' | 'e' | 'q' | 'r' | 'stable' | 'graded', Real> {
  const { a, b, unit, spd } = problems(N);
  return {
    a,
    b: build(N, INPUTS, (i, j) => b.get(i, j)),
    e: unit,
    q: spd,
    r: la.Matrix.identity(INPUTS),
    stable: build(N, N, (i, j) => 0.9 * a.get(i, j)),
    graded: build(N, N, (i, j) => a.get(i, j) * 2 ** (((7 * i) % 40) - ((7 * j) % 40))),
  };
}

type Data = ReturnType<typeof matrices>;

const isQz =
  (a: Real, e: Real) =>
  ({ s, t, q, z }: la.Qz): boolean =>
    agree([[q, s, z.transpose()]], [[a]]) && agree([[q, t, z.transpose()]], [[e]]);

function continuous({ a, b, q, r }: Data, e?: Real): Side<unknown> {
  const m = e ?? la.Matrix.identity(N);
  return side(
    () => la.solveRiccati(a, b, q, r, { e }),
    (x) => agree([[a.transpose(), x, m], [m.transpose(), x, a], [q]], [[m.transpose(), x, b, b.transpose(), x, m]]),
  );
}

function discrete({ a, b, q, r }: Data, e?: Real): Side<unknown> {
  const m = e ?? la.Matrix.identity(N);
  return side(
    () => la.solveDiscreteRiccati(a, b, q, r, { e }),
    (x) => {
      const bxb = la.matmul(b.transpose(), la.matmul(x, b));
      const g = la.inv(build(INPUTS, INPUTS, (i, j) => r.get(i, j) + bxb.get(i, j)));
      return agree(
        [[a.transpose(), x, a], [q]],
        [
          [m.transpose(), x, m],
          [a.transpose(), x, b, g, b.transpose(), x, a],
        ],
      );
    },
  );
}

const QZ_HOLDS = 'np.allclose(u @ s @ z.T, a)';
const IS_DEFINITE = 'np.linalg.eigvalsh(x)[0] > 0';

/** Each row: our side, the Python statement with `L` for `scipy.linalg`, and its check. */
const ROWS: Record<string, (data: Data) => [Side<unknown>, string, string]> = {
  'schur, sorted': ({ a }) => [
    side(
      () => la.schur(a, { sort: 'lhp' }),
      ({ t, z }) => agree([[z, t, z.transpose()]], [[a]]),
    ),
    "t, z, count = L.schur(a, sort='lhp', check_finite=False)",
    'np.allclose(z @ t @ z.T, a)',
  ],
  qz: ({ a, e }) => [side(() => la.qz(a, e), isQz(a, e)), 's, t, u, z = L.qz(a, e, check_finite=False)', QZ_HOLDS],
  'qz, sorted': ({ a, e }) => [
    side(() => la.qz(a, e, { sort: 'lhp' }), isQz(a, e)),
    "s, t, alpha, beta, u, z = L.ordqz(a, e, sort='lhp', check_finite=False)",
    QZ_HOLDS,
  ],
  balance: ({ graded }) => [
    side(
      () => la.balance(graded),
      ({ b, t }) => agree([[t, b]], [[graded, t]]),
    ),
    'x, t = L.matrix_balance(graded)',
    'np.allclose(t @ x, graded @ t)',
  ],
  solveDiscreteLyapunov: ({ stable, q }) => [
    side(
      () => la.solveDiscreteLyapunov(stable, q),
      (x) => agree([[stable, x, stable.transpose()], [q]], [[x]]),
    ),
    'x = L.solve_discrete_lyapunov(stable, q)',
    'np.allclose(stable @ x @ stable.T + q, x)',
  ],
  solveRiccati: (data) => [continuous(data), 'x = L.solve_continuous_are(a, b, q, r)', IS_DEFINITE],
  'solveRiccati with e': (data) => [continuous(data, data.e), 'x = L.solve_continuous_are(a, b, q, r, e)', IS_DEFINITE],
  solveDiscreteRiccati: (data) => [discrete(data), 'x = L.solve_discrete_are(a, b, q, r)', IS_DEFINITE],
  'solveDiscreteRiccati with e': (data) => [
    discrete(data, data.e),
    'x = L.solve_discrete_are(a, b, q, r, e)',
    IS_DEFINITE,
  ],
};

export default async function (bench: Bench): Promise<void> {
  const data = matrices();
  for (const [title, row] of Object.entries(ROWS)) {
    const [ours, python, check] = row(data);
    await bench.ratio({
      name: `${title}, n = ${N}`,
      target: 1,
      rounds: title.includes('Riccati') ? 3 : undefined,
      ours,
      peer: { name: 'SciPy', data, setup: 'L = scipy.linalg', python, check },
    });
  }
}
