import { cond, Matrix, nullSpace, orth, pinv, rank, svd } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { singularFactors } from '../../../lib/linalg/spectral/svd.js';
import { denseOf } from '../../../lib/matrix/input.js';
import { diag, expectClose, expectUnitary, multiply, zeros } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, precisions } from '../../support/precisions.js';
import { given, plain, specimens } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  describe.each(specimens(p))('$name', ({ a, rank: r }) => {
    const { rows: m, cols: n } = a;

    test.each(['thin', 'full'] as const)('A = U·S·Vᴴ, %s', (vectors) => {
      const { u, s, vt } = svd(given(p, a), { vectors });
      const k = Math.min(m, n);
      expect([u.dtype, s.length, u.cols, vt.rows]).toEqual([p.dtype, k, ...(vectors === 'thin' ? [k, k] : [m, n])]);
      expect([...s]).toEqual([...s].sort((x, y) => y - x));
      expectClose(p, multiply(plain(u), diag(s, u.cols, vt.rows), plain(vt)), a);
      expectUnitary(p, plain(u));
      expectUnitary(p, plain(vt));
      expectClose(p, diag(svd(given(p, a.T).transpose(), { vectors: 'none' }).s), diag(s));
    });

    test("pinv meets Penrose's conditions", () => {
      const x = plain(pinv(given(p, a)));
      const kappa = a.norm() * x.norm();
      expectClose(p, multiply(a, x, a), a, kappa * a.norm());
      expectClose(p, multiply(x, a, x), x, kappa * x.norm());
      for (const projector of [a.times(x), x.times(a)]) expectClose(p, projector.H, projector, kappa);
    });

    test('rank, range and null space', () => {
      const [q, z] = [plain(orth(given(p, a))), plain(nullSpace(given(p, a)))];
      expect([rank(given(p, a)), q.rows, q.cols, z.rows, z.cols]).toEqual([r, m, r, n, n - r]);
      expectClose(p, multiply(q, q.H, a), a);
      expectClose(p, a.times(z), zeros(m, n - r), a.norm());
      expectUnitary(p, q);
      expectUnitary(p, z);
    });
  });
});

test('falls back to gesvd, on the untouched matrix, when gesdd fails', () => {
  const steps = singularFactors(denseOf([[3, 4]], 'A'), 'none');
  const first = steps.next().value as { args: { a: Float64Array } };
  first.args.a.fill(Number.NaN);
  const second = steps.next({ info: 1 });
  if (second.done) throw new Error('There was no second attempt.');
  expect(second.value.args).toHaveProperty('jobu');
  const { s } = steps.next(second.value.routine.call(second.value.args)).value as { s: Float64Array };
  expectClose(D, s[0], 5);
});

test('the tolerance is relative to the largest singular value', () => {
  const a = Matrix.diagonal([1e6, 1e3, 1e-12]);
  expect([undefined, 0, 1e-2].map((tolerance) => rank(a, { tolerance }))).toEqual([2, 3, 1]);
  expect(pinv(a, { tolerance: 1e-2 }).get(1, 1)).toBeCloseTo(0, 300);
  expectError(() => rank(a, { tolerance: -1 }), 'ERR_INVALID_ARGUMENT', /tolerance/);
});

test('a largest singular value beyond the range changes no rank or condition', () => {
  const a = [
    [1.7e308, 1.7e308],
    [-1.7e308, 1.7e308],
  ];
  expect([rank(a), nullSpace(a).cols]).toEqual([2, 0]);
  expectClose(D, cond(a), 1);
  expectClose(D, cond(a, { norm: 1 }), 2);
  expectError(() => pinv([[1e-320]]), 'ERR_NON_FINITE', /overflows/);
});
