import { Matrix, solveLyapunov, solveSylvester } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { Dense, expectClose, fromRows, product, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { precisions } from '../../support/precisions.js';
import { given, huge, plain } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 23);
  const sylvester = (a: Dense, b: Dense, c: Dense) => solveSylvester(given(p, a), given(p, b), given(p, c));

  test.each([
    [0, 2, 1],
    [2, 0, 1],
    [1, 1, 1],
    [7, 2, 1],
    [1, 20, 1],
    [35, 19, 1],
    [4, 3, huge(p)],
    [4, 3, 1 / huge(p)],
  ])('A·X + X·B = C, %i×%i at the scale %d', (m, n, size) => {
    for (const first of [random.general(m), random.hermitian(m)]) {
      const [a, b, c] = [first, random.general(n), random.general(m, n)].map((x) => x.scale(size));
      const solution = sylvester(a, b, c);
      const x = plain(solution);
      expect(solution.dtype).toBe(p.dtype);
      expectClose(p, a.times(x).plus(x.times(b)), c, (a.norm() + b.norm()) * x.norm());
    }
  });

  test.each([0, 1, 2, 21])('A·X + X·Aᴴ = Q, n = %i', (n) => {
    const a = random.general(n);
    for (const [q, hermitian] of [
      [random.general(n), false],
      [random.hermitian(n), true],
    ] as const) {
      const x = plain(solveLyapunov(given(p, a), given(p, q)));
      expectClose(p, a.times(x).plus(x.times(a.H)), q, 2 * a.norm() * x.norm());
      if (hermitian) expect(x.minus(x.H).norm()).toBe(0);
    }
  });

  test('badly scaled coefficients lose no entry', () => {
    const [a, b, c] = [random.dominant(4), random.dominant(4), random.general(4)];
    const step = p.single ? 2 ** 8 : 2 ** 40;
    const graded = (x: Dense, left: number, right: number) =>
      x.map((z, i, j) => product(z, step ** (left * i + right * j)));
    const x = plain(sylvester(graded(a, 1, -1), graded(b, 1, -1), graded(c, 1, -1)));
    expectClose(p, graded(x, -1, 1), plain(sylvester(a, b, c)));
    const y = plain(solveLyapunov(given(p, graded(a, 1, -1)), given(p, graded(c, 1, 1))));
    expectClose(p, graded(y, -1, -1), plain(solveLyapunov(given(p, a), given(p, c))));
  });

  test('a singular equation is refused', () => {
    const a = random.general(5);
    const defective = fromRows([
      [2, 0, 0],
      [-1, -1, 9],
      [0, -1, 5],
    ]);
    expectError(() => sylvester(a, a.T.scale(-1), a), 'ERR_SINGULAR', /share an eigenvalue/);
    expectError(() => sylvester(defective, fromRows([[-2]]), new Dense(3, 1, () => 1)), 'ERR_SINGULAR');
    expectError(() => solveLyapunov(given(p, a.minus(a.H)), given(p, a)), 'ERR_SINGULAR');
  });
});

test('triangular coefficients are not singular for their scale', () => {
  expect(solveSylvester(Matrix.diagonal([2 ** 80, 1]), [[1]], [[2 ** 80], [1]]).toArray()).toEqual([[1], [0.5]]);
});

test('shapes must fit', () => {
  expectError(() => solveSylvester([[1]], Matrix.identity(2), [[1]]), 'ERR_INVALID_ARGUMENT', /C must be 1×2/);
  expect(solveSylvester([], [[1]], []).cols).toBe(1);
});
