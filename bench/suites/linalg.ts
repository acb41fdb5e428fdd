// The high-level functions that are not on the scoreboard, against SciPy at n = 1000.
import * as la from 'lapack-native';
import type { Bench, Side } from '../harness/bench.js';
import { agree, near, problems, side } from '../problems/dense.js';

/** Each row: our side, the Python statement with `L` for `scipy.linalg`, and its check. */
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
    logm: [
      side(
        () => la.logm(shifted),
        (x) => agree([[la.expm(x)]], [[shifted]]),
      ),
      'x = L.logm(shifted)',
      'np.allclose(L.expm(x), shifted)',
    ],
  };
}

/** The rows that take seconds get fewer rounds. */
const SLOW = /^(eig |solve|logm)/;

export default async function (bench: Bench): Promise<void> {
  const data = problems(1000);
  for (const [name, [ours, python, check]] of Object.entries(rows(data))) {
    // SciPy leaves a few functions to NumPy.
    const label = python.includes('np.linalg') ? 'NumPy' : 'SciPy';
    await bench.ratio({
      name: `${name}, n = 1000`,
      target: 1.1,
      rounds: SLOW.test(name) ? 3 : undefined,
      ours,
      peer: { name: label, data, setup: 'L = scipy.linalg', python, check },
    });
  }
}
