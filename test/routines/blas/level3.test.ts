import { describe, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { type Dense, expectClose, randomMatrices } from '../../support/dense.js';
import { precisions, routine } from '../../support/precisions.js';
import { fromFull, toFull } from '../../support/storage.js';

const [m, n, k] = [3, 5, 4];
const [lda, ldb, ldc] = [6, 7, 8];

describe.each(cases({ p: precisions, layout: ['col', 'row'] as const }))(
  'BLAS level 3, $p.letter, $layout',
  (given) => {
    const { p, layout } = given;
    const random = randomMatrices(p);
    const [alpha, beta] = [random.scalar(), random.scalar()];
    const symmetries = p.complex ? (['symmetric', 'hermitian'] as const) : (['symmetric'] as const);
    const a = (A: Dense, uplo?: string) => ({ layout, a: toFull(p, A, { layout, uplo, ld: lda }), lda });
    const b = (B: Dense) => ({ b: toFull(p, B, { layout, ld: ldb }), ldb });
    const c = (C: Dense, uplo?: string) => ({ c: toFull(p, C, { layout, uplo, ld: ldc }), ldc });

    test('gemm', () => {
      const [A, B, C] = [random.general(m, k), random.general(k, n), random.general(m, n)];
      for (const { transa, transb } of cases({ transa: 'NTC', transb: 'NTC' })) {
        const operands = { ...a(A.op(transa)), ...b(B.op(transb)), ...c(C) };
        const result = routine(p, 'gemm')({ transa, transb, m, n, k, alpha, beta, ...operands });
        expectClose(p, fromFull(p, result.c, m, n, { layout, ld: ldc }), A.times(B).scale(alpha).plus(C.scale(beta)));
      }
    });

    test.each(symmetries)('symm, %s', (symmetry) => {
      for (const { side, uplo } of cases({ side: 'LR', uplo: 'UL' })) {
        const [A, B, C] = [random[symmetry](side === 'L' ? m : n), random.general(m, n), random.general(m, n)];
        const result = routine(p, 'symm', symmetry)({ side, uplo, m, n, alpha, beta, ...a(A, uplo), ...b(B), ...c(C) });
        const product = side === 'L' ? A.times(B) : B.times(A);
        expectClose(p, fromFull(p, result.c, m, n, { layout, ld: ldc }), product.scale(alpha).plus(C.scale(beta)));
      }
    });

    test.each(symmetries)('syrk, syr2k, %s', (symmetry) => {
      const [mirror, alpha1, beta1] = symmetry === 'hermitian' ? ['C', 0.75, -0.5] : ['T', alpha, beta];
      const [A, B, C] = [random.general(n, k), random.general(n, k), random[symmetry](n)];
      const P = A.times(B.op(mirror)).scale(alpha);
      for (const { uplo, trans } of cases({ uplo: 'UL', trans: p.complex ? ['N', mirror] : 'NTC' })) {
        for (const [family, args, update] of [
          ['syrk', { alpha: alpha1 }, A.times(A.op(mirror)).scale(alpha1)],
          ['syr2k', { alpha, ...b(B.op(trans)) }, P.plus(P.op(mirror))],
        ] as const) {
          const operands = { ...args, beta: beta1, ...a(A.op(trans)), ...c(C, uplo) };
          const result = routine(p, family, symmetry)({ uplo, trans, n, k, ...operands });
          const expected = update.plus(C.scale(beta1)).triangle(uplo);
          expectClose(p, fromFull(p, result.c, n, n, { layout, uplo, ld: ldc }), expected);
        }
      }
    });

    test('trmm, trsm', () => {
      for (const options of cases({ side: 'LR', uplo: 'UL', transa: 'NTC', diag: 'NU' })) {
        const { side, uplo, transa, diag } = options;
        const [A, B] = [random.triangular(side === 'L' ? m : n, uplo), random.general(m, n)];
        const op = A.triangle(uplo, diag).op(transa);
        const apply = (X: Dense) => (side === 'L' ? op.times(X) : X.times(op));
        const run = (family: string) => {
          const result = routine(p, family)({ ...options, m, n, alpha, ...a(A, uplo), ...b(B) });
          return fromFull(p, result.b, m, n, { layout, ld: ldb });
        };
        expectClose(p, run('trmm'), apply(B).scale(alpha));
        expectClose(p, apply(run('trsm')), B.scale(alpha));
      }
    });
  },
);
