import { dtrttf } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { Dense, expectClose, randomMatrices } from '../../support/dense.js';
import { D, precisions, routine, routines } from '../../support/precisions.js';
import { fromFull, toFull, toPacked } from '../../support/storage.js';

test('RFP storage folds the first columns of an upper triangle under the last', () => {
  const a = toFull(D, new Dense(5, 5, (i, j) => 10 * i + j));
  const folded = [2, 12, 22, 0, 1, 3, 13, 23, 33, 11, 4, 14, 24, 34, 44];
  expect(dtrttf({ transr: 'N', uplo: 'U', n: 5, a }).arf).toEqual(Float64Array.from(folded));
});

describe.each(precisions)('packed and RFP storage, $letter', (p) => {
  const random = randomMatrices(p);
  const forms = cases({ transr: ['N', p.adjoint], uplo: 'UL', n: [1, 4, 5] });
  const toRfp = (A: Dense, form: object) => routines(p).trttf({ ...form, a: toFull(p, A) }).arf;

  test('conversions', () => {
    const { trttp, tpttr, tfttr, tpttf, tfttp } = routines(p);
    for (const form of forms) {
      const { uplo, n } = form;
      const A = random.general(n).triangle(uplo);
      const [a, ap, arf] = [toFull(p, A), toPacked(p, A, uplo), toRfp(A, form)];
      expect(trttp({ uplo, n, a }).ap).toEqual(ap);
      expect(tpttr({ uplo, n, ap }).a).toEqual(a);
      expect(tfttr({ ...form, arf }).a).toEqual(a);
      expect(tpttf({ ...form, ap }).arf).toEqual(arf);
      expect(tfttp({ ...form, arf }).ap).toEqual(ap);
    }
  });

  test('tfsm', () => {
    for (const form of forms) {
      const [A, alpha] = [random.triangular(form.n, form.uplo), random.scalar()];
      for (const { side, trans, diag } of cases({ side: 'LR', trans: ['N', p.adjoint], diag: 'NU' })) {
        const [m, n] = side === 'L' ? [form.n, 3] : [3, form.n];
        const [B, op] = [random.general(m, n), A.triangle(form.uplo, diag).op(trans)];
        const { b } = routines(p).tfsm({ ...form, side, trans, diag, m, n, alpha, a: toRfp(A, form), b: toFull(p, B) });
        const X = fromFull(p, b, m, n);
        expectClose(p, side === 'L' ? op.times(X) : X.times(op), B.scale(alpha));
      }
    }
  });

  test('sfrk', () => {
    for (const { form, trans } of cases({ form: forms, trans: ['N', p.adjoint] })) {
      const [A, C] = [random.general(form.n, 3), random.hermitian(form.n)];
      const args = { ...form, trans, k: 3, alpha: 0.75, beta: 2, a: toFull(p, A.op(trans)), c: toRfp(C, form) };
      const { a } = routines(p).tfttr({ ...form, arf: routine(p, 'sfrk', 'hermitian')(args).c });
      const expected = A.times(A.H).scale(0.75).plus(C.scale(2));
      expectClose(p, fromFull(p, a, form.n, form.n), expected.triangle(form.uplo));
    }
  });
});
