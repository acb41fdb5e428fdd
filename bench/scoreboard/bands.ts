// Band systems, against SciPy's band solvers and the LAPACK drivers behind them.
import { BandMatrix, solve } from 'lapack-native';
import { seeded, uniform } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';

type Band = BandMatrix<'float64'>;

/** Entries from −½ to ½, with `shift` added to the diagonal. */
function randomBand(n: number, k: number, shift: number, symmetric = false): Band {
  const height = 2 * k + 1;
  const data = uniform(seeded(n + k), n * height);
  for (let j = 0; j < n; j++) {
    data[k + j * height] += shift;
    for (let d = 1; symmetric && d <= Math.min(k, j); d++) data[k - d + j * height] = data[k + d + (j - d) * height];
  }
  return BandMatrix.wrap(data, { rows: n, cols: n, kl: k, ku: k });
}

/** A tridiagonal matrix with −1 beside its diagonal. */
function secondDifference(n: number, diagonal: number): Band {
  const off = new Float64Array(n - 1).fill(-1);
  return BandMatrix.fromDiagonals({ [-1]: off, 0: new Float64Array(n).fill(diagonal), 1: off });
}

/** The five-point Laplacian of a square grid. */
function laplacian(side: number): Band {
  const n = side * side;
  const a = BandMatrix.zeros({ rows: n, cols: n, kl: side, ku: side });
  for (let i = 0; i < n; i++) {
    a.set(i, i, 4);
    for (const j of [i % side > 0 ? i - 1 : -1, i - side]) if (j >= 0) a.set(i, j, -1).set(j, i, -1);
  }
  return a;
}

/** Whether the residual is small beside the terms that make it up. */
function solves({ data, rows: n, kl: k }: Band, x: Float64Array, b: Float64Array): boolean {
  const residual = b.slice();
  let size = 0;
  for (let j = 0; j < n; j++) {
    for (let i = Math.max(0, j - k); i <= Math.min(n - 1, j + k); i++) {
      const term = data[k + i + 2 * k * j] * x[j];
      residual[i] -= term;
      size = Math.max(size, Math.abs(term));
    }
  }
  return residual.every((r) => Math.abs(r) <= 1e-13 * size);
}

/** Each peer has the matrix ready in the form that it takes. */
const PEERS = {
  tridiagonal: {
    setup: 'dl, d, du = ab[2, :-1].copy(), ab[1].copy(), ab[0, 1:].copy(); rows = np.ascontiguousarray(ab)',
    python: ['x = L.dgtsv(dl, d, du, b)[3]', 'x = S.solve_banded((1, 1), rows, b, check_finite=False)'],
  },
  'definite tridiagonal': {
    setup: 'd, e = ab[1].copy(), ab[2, :-1].copy(); rows = np.ascontiguousarray(ab[1:])',
    python: ['x = L.dptsv(d, e, b)[2]', 'x = S.solveh_banded(rows, b, lower=True, check_finite=False)'],
  },
  band: {
    setup: 'padded = np.asfortranarray(np.vstack([np.zeros((k, len(b))), ab]))',
    python: ['x = L.dgbsv(k, k, padded, b)[2]', 'x = S.solve_banded((k, k), ab, b, check_finite=False)'],
  },
  'definite band': {
    setup: 'lower, upper = np.asfortranarray(ab[k:]), np.asfortranarray(ab[:k + 1])',
    python: [
      'x = S.solveh_banded(lower, b, lower=True, check_finite=False)',
      'x = S.solveh_banded(upper, b, check_finite=False)',
    ],
  },
};

const MILLION = 1_000_000;

const ROWS: [name: string, make: () => Band, peer: keyof typeof PEERS, target: number, ifFast?: number][] = [
  ['tridiagonal, 1,000,000 rows, dominant', () => randomBand(MILLION, 1, 2), 'tridiagonal', 1, 0.6],
  ['tridiagonal, 1,000,000 rows, definite', () => randomBand(MILLION, 1, 2, true), 'definite tridiagonal', 1, 0.6],
  ['tridiagonal, 1,000,000 rows, second difference', () => secondDifference(MILLION, 2), 'definite tridiagonal', 1],
  ['tridiagonal, 1,000,000 rows, random', () => randomBand(MILLION, 1, 0), 'tridiagonal', 3],
  ['tridiagonal, 1,000,000 rows, indefinite', () => secondDifference(MILLION, 1.99), 'tridiagonal', 3],
  ['dominant band, n = 100,000, half-width 5', () => randomBand(100_000, 5, 6), 'band', 1],
  ['definite band, n = 40,000, half-width 200', () => laplacian(200), 'definite band', 1.5],
];

export default async function (bench: Bench): Promise<void> {
  for (const [name, make, kind, target, ifFast] of ROWS) {
    const fastName = `${name}, 'fast'`;
    if (!bench.wants(ifFast ? fastName : name)) continue;
    const a = make();
    const [n, k] = [a.rows, a.kl];
    const b = uniform(seeded(1), n);
    const { setup, python } = PEERS[kind];
    const peer = {
      name: 'SciPy',
      data: { ab: { data: a.data, rows: 2 * k + 1, cols: n }, b, k },
      setup: `S, L, k = scipy.linalg, scipy.linalg.lapack, int(k); ${setup}`,
      python,
      check: 'abs(sum(ab[k - j, j] * x[j] for j in range(k + 1)) - b[0]) < 1e-12 * np.abs(x).max()',
    };
    await bench.ratio({
      name,
      target,
      ours: { run: () => solve(a, b), check: ({ x, digits }) => digits === 15 && solves(a, x, b) },
      peer,
    });
    if (!ifFast) continue;
    await bench.ratio({
      name: fastName,
      target: ifFast,
      ours: { run: () => solve(a, b, { accuracy: 'fast' }), check: ({ x }) => solves(a, x, b) },
      peer,
    });
  }
}
