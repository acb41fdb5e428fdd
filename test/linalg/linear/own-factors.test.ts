// Our own LU, Cholesky, substitution and inversion, on both sides of each size at which they change their ways.
import { backend, cholesky, type DType, inv, lu, Matrix, qr, setThreads, solve } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { createData, DTYPES, epsOf, widthOf } from '../../../lib/matrix/dtype.js';
import { expectError } from '../../support/errors.js';
import { seeded } from '../../support/random.js';

const random = seeded(3);

type Shape = 'general' | 'definite' | 'lower' | 'upper';

function matrixOf(n: number, dtype: DType, shape: Shape, layout: 'col' | 'row' = 'col'): Matrix {
  const width = widthOf(dtype);
  const data = createData(dtype, n * n);
  for (let k = 0; k < data.length; k++) data[k] = random() - 0.5;
  for (let j = 0; j < n && shape !== 'general'; j++) {
    for (let i = j + 1; i < n; i++) {
      const [lower, upper] = [width * (i + j * n), width * (j + i * n)];
      for (let part = 0; part < width; part++) {
        if (shape === 'definite') data[upper + part] = data[lower + part] * (1 - 2 * part);
        else data[(shape === 'lower' ? upper : lower) + part] = 0;
      }
    }
    data[width * j * (n + 1)] += 2 * Math.sqrt(n);
    if (shape === 'definite' && width === 2) data[2 * j * (n + 1) + 1] = 0;
  }
  return Matrix.wrap(data, n, n, { dtype, layout });
}

/** A·x, in plain loops on interleaved parts. */
function times({ rows, cols, data, dtype, layout }: Matrix, x: ArrayLike<number>): Float64Array {
  const width = widthOf(dtype);
  const y = new Float64Array(width * rows);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const at = width * (layout === 'col' ? i + j * rows : j + i * cols);
      y[width * i] += data[at] * x[width * j];
      if (width === 1) continue;
      y[2 * i] -= data[at + 1] * x[2 * j + 1];
      y[2 * i + 1] += data[at] * x[2 * j + 1] + data[at + 1] * x[2 * j];
    }
  }
  return y;
}

const columnOf = (n: number, dtype: DType): Matrix =>
  Matrix.wrap(
    createData(dtype, n).map(() => random() - 0.5),
    n,
    1,
    { dtype },
  );

function expectNear(x: Float64Array, y: ArrayLike<number>, tolerance: number): void {
  const distance = Math.hypot(...x.map((value, k) => value - y[k]));
  expect(distance).toBeLessThan(tolerance * Math.hypot(...Array.from(y)));
}

function onOneThread<R>(work: () => R): R {
  const { threads } = backend();
  setThreads(1);
  try {
    return work();
  } finally {
    setThreads(threads);
  }
}

const isSame = (p: Matrix, q: Matrix): boolean => p.data.every((value: number, k: number) => value === q.data[k]);
const hasOwnKernels = backend().simd !== 'scalar';

describe.each(DTYPES)('%s', (dtype) => {
  const [eps, width] = [epsOf(dtype), widthOf(dtype)];
  const orders = [4, 5, 8, 9, 16, 17, 25, 49, 128, 129, 381];

  test.each(orders)('L·U, L·Lᴴ and the inverse of order %i', (n) => {
    const [a, h, x] = [matrixOf(n, dtype, 'general'), matrixOf(n, dtype, 'definite'), columnOf(n, dtype).data];
    const { l, u, p } = lu(a);
    const ax = times(a, x);
    const permuted = ax.map((_, k) => ax[width * p[Math.floor(k / width)] + (k % width)]);
    expectNear(times(l, times(u, x)), permuted, 4 * n * eps);
    expect(l.data.some((value: number) => Math.abs(value) > (width === 1 ? 1 : 1.415))).toBe(false);
    const factor = cholesky(h).l;
    expectNear(times(factor, times(factor.adjoint(), x)), times(h, x), 4 * n * eps);
    const inverse = inv(a);
    const size = Math.sqrt((inverse.data as Float64Array).reduce((sum, value) => sum + value * value, 0));
    expectNear(times(inverse, ax), x, 4 * n * size * eps);
  });

  test.each([7, 9, 30, 192, 193])('Q·R of order %i', (n) => {
    const [a, x] = [matrixOf(n, dtype, 'general'), columnOf(n, dtype).data];
    const { q, r } = qr(a);
    expectNear(times(q, times(r, x)), times(a, x), 4 * n * eps);
    expectNear(times(q.adjoint(), times(q, x)), x, 4 * n * eps);
  });

  test.each([17, 47, 70])('no asymmetry of order %i goes unseen, wherever it is', (n) => {
    const [h, b] = [matrixOf(n, dtype, 'definite'), columnOf(n, dtype)];
    expect(solve(h, b).method).toBe('cholesky');
    for (let k = 0; k < h.data.length; k += n === 17 ? 1 : 29) {
      const [kept, isOnDiagonal] = [h.data[k], Math.floor(k / width) % (n + 1) === 0];
      if (isOnDiagonal && k % width === 0) continue;
      h.data[k] += 2 ** -20;
      if (solve(h, b, { accuracy: 'fast' }).method !== 'lu') expect.fail(`The change at ${k} was missed.`);
      h.data[k] = kept;
    }
  });

  test.skipIf(!hasOwnKernels)('the factors do not depend on the number of threads', () => {
    const [a, h] = [matrixOf(400, dtype, 'general'), matrixOf(400, dtype, 'definite')];
    const factors = () => [lu(a).u, cholesky(h).l];
    const alone = onOneThread(factors);
    expect(factors().map((factor, k) => isSame(factor, alone[k]))).toEqual([true, true]);
  });

  test.each([1, 37, 200, 400])('Cholesky names the minor %i at which it fails, and stops every thread', (minor) => {
    const h = matrixOf(400, dtype, 'definite');
    h.data[width * (minor - 1) * 401] = -1;
    expect(() => cholesky(h)).toThrow(expect.objectContaining({ code: 'ERR_NOT_POSITIVE_DEFINITE', minor }));
  });

  const large = Math.ceil(1030 / Math.sqrt((width * createData(dtype, 0).BYTES_PER_ELEMENT) / 4));
  test.each([
    [21, 'lower', 'row'],
    [21, 'upper', 'col'],
    [large, 'lower', 'col'],
    [large, 'upper', 'row'],
  ] as const)('a triangle of order %i, %s in memory and by %s, is solved where it lies', (n, shape, layout) => {
    const [a, b] = [matrixOf(n, dtype, shape, layout), columnOf(n, dtype)];
    for (const accuracy of ['fast', 'auto'] as const) {
      const { x, method } = solve(a, b, { accuracy });
      expect(method).toBe('triangular');
      expectNear(times(a, x.data), b.data, 8 * Math.sqrt(n) * eps);
    }
    if (n < large) expectNear(times(inv(a), times(a, b.data)), b.data, n * eps);
  });

  test.each([Number.NaN, Infinity])("'fast' finds %d in a triangle, also where x is zero", (value) => {
    for (const at of [0, 11, 13, 143]) {
      const a = matrixOf(12, dtype, 'lower');
      a.data[width * at] = value;
      expectError(() => solve(a, Matrix.zeros(12, 1, { dtype }), { accuracy: 'fast' }), 'ERR_NON_FINITE');
    }
  });

  test('one entry among the zeros makes a large triangle a full matrix', () => {
    const [a, b] = [matrixOf(large, dtype, 'lower'), columnOf(large, dtype)];
    a.data[width * (300 + 333 * large) + width - 1] = 1;
    expect(solve(a, b, { accuracy: 'fast' }).method).toBe('lu');
  });

  test.each([lu, cholesky, qr])(
    'a small %o solves with A as it was, whatever happens to A and the factors',
    (factor) => {
      const [a, b] = [matrixOf(6, dtype, 'definite'), columnOf(6, dtype)];
      const given = Matrix.from(a);
      const factors = factor(given);
      for (const part of [given, ...Object.values(factors)]) if (part instanceof Matrix) part.data.fill(0);
      expectNear(times(a, factors.solve(b, { adjoint: true }).x.data), b.data, 4 * eps);
    },
  );
});

test('small factorizations that are made at once each keep their own A', async () => {
  const matrices = Array.from({ length: 60 }, (_, k) => matrixOf(3 + (k % 5), DTYPES[k % 4], 'definite'));
  const pending = matrices.map((a, k) => (k % 3 === 0 ? cholesky(a) : cholesky.async(a)));
  for (const [k, factors] of (await Promise.all(pending)).entries()) {
    const [a, b] = [matrices[k], columnOf(matrices[k].rows, matrices[k].dtype)];
    expectNear(times(a, (await factors.solve.async(b)).x.data), b.data, 4 * epsOf(a.dtype));
  }
});

test.skipIf(!hasOwnKernels).each([20, 300])('two equal rows of %i end in a zero pivot', (n) => {
  for (const dtype of ['float32', 'float64'] as const) {
    const a = matrixOf(n, dtype, 'general');
    for (let j = 0; j < n; j++) a.data[n - 2 + j * n] = a.data[3 + j * n];
    expect(lu(a).u.get(n - 1, n - 1)).toBe(0);
  }
});
