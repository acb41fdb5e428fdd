// Problems whose answers are known without LAPACK. They are large enough to reach a backend's blocked kernels, which is
// where builds have gone wrong on processors newer than themselves.
import type { DType } from '../arrays.js';
import { eigh, LapackError, Matrix, matmul, solve, svd } from '../index.js';
import { DTYPES, epsOf, widthOf } from '../matrix/dtype.js';

const N = 131;

/** Small integers with no pattern that a kernel could follow. With `diagonal` = 8·N the matrix is well conditioned. */
function integers(dtype: DType, cols: number, diagonal = 0): Matrix {
  const a = Matrix.zeros(N, cols, { dtype });
  for (let k = 0; k < a.data.length; k++) a.data[k] = ((Math.imul(k + cols, k * 40503 + 17) >>> 9) % 5) - 2;
  for (let i = 0; i < cols; i++) a.data[i * (N + 1) * widthOf(dtype)] += diagonal;
  return a;
}

/** A·X, which for these integers is exact in any order of summation. */
function product(a: Matrix, x: Matrix): Matrix {
  const b = Matrix.zeros(N, x.cols, { dtype: a.dtype });
  const width = widthOf(a.dtype);
  for (let j = 0; j < x.cols; j++) {
    for (let k = 0; k < N; k++) {
      const from = (k + j * N) * width;
      const [re, im] = [x.data[from], width === 2 ? x.data[from + 1] : 0];
      for (let p = k * N * width, q = j * N * width, i = 0; i < N; i++, p += width, q += width) {
        b.data[q] += a.data[p] * re - (width === 2 ? a.data[p + 1] * im : 0);
        if (width === 2) b.data[q + 1] += a.data[p] * im + a.data[p + 1] * re;
      }
    }
  }
  return b;
}

function within(tolerance: number, got: ArrayLike<number>, exact: ArrayLike<number>): boolean {
  return got.length === exact.length && Array.from(got).every((x, k) => Math.abs(x - exact[k]) <= tolerance);
}

function* checksOf(dtype: DType): Generator<[string, () => Promise<boolean>]> {
  const tolerance = 8 * N * epsOf(dtype);
  const [a, x] = [integers(dtype, N, 8 * N), integers(dtype, 37)];
  const b = product(a, x);
  const columns = (m: Matrix) => Matrix.from(m).data;
  yield ['matrix product', async () => within(0, columns(await matmul.async(a, x)), b.data)];
  // Refinement could make up for a faulty factorization, so there is none.
  yield [
    'linear system',
    async () => within(tolerance, columns((await solve.async(a, b, { accuracy: 'fast' })).x), x.data),
  ];

  // The matrix min(i, j) is the inverse of a second difference, and its eigenvalues follow from that.
  const m = Matrix.zeros(N, N, { dtype });
  for (let j = 0; j < N; j++) for (let i = 0; i < N; i++) m.set(i, j, Math.min(i, j) + 1);
  const descending = Array.from({ length: N }, (_, k) => 0.25 / Math.sin(((2 * k + 1) * Math.PI) / (4 * N + 2)) ** 2);
  const scaled = tolerance * descending[0];
  yield [
    'eigenvalues',
    async () => within(scaled, (await eigh.async(m, { vectors: false })).values, descending.toReversed()),
  ];
  yield ['singular values', async () => within(scaled, (await svd.async(m, { vectors: 'none' })).s, descending)];
}

/** How many checks ran, and the names of those that failed. */
export async function selfCheck(): Promise<{ checks: number; failed: string[] }> {
  const failed: string[] = [];
  let checks = 0;
  for (const dtype of DTYPES) {
    for (const [name, passes] of checksOf(dtype)) {
      checks++;
      try {
        if (!(await passes())) failed.push(`${name} in ${dtype}`);
      } catch (error) {
        if (!(error instanceof LapackError)) throw error;
        failed.push(`${name} in ${dtype} (${error.code})`);
      }
    }
  }
  return { checks, failed };
}
