// The high-level functions against SciPy at n = 1000, and the three most used against NumPy.
import * as la from 'lapack-native';
import { seeded } from '../../test/support/random.js';
import type { Bench, Side } from '../harness/bench.js';

type Vector = la.Complex[];

/** A·x in plain JavaScript, so that no check rests on the code that it checks. */
function apply(a: la.Matrix, x: Vector): Vector {
  const y = Array.from({ length: a.rows }, () => ({ re: 0, im: 0 }));
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) {
      const entry = a.get(i, j);
      const { re, im } = typeof entry === 'number' ? { re: entry, im: 0 } : entry;
      y[i].re += re * x[j].re - im * x[j].im;
      y[i].im += re * x[j].im + im * x[j].re;
    }
  }
  return y;
}

/** Whether two sums of products of matrices do the same to a random vector. */
function agree(left: la.Matrix[][], right: la.Matrix[][]): boolean {
  const random = seeded(9);
  const x = Array.from({ length: left[0][left[0].length - 1].cols }, () => ({ re: random() - 0.5, im: 0 }));
  const [y, z] = [left, right].map((terms) =>
    terms
      .map((factors) => factors.reduceRight((v, a) => apply(a, v), x).flatMap(({ re, im }) => [re, im]))
      .reduce((sum, term) => sum.map((value, k) => value + term[k])),
  );
  return Math.hypot(...y.map((value, k) => value - z[k])) <= 1e-8 * Math.hypot(...z);
}

const near = (x: number, y: number): boolean => Math.abs(x - y) <= 1e-8 * Math.abs(y);

function problems(n: number) {
  const random = seeded(n);
  const build = (rows: number, entry: (i: number, j: number) => number): la.Matrix<'float64'> =>
    la.Matrix.wrap(
      Float64Array.from({ length: rows * n }, (_, k) => entry(k % rows, Math.floor(k / rows))),
      rows,
      n,
    );
  // The eigenvalues of `a` fill the unit disc, and those of `shifted` a disc around 2.
  const general = (rows = n) => build(rows, () => (random() - 0.5) * Math.sqrt(12 / n));
  const [a, b, wide] = [general(), general(), general(n - 10)];
  const shifted = build(n, (i, j) => a.get(i, j) + (i === j ? 2 : 0));
  const h = build(n, (i, j) => a.get(i, j) + a.get(j, i));
  const spd = build(n, (i, j) => b.get(i, j) + b.get(j, i) + (i === j ? 4 : 0));
  const unit = build(n, (i, j) => a.get(i, j) / 2 + (i === j ? 1 : 0));
  return { a, b, wide, shifted, h, spd, unit };
}

const side = <T>(run: () => T, check: (result: T) => boolean): Side<unknown> => ({ run, check }) as Side<unknown>;

/** Each row: our side, the Python statement with `L` for the peer's module, and its check. */
function rows({
  a,
  b,
  wide,
  shifted,
  h,
  spd,
  unit,
}: ReturnType<typeof problems>): Record<string, [Side<unknown>, string, string]> {
  const { diagonal } = la.Matrix;
  const singularValues = () => [...la.svd(a, { vectors: 'none' }).s];
  const logAbsDet = () => la.svd(unit, { vectors: 'none' }).s.reduce((sum, sigma) => sum + Math.log(sigma), 0);
  const pairs = (x: la.Matrix, y: la.Matrix[]) => (result: la.Eig | la.Eigh) =>
    agree([[x, result.vectors]], [[...y, result.vectors, diagonal(result.values)]]);
  return {
    matmul: [
      side(
        () => la.matmul(a, b),
        (c) => agree([[c]], [[a, b]]),
      ),
      'x = a @ b',
      'np.allclose(x[:, 0], a @ b[:, 0])',
    ],
    svd: [
      side(
        () => la.svd(a),
        ({ u, s, vt }) => agree([[u, diagonal(s), vt]], [[a]]),
      ),
      'u, s, vt = L.svd(a, full_matrices=False)',
      'np.allclose(u * s @ vt, a)',
    ],
    eigh: [side(() => la.eigh(h), pairs(h, [])), 'w, x = L.eigh(h)', 'np.allclose(h @ x, x * w)'],
    'eigh with b': [
      side(() => la.eigh(h, { b: spd }), pairs(h, [spd])),
      'w, x = L.eigh(h, spd)',
      'np.allclose(h @ x, spd @ x * w)',
    ],
    'eigh of 10': [
      side(() => la.eigh(h, { range: { indices: [0, 10] } }), pairs(h, [])),
      'w, x = L.eigh(h, subset_by_index=[0, 9])',
      'np.allclose(h @ x, x * w)',
    ],
    eig: [side(() => la.eig(a), pairs(a, [])), 'w, x = L.eig(a)', 'np.allclose(a @ x, x * w)'],
    'eig with b': [
      side(() => la.eig(a, { b: shifted }), pairs(a, [shifted])),
      'w, x = L.eig(a, shifted)',
      'np.allclose(a @ x, shifted @ x * w)',
    ],
    schur: [
      side(
        () => la.schur(a),
        ({ t, z }) => agree([[z, t, z.transpose()]], [[a]]),
      ),
      't, z = L.schur(a)',
      'np.allclose(z @ t @ z.T, a)',
    ],
    hessenberg: [
      side(
        () => la.hessenberg(a),
        ({ h: t, q }) => agree([[q, t, q.transpose()]], [[a]]),
      ),
      't, q = L.hessenberg(a, calc_q=True)',
      'np.allclose(q @ t @ q.T, a)',
    ],
    pinv: [
      side(
        () => la.pinv(a),
        (x) => agree([[a, x, a]], [[a]]),
      ),
      'x = L.pinv(a)',
      'np.allclose(a @ x @ a, a)',
    ],
    det: [
      side(
        () => la.det(unit),
        (d) => near(Math.log(d), logAbsDet()),
      ),
      'x = L.det(unit)',
      'x > 0',
    ],
    slogdet: [
      side(
        () => la.slogdet(unit),
        ({ logAbs }) => near(logAbs, logAbsDet()),
      ),
      'x = np.linalg.slogdet(unit)',
      'x[0] == 1',
    ],
    norm: [
      side(
        () => la.norm(a),
        (x) => near(x, Math.hypot(...singularValues())),
      ),
      'x = L.norm(a)',
      'np.isclose(x * x, (a * a).sum())',
    ],
    cond: [
      side(
        () => la.cond(a),
        (x) => near(x, Math.max(...singularValues()) / Math.min(...singularValues())),
      ),
      'x = np.linalg.cond(a)',
      'x > 1',
    ],
    rank: [
      side(
        () => la.rank(wide),
        (r) => r === wide.rows,
      ),
      'x = np.linalg.matrix_rank(wide)',
      'x == len(wide)',
    ],
    nullSpace: [
      side(
        () => la.nullSpace(wide),
        (z) => z.cols === 10 && agree([[wide, z, z.transpose()], [wide]], [[wide]]),
      ),
      'x = L.null_space(wide)',
      'np.allclose(wide @ x, 0)',
    ],
    orth: [
      side(
        () => la.orth(a),
        (q) => agree([[q, q.transpose(), a]], [[a]]),
      ),
      'x = L.orth(a)',
      'np.allclose(x @ x.T @ a, a)',
    ],
    solveSylvester: [
      side(
        () => la.solveSylvester(shifted, b, a),
        (x) =>
          agree(
            [
              [shifted, x],
              [x, b],
            ],
            [[a]],
          ),
      ),
      'x = L.solve_sylvester(shifted, b, a)',
      'np.allclose(shifted @ x + x @ b, a)',
    ],
    solveLyapunov: [
      side(
        () => la.solveLyapunov(shifted, h),
        (x) =>
          agree(
            [
              [shifted, x],
              [x, shifted.transpose()],
            ],
            [[h]],
          ),
      ),
      'x = L.solve_continuous_lyapunov(shifted, h)',
      'np.allclose(shifted @ x + x @ shifted.T, h)',
    ],
    expm: [
      side(
        () => la.expm(a),
        (x) => agree([[la.logm(x)]], [[a]]),
      ),
      'x = L.expm(a)',
      'np.allclose(x @ a, a @ x)',
    ],
    logm: [
      side(
        () => la.logm(shifted),
        (x) => agree([[la.expm(x)]], [[shifted]]),
      ),
      'x = L.logm(shifted)',
      'np.allclose(L.expm(x), shifted)',
    ],
    sqrtm: [
      side(
        () => la.sqrtm(shifted),
        (x) => agree([[x, x]], [[shifted]]),
      ),
      'x = L.sqrtm(shifted)',
      'np.allclose(x @ x, shifted)',
    ],
  };
}

/** The rows that take seconds get fewer rounds. */
const SLOW = /^(eig( |$)|solve|logm|sqrtm)/;

export default async function (bench: Bench): Promise<void> {
  for (const [peer, module, target, n, only] of [
    ['NumPy', 'np.linalg', 1.03, 500, ['matmul', 'eigh', 'svd']],
    ['NumPy', 'np.linalg', 1.03, 1000, ['matmul', 'eigh', 'svd']],
    ['SciPy', 'scipy.linalg', 1.1, 1000, undefined],
  ] as const) {
    const data = problems(n);
    const table = rows(data);
    for (const name of only ?? Object.keys(table).filter((key) => key !== 'matmul')) {
      const [ours, python, check] = table[name];
      // SciPy leaves a few functions to NumPy.
      const label = python.includes('np.linalg') ? 'NumPy' : peer;
      await bench.ratio({
        name: `${name}, n = ${n}, ${label}`,
        target,
        rounds: SLOW.test(name) ? 3 : undefined,
        ours,
        peer: { name: label, data, setup: `L = ${module}`, python, check },
      });
    }
  }
}
