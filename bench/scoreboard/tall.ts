// Least squares, and the factors of a tall matrix.
import { lstsq, Matrix, qr, svd } from 'lapack-native';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';
import { near, side } from '../problems/dense.js';

const random = seeded(1);
const vector = (length: number): Float64Array => Float64Array.from({ length }, () => random() - 0.5);
const general = (m: number, n: number) => Matrix.wrap(vector(m * n), m, n);

type Real = Matrix<'float64'>;

function times({ rows, cols, data }: Real, x: Float64Array): Float64Array {
  const y = new Float64Array(rows);
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) y[i] += data[i + j * rows] * x[j];
  return y;
}

const dot = (x: Float64Array, y: Float64Array): number => x.reduce((sum, value, i) => sum + value * y[i], 0);

/** Whether A·x is Q·y, for a Q that keeps the length of y. */
function agree(a: Real, x: Float64Array, q: Real, y: Float64Array): boolean {
  const [left, right] = [times(a, x), times(q, y)];
  return near(dot(left, right), dot(left, left)) && near(dot(right, right), dot(y, y));
}

const LEAST_SQUARES = [
  [50, 3, 1],
  [1000, 20, 1],
  [100_000, 20, 0.7],
  [20_000, 300, 0.5],
];

export default async function (bench: Bench): Promise<void> {
  for (const [m, n, target] of LEAST_SQUARES) {
    const name = `lstsq, ${m.toLocaleString('en')}×${n}`;
    if (!bench.wants(name)) continue;
    const [a, b] = [general(m, n), vector(m)];
    const isProjection = (y: Float64Array): boolean => dot(y, y) > 0 && near(dot(y, y), dot(y, b));
    await bench.ratio({
      name,
      target,
      ours: side(
        () => lstsq(a, b),
        ({ x }) => isProjection(times(a, x)),
      ),
      peer: {
        name: 'NumPy or SciPy',
        data: { a, b },
        python: [
          'x = np.linalg.lstsq(a, b)[0]',
          "x = scipy.linalg.lstsq(a, b, lapack_driver='gelsy', check_finite=False)[0]",
          "x = scipy.linalg.lstsq(a, b, lapack_driver='gelss', check_finite=False)[0]",
        ],
        check: 'np.allclose(a.T @ (a @ x), a.T @ b)',
      },
    });
  }

  const [ofQr, ofSvd] = ['qr', 'svd'].map((verb) => `${verb}, 100,000×50`);
  if (!bench.wants(ofQr) && !bench.wants(ofSvd)) return;
  const [a, x] = [general(100_000, 50), vector(50)];
  const peer = { name: 'NumPy or SciPy', data: { a }, setup: 'N, S = np.linalg, scipy.linalg' };
  await bench.ratio({
    name: ofQr,
    target: 0.4,
    ours: side(
      () => ({ ...qr(a) }),
      ({ q, r }) => agree(a, x, q, times(r, x)),
    ),
    peer: {
      ...peer,
      python: ['q, r = N.qr(a)', "q, r = S.qr(a, mode='economic', check_finite=False)"],
      check: 'np.allclose(q @ r[:, -1], a[:, -1])',
    },
  });
  await bench.ratio({
    name: ofSvd,
    target: 0.4,
    ours: side(
      () => svd(a),
      ({ u, s, vt }) =>
        agree(
          a,
          x,
          u,
          times(vt, x).map((value, k) => value * s[k]),
        ),
    ),
    peer: {
      ...peer,
      python: [
        'u, s, vt = N.svd(a, full_matrices=False)',
        'u, s, vt = S.svd(a, full_matrices=False, check_finite=False)',
      ],
      check: 'np.allclose(u @ (s * vt[:, 0]), a[:, 0])',
    },
  });
}
