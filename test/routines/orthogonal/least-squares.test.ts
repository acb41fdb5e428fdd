import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { blocks, column, type Dense, diag, expectClose, multiply, randomMatrices, zeros } from '../../support/dense.js';
import { precisions, routine, routines } from '../../support/precisions.js';
import { fromFull, fromVector, toFull, toVector } from '../../support/storage.js';
import { reflectors } from './householder.js';

describe.each(precisions)('least squares, $letter', (p) => {
  const random = randomMatrices(p);
  const nrhs = 2;

  function unitary(n: number): Dense {
    const V = random.general(n, 3);
    return reflectors(V, column([0, 1, 2].map((j) => 2 / V.column(j).norm() ** 2)));
  }

  /** A matrix with these singular values, and its pseudoinverse. */
  function problem(m: number, n: number, sigma: number[]) {
    const [U, V, inverses] = [unitary(m), unitary(n), sigma.map((s) => 1 / s)];
    return { A: multiply(U, diag(sigma, m, n), V.H), pinv: multiply(V, diag(inverses, n, m), U.H) };
  }

  test.each(['gels', 'getsls'])('%s', (family) => {
    for (const { m, trans, layout } of cases({ m: [3, 7], trans: ['N', p.adjoint], layout: ['col', 'row'] as const })) {
      const [n, rows] = [5, Math.max(m, 5)];
      const { A, pinv } = problem(m, n, [3, 2, 1.5, 1.25, 1]);
      const B = random.general(A.op(trans).rows, nrhs);
      const b = toFull(p, blocks([[B], [zeros(rows - B.rows, nrhs)]]), { layout });
      expect(routine(p, family)({ layout, trans, m, n, nrhs, a: toFull(p, A, { layout }), b }).info).toBe(0);
      expectClose(
        p,
        fromFull(p, b, A.op(trans).cols, nrhs, { layout, ld: layout === 'row' ? nrhs : rows }),
        pinv.op(trans).times(B),
      );
    }
    const a = toFull(p, diag([1, 0], 3, 2));
    expect(routine(p, family)({ trans: 'N', m: 3, n: 2, a, b: toVector(p, [1, 1, 1]) }).info).toBe(2);
  });

  // The larger shapes are beyond the order at which gelsd begins to divide.
  test.each(['gelsy', 'gelsd', 'gelss'])('%s', (family) => {
    for (const [m, n] of [
      [7, 5],
      [4, 6],
      [30, 28],
      [27, 60],
    ]) {
      const sigma = [3, 2, 1];
      const { A, pinv } = problem(m, n, sigma);
      const [B, ld] = [random.general(m, nrhs), Math.max(m, n)];
      // The rows of b below B are NaN, and are not read.
      const result = routine(p, family)({ m, n, nrhs, a: toFull(p, A), b: toFull(p, B, { ld }), rcond: 1e-4 });
      expect(result).toMatchObject({ info: 0, rank: 3 });
      expectClose(p, fromFull(p, result.b, n, nrhs, { ld }), pinv.times(B));
      if (family !== 'gelsy') expectClose(p, column(result.s), column(diag(sigma, m, n).diagonal()));
    }
  });

  test('gglse', () => {
    // With B = [0 I]·Vᴴ the constraints fix the last two components of Vᴴ·x, and the others are free.
    const [m, n, V] = [6, 5, unitary(5)];
    const [free, fixed] = [V.block(0, 0, n, 3), V.block(0, 3, n, 2)];
    const [{ A: A1, pinv }, A2] = [problem(m, 3, [3, 2, 1]), random.general(m, 2)];
    const [A, C, D] = [blocks([[A1, A2]]).times(V.H), random.vector(m), random.vector(2)];
    const args = { m, n, p: 2, a: toFull(p, A), b: toFull(p, fixed.H), c: toVector(p, C), d: toVector(p, D) };
    const expected = multiply(free, pinv, C.minus(A2.times(D))).plus(fixed.times(D));
    expectClose(p, fromVector(p, routines(p).gglse(args).x), expected);
  });

  test('ggglm', () => {
    // The least y is Bᴴ·λ for a λ that is orthogonal to the columns of A.
    const [n, m, columns, U] = [5, 3, 6, unitary(5)];
    const [A, B] = [U.block(0, 0, n, m).times(random.dominant(m)), problem(n, columns, [3, 2, 2, 2, 1]).A];
    const [X, Y] = [random.vector(m), multiply(B.H, U.block(0, m, n, n - m), random.vector(n - m))];
    const d = toVector(p, A.times(X).plus(B.times(Y)));
    const { x, y } = routines(p).ggglm({ n, m, p: columns, a: toFull(p, A), b: toFull(p, B), d });
    expectClose(p, fromVector(p, x), X);
    expectClose(p, fromVector(p, y), Y);
  });
});
