// The matrix functions, and what follows from an SVD, against SciPy's. The scoreboard has expm and sqrtm.
import * as la from 'lapack-native';
import type { Bench, Side } from '../harness/bench.js';
import { agree, near, problems, side } from '../problems/dense.js';

const ORDER = 300;

const { a, b, shifted, h } = problems(ORDER);
const identity = la.Matrix.identity(ORDER);
/** The first third of the columns. */
const thin = ({ data }: la.Matrix<'float64'>): la.Matrix<'float64'> =>
  la.Matrix.wrap(data.slice(0, data.length / 3), ORDER, ORDER / 3);
const [left, right] = [thin(a), thin(b)];

const ROWS: Record<string, [ours: Side<unknown>, python: string | string[], check: string]> = {
  polar: [
    side(
      () => la.polar(a),
      ({ u, p }) => agree([[u, p]], [[a]]),
    ),
    'u, p = L.polar(a)',
    'np.allclose(u @ p[:, 0], a[:, 0])',
  ],
  procrustes: [
    side(
      () => la.procrustes(a, b),
      (r) => agree([[b.transpose(), a, r]], [[r.transpose(), a.transpose(), b]]),
    ),
    'r, _ = L.orthogonal_procrustes(a, b, check_finite=False)',
    'np.allclose(r @ r[0], np.eye(len(r))[0])',
  ],
  subspaceAngles: [
    side(
      () => la.subspaceAngles(left, right),
      (angles) =>
        near(
          Math.cos(angles[angles.length - 1]),
          la.norm(la.matmul(la.orth(left).transpose(), la.orth(right)), { norm: 2 }),
        ),
    ),
    'x = L.subspace_angles(left, right)',
    'x[0] > x[-1]',
  ],
  'nuclear norm': [
    side(
      () => la.norm(a, { norm: 'nuc' }),
      (x) =>
        near(
          x,
          la.svd(a).s.reduce((sum, sigma) => sum + sigma),
        ),
    ),
    ["x = np.linalg.norm(a, 'nuc')", "x = L.norm(a, 'nuc', check_finite=False)"],
    'x > 0',
  ],
  'matrixPower 10': [
    side(
      () => la.matrixPower(a, 10),
      (x) => agree([[x]], [Array(10).fill(a)]),
    ),
    'x = np.linalg.matrix_power(a, 10)',
    'np.allclose(x @ a[:, 0], a @ x[:, 0])',
  ],
  'matrixPower -3': [
    side(
      () => la.matrixPower(shifted, -3),
      (x) => agree([[x, shifted, shifted, shifted]], [[identity]]),
    ),
    'x = np.linalg.matrix_power(shifted, -3)',
    'np.allclose(x @ shifted[:, 0], shifted @ x[:, 0])',
  ],
  'matrixPower 1/3': [
    side(
      () => la.matrixPower(shifted, 1 / 3),
      (x) => agree([[x, x, x]], [[shifted]]),
    ),
    'x = L.fractional_matrix_power(shifted, 1 / 3)',
    'np.allclose(x @ (x @ x[:, 0]), shifted[:, 0])',
  ],
  cosm: [
    side(
      () => la.cosm(a),
      (x) => agree([[x, x], Array(2).fill(la.sinm(a))], [[identity]]),
    ),
    'x = L.cosm(a)',
    'np.allclose(x @ a[:, 0], a @ x[:, 0])',
  ],
  sinm: [
    side(
      () => la.sinm(a),
      (x) => agree([[x, x], Array(2).fill(la.cosm(a))], [[identity]]),
    ),
    'x = L.sinm(a)',
    'np.allclose(x @ a[:, 0], a @ x[:, 0])',
  ],
  signm: [
    side(
      () => la.signm(a),
      (x) => agree([[x, a, x]], [[a]]),
    ),
    'x = L.signm(a)',
    'np.allclose(x @ a[:, 0], a @ x[:, 0])',
  ],
  expmFrechet: [
    side(
      () => la.expmFrechet(a, h),
      ({ value: x, derivative: l }) =>
        agree(
          [
            [a, l],
            [h, x],
          ],
          [
            [l, a],
            [x, h],
          ],
        ),
    ),
    'x, l = L.expm_frechet(a, h, check_finite=False)',
    'np.allclose(x @ a[:, 0], a @ x[:, 0])',
  ],
};

export default async function (bench: Bench): Promise<void> {
  const data = { a, b, shifted, h, left, right };
  for (const [name, [ours, python, check]] of Object.entries(ROWS)) {
    const peer = { name: 'NumPy or SciPy', data, setup: 'L = scipy.linalg', python, check };
    await bench.ratio({ name: `${name}, n = ${ORDER}`, target: 1, ours, peer });
  }
}
