// Seeded graded problems whose data determine even their smallest values, and measures of their eigenvectors.
import { BandMatrix, type Complex, Matrix } from 'lapack-native';
import type { Precision } from './precisions.js';
import { pick, type Random } from './random.js';

type Stored = Matrix | BandMatrix;

const entryOf = (p: Precision, random: Random, size: number): Complex => ({
  re: size * (2 * random() - 1),
  im: p.complex ? size * (2 * random() - 1) : 0,
});

/** n positive scales that span up to 2^`bits`, in no order: evenly spread, on two or three levels, or few outliers. */
export function scalesOf(random: Random, n: number, bits: number): number[] {
  const sign = pick(random, [1, -1]);
  const level = pick(random, [
    () => random() - 0.5,
    () => pick(random, [-0.5, 0.5]),
    () => pick(random, [-0.5, 0, 0.5]),
    () => (random() < 2 / n ? sign / 2 : -sign / 2),
  ]);
  const scales = Array.from({ length: n }, () => 2 ** (bits * level()));
  const first = Math.floor(random() * n);
  [scales[first], scales[(first + 1) % n]] = [2 ** (bits / 2), 2 ** (-bits / 2)];
  return scales;
}

/** D·H·D for a well-conditioned Hermitian H with `signs` on its diagonal, and with `kd` as a band. */
export function gradedHermitian(p: Precision, random: Random, d: number[], signs = [1], kd?: number): Stored {
  const n = d.length;
  const { dtype } = p;
  const a =
    kd === undefined
      ? Matrix.zeros(n, n, { dtype })
      : BandMatrix.zeros({ rows: n, cols: n, kl: kd, ku: kd }, { dtype });
  const size = 0.4 / Math.sqrt(Math.min(n, 2 * (kd ?? n) + 1));
  for (let j = 0; j < n; j++) {
    a.set(j, j, pick(random, signs) * d[j] * d[j]);
    for (let i = j + 1; i < Math.min(n, j + (kd ?? n) + 1); i++) {
      const z = entryOf(p, random, size * d[i] * d[j]);
      a.set(i, j, z).set(j, i, { re: z.re, im: -z.im });
    }
  }
  return a;
}

/** diag(`rows`)·G·diag(`cols`) for a random G. */
export function gradedGeneral(p: Precision, random: Random, rows: number[], cols: number[]): Matrix {
  const a = Matrix.zeros(rows.length, cols.length, { dtype: p.dtype });
  for (const [i, r] of rows.entries()) for (const [j, c] of cols.entries()) a.set(i, j, entryOf(p, random, r * c));
  return a;
}

/** M·x for column `k` of X, with real and imaginary parts in turn. No M is the identity. */
function productOf(m: Stored | undefined, x: Matrix, k: number): Float64Array {
  const n = x.rows;
  const complex = (z: number | Complex): Complex => (typeof z === 'number' ? { re: z, im: 0 } : z);
  const column = Array.from({ length: n }, (_, j) => complex(x.get(j, k)));
  const kd = m === undefined ? 0 : m instanceof BandMatrix ? m.kl : n;
  const sum = new Float64Array(2 * n);
  for (let i = 0; i < n; i++) {
    for (let j = Math.max(0, i - kd); j < Math.min(n, i + kd + 1); j++) {
      const [u, v] = [complex(m ? m.get(i, j) : 1), column[j]];
      sum[2 * i] += u.re * v.re - u.im * v.im;
      sum[2 * i + 1] += u.re * v.im + u.im * v.re;
    }
  }
  return sum;
}

/**
 * The largest entry of Xᴴ·B·X − I, and the largest backward error of a pair in the units that give A − λ·B a diagonal of
 * size 1, or with `floor` for each |aᵢᵢ| below that. The second is small only if even the tiny components are right.
 */
export function vectorErrors(
  a: Stored,
  b: Stored | undefined,
  values: ArrayLike<number>,
  x: Matrix,
  floor = 0,
): { orthogonality: number; residual: number } {
  const diagonal = (m: Stored | undefined, i: number): number => {
    const z = m ? m.get(i, i) : 1;
    return Math.abs(typeof z === 'number' ? z : z.re);
  };
  const columns = Array.from({ length: x.cols }, (_, k) => productOf(undefined, x, k));
  let [orthogonality, residual] = [0, 0];
  columns.forEach((own, k) => {
    const [ax, bx] = [productOf(a, x, k), productOf(b, x, k)];
    let [error, size] = [0, 0];
    for (let i = 0; i < x.rows; i++) {
      const root = Math.hypot(
        Math.sqrt(Math.max(floor, diagonal(a, i))),
        Math.sqrt(Math.abs(values[k])) * Math.sqrt(diagonal(b, i)),
      );
      for (const at of [2 * i, 2 * i + 1]) {
        error = Math.max(error, Math.abs(ax[at] - values[k] * bx[at]) / root);
        size = Math.hypot(size, own[at] * root);
      }
    }
    residual = Math.max(residual, error / size);
    for (let j = 0; j <= k; j++) {
      let [re, im] = [j === k ? -1 : 0, 0];
      for (let at = 0; at < bx.length; at += 2) {
        re += columns[j][at] * bx[at] + columns[j][at + 1] * bx[at + 1];
        im += columns[j][at] * bx[at + 1] - columns[j][at + 1] * bx[at];
      }
      orthogonality = Math.max(orthogonality, Math.hypot(re, im));
    }
  });
  return { orthogonality, residual };
}

/** The five-point stencil on a k×k grid, with `center` on the diagonal and `side` for each neighbour. */
export function gridLaplacian(k: number, center = 4, side = -1): BandMatrix<'float64'> {
  const a = BandMatrix.zeros({ rows: k * k, cols: k * k, kl: k, ku: k });
  for (let i = 0; i < k * k; i++) {
    a.set(i, i, center);
    for (const j of [i % k > 0 ? i - 1 : -1, i - k]) if (j >= 0) a.set(i, j, side).set(j, i, side);
  }
  return a;
}

/** The eigenvalues of `gridLaplacian(k)`, ascending. */
export function gridSpectrum(k: number): Float64Array {
  const line = (i: number): number => 4 * Math.sin(((i + 1) * Math.PI) / (2 * (k + 1))) ** 2;
  return new Float64Array(k * k).map((_, i) => line(i % k) + line(Math.floor(i / k))).sort();
}
