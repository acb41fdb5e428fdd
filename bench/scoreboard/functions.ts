// The ten most used functions, from a size at which the call is all of the cost to one at which it is none.
import * as la from 'lapack-native';
import type { Bench, Side } from '../harness/bench.js';
import { agree, near, problems, side } from '../problems/dense.js';

type Problems = ReturnType<typeof problems>;
type Comparison = [ours: Side<unknown>, python: string[], check: string];

const { diagonal } = la.Matrix;
const areEigenpairs = (a: la.Matrix, { values, vectors }: la.Eig | la.Eigh): boolean =>
  agree([[a, vectors]], [[vectors, diagonal(values)]]);

/** Each reads the factors that its peer returns, since ours are made on demand. */
const FUNCTIONS: Record<string, (problems: Problems) => Comparison> = {
  matmul: ({ a, b }) => [
    side(
      () => la.matmul(a, b),
      (c) => agree([[c]], [[a, b]]),
    ),
    ['x = a @ b', 'x = a.dot(b)'],
    'np.allclose(x[:, 0], a @ b[:, 0])',
  ],
  inv: ({ a }) => [
    side(
      () => la.inv(a),
      (x) => agree([[a, x, a]], [[a]]),
    ),
    ['x = N.inv(a)', 'x = S.inv(a, check_finite=False)'],
    'np.allclose(a @ (x @ a[:, 0]), a[:, 0])',
  ],
  det: ({ unit }) => {
    const logAbs = la.svd(unit, { vectors: 'none' }).s.reduce((sum, sigma) => sum + Math.log(sigma), 0);
    return [
      side(
        () => la.det(unit),
        (d) => near(Math.log(d), logAbs),
      ),
      ['x = N.det(unit)', 'x = S.det(unit, check_finite=False)'],
      'x > 0',
    ];
  },
  cholesky: ({ spd }) => [
    side(
      () => la.cholesky(spd).l,
      (l) => agree([[l, l.transpose()]], [[spd]]),
    ),
    ['x = N.cholesky(spd)', 'x = S.cholesky(spd, lower=True, check_finite=False)'],
    'np.allclose(x @ x[-1], spd[-1])',
  ],
  qr: ({ a }) => [
    side(
      () => {
        const { q, r } = la.qr(a);
        return [q, r];
      },
      (factors) => agree([factors], [[a]]),
    ),
    ['q, r = N.qr(a)', 'q, r = S.qr(a, check_finite=False)'],
    'np.allclose(q @ r[:, -1], a[:, -1])',
  ],
  eigh: ({ h }) => [
    side(
      () => la.eigh(h),
      (pairs) => areEigenpairs(h, pairs),
    ),
    ['w, x = N.eigh(h)', "w, x = S.eigh(h, driver='evd', check_finite=False)"],
    'np.allclose(h @ x[:, 0], x[:, 0] * w[0])',
  ],
  svd: ({ a }) => [
    side(
      () => la.svd(a),
      ({ u, s, vt }) => agree([[u, diagonal(s), vt]], [[a]]),
    ),
    ['u, s, vt = N.svd(a, full_matrices=False)', 'u, s, vt = S.svd(a, full_matrices=False, check_finite=False)'],
    'np.allclose(u * s @ vt[:, 0], a[:, 0])',
  ],
  eig: ({ a }) => [
    side(
      () => la.eig(a),
      (pairs) => areEigenpairs(a, pairs),
    ),
    ['w, x = N.eig(a)', 'w, x = S.eig(a, check_finite=False)'],
    'np.allclose(a @ x[:, 0], x[:, 0] * w[0])',
  ],
  expm: ({ a }) => [
    side(
      () => la.expm(a),
      (x) =>
        agree([[x, a]], [[a, x]]) && agree([[x, la.expm(la.matmul(a, diagonal(Array(a.rows).fill(-1)))), a]], [[a]]),
    ),
    ['x = S.expm(a)'],
    'np.allclose(x @ a[:, 0], a @ x[:, 0])',
  ],
  sqrtm: ({ shifted }) => [
    side(
      () => la.sqrtm(shifted),
      (x) => agree([[x, x]], [[shifted]]),
    ),
    ['x = S.sqrtm(shifted)'],
    'np.allclose(x @ x[:, 0], shifted[:, 0])',
  ],
};

export default async function (bench: Bench): Promise<void> {
  for (const n of [3, 10, 100, 1000]) {
    let data: Problems | undefined;
    for (const [verb, comparison] of Object.entries(FUNCTIONS)) {
      const name = `${verb}, ${n}×${n}`;
      if (!bench.wants(name)) continue;
      data ??= problems(n);
      const [ours, python, check] = comparison(data);
      await bench.ratio({
        name,
        target: n <= 10 ? 1 : 1.05,
        ours,
        peer: { name: 'NumPy or SciPy', data, setup: 'N, S = np.linalg, scipy.linalg', python, check },
      });
    }
  }
}
