// Square systems in the four element types, and a check of their solutions.
import { type DType, Matrix, matmul, qr } from 'lapack-native';
import { seeded, uniform } from '../../test/support/random.js';

export type Kind = 'general' | 'definite' | 'triangular' | 'ill-conditioned';

export interface System {
  a: Matrix;
  b: Matrix;
}

const partsOf = (dtype: DType): number => (dtype.startsWith('complex') ? 2 : 1);
const isSingle = (dtype: DType): boolean => dtype === 'float32' || dtype === 'complex64';

/** U·diag(σ)·V for random orthogonal U and V, with singular values σ that fall evenly from 1 to 1e-10. */
function illConditioned(n: number, random: () => number): Float64Array {
  const [u, v] = [0, 1].map(() => qr(Matrix.wrap(uniform(random, n * n), n, n)).q);
  const scaled = u.data.map((value, k) => value * 10 ** ((-10 * Math.floor(k / n)) / (n - 1)));
  return matmul(Matrix.wrap(scaled, n, n), v).data;
}

/** Uniform random entries, stored by columns, which spares NumPy and SciPy a transposition. */
export function systemOf(n: number, kind: Kind, dtype: DType = 'float64', columns = 1): System {
  const random = seeded(n);
  const parts = partsOf(dtype);
  const data = kind === 'ill-conditioned' ? illConditioned(n, random) : uniform(random, parts * n * n);
  for (let j = 0; j < n && (kind === 'definite' || kind === 'triangular'); j++) {
    for (let i = j; i < n; i++) {
      const [lower, upper] = [parts * (i + j * n), parts * (j + i * n)];
      data[upper] = i === j ? 2 * Math.sqrt(parts * n) : kind === 'definite' ? data[lower] : 0;
      if (parts === 2) data[upper + 1] = i === j || kind === 'triangular' ? 0 : -data[lower + 1];
    }
  }
  const wrap = (values: Float64Array, cols: number): Matrix =>
    Matrix.wrap(isSingle(dtype) ? Float32Array.from(values) : values, n, cols, { dtype } as object);
  return { a: wrap(data, n), b: wrap(uniform(random, parts * n * columns), columns) };
}

/** Whether the last column of x leaves a small residual. It uses nothing of the code that it checks. */
export function solves({ a, b }: System, x: ArrayLike<number>): boolean {
  const [n, parts, data] = [a.rows, partsOf(a.dtype), a.data];
  const residual = Float64Array.from(b.data.slice(-parts * n));
  const size = residual.map(Math.abs);
  for (let j = 0, at = x.length - parts * n; j < n; j++, at += parts) {
    for (let i = 0, k = parts * n * j; i < parts * n; i++, k++) {
      const crossed = parts === 1 ? 0 : i % 2 === 0 ? -data[k + 1] * x[at + 1] : data[k - 1] * x[at + 1];
      residual[i] -= data[k] * x[at] + crossed;
      size[i] += Math.abs(data[k] * x[at]) + Math.abs(crossed);
    }
  }
  const allowed = (isSingle(a.dtype) ? 1e-5 : 1e-13) * Math.max(...size);
  return residual.every((r) => Math.abs(r) <= allowed);
}

/** The same check, of the peer's x. */
export const PEER_SOLVES = 'np.abs(a @ x - b).max() <= 1e3 * np.finfo(x.dtype).eps * (np.abs(a) @ np.abs(x)).max()';

/** The ordinary ways to solve each kind of system. NumPy solves single precision in double. */
export function peerOf({ a, b }: System, kind: Kind) {
  const general = ['x = N.solve(a, b)', "x = S.solve(a, b, assume_a='gen', check_finite=False)"];
  const python = {
    general: [...general, 'x = S.lu_solve(S.lu_factor(a, check_finite=False), b, check_finite=False)'],
    definite: [
      general[0],
      "x = S.solve(a, b, assume_a='pos', check_finite=False)",
      'x = S.cho_solve(S.cho_factor(a, lower=True, check_finite=False), b, check_finite=False)',
    ],
    triangular: ['x = S.solve_triangular(a, b, lower=True, check_finite=False)'],
  }[kind === 'ill-conditioned' ? 'general' : kind];
  const setup = `N, S = np.linalg, scipy.linalg${b.cols === 1 ? '; b = b[:, 0]' : ''}`;
  return { name: 'NumPy or SciPy', data: { a, b }, setup, python, check: PEER_SOLVES };
}
