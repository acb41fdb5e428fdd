import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { expectClose, randomMatrices } from '../../support/dense.js';
import { precisions, routine, routines } from '../../support/precisions.js';
import { fromVector, toBand, toFull, toVector } from '../../support/storage.js';

describe.each(precisions)('norms, $letter', (p) => {
  const random = randomMatrices(p);
  const [m, n] = [4, 6];

  test.each(Object.entries({ M: 'M', 1: '1', O: '1', I: 'I', F: 'F', E: 'F' }))('norm %s', (norm, which) => {
    const { lange, langb, lantr } = routines(p);
    const [A, B] = [random.general(m, n), random.banded(n, n, 1, 2)];
    expectClose(p, langb({ norm, n, kl: 1, ku: 2, ab: toBand(p, B, 1, 2) }), B.norm(which));
    for (const { uplo, diag, layout } of cases({ uplo: 'UL', diag: 'NU', layout: ['col', 'row'] as const })) {
      expectClose(p, lange({ layout, norm, m, n, a: toFull(p, A, { layout }) }), A.norm(which));
      const a = toFull(p, A, { layout, uplo });
      expectClose(p, lantr({ layout, norm, uplo, diag, m, n, a }), A.triangle(uplo, diag).norm(which));
    }
    for (const { uplo, symmetry } of cases({ uplo: 'UL', symmetry: ['symmetric', 'hermitian'] as const })) {
      const S = random[symmetry](n);
      expectClose(p, routine(p, 'lansy', symmetry)({ norm, uplo, n, a: toFull(p, S, { uplo }) }), S.norm(which));
    }
  });

  test('lacn2 finds a dominant column', () => {
    const { lacn2 } = routines(p);
    const A = random.general(n).map((z, _, j) => (j === 3 ? { re: 9 + z.re, im: z.im } : z));
    let state = lacn2({ n, kase: 0 });
    while (state.kase !== 0) {
      const x = toVector(p, (state.kase === 1 ? A : A.H).times(fromVector(p, state.x)));
      state = lacn2({ n, ...state, x });
    }
    expectClose(p, state.est, A.norm('1'));
    expectClose(p, fromVector(p, state.v), A.column(3));
    for (const isave of [Int32Array.of(0, 1, 1), Int32Array.of(4, n + 1, 2)]) {
      expect(() => lacn2({ n, ...state, kase: 2, isave })).toThrow(expect.objectContaining({ argument: 'isave' }));
    }
  });

  test('lassq', () => {
    const X = random.vector(n);
    const { scale, sumsq } = routines(p).lassq({ n, x: toVector(p, X, 2), incx: 2, scale: 2, sumsq: 3 });
    expectClose(p, scale ** 2 * sumsq, 12 + X.norm() ** 2);
  });
});
