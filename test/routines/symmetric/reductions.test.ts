import { describe, test } from 'vitest';
import { type Dense, expectClose, expectUnitary, identity, multiply, randomMatrices } from '../../support/dense.js';
import { precisions, routines } from '../../support/precisions.js';
import { mirror, tridiagonal } from '../../support/spectra.js';
import { fromBand, fromFull, fromPacked, halfBand, toBand, toFull, toPacked } from '../../support/storage.js';

const n = 6;

describe.each(precisions.flatMap((p) => ['U', 'L'].map((uplo) => ({ p, uplo }))))('$p.letter $uplo', ({ p, uplo }) => {
  const random = randomMatrices(p);
  const lapack = routines(p, 'hermitian');

  function expectReduction(a: Dense, q: Dense, { d, e }: { d: number[]; e: number[] }): void {
    expectUnitary(p, q);
    expectClose(p, multiply(q, tridiagonal(d, e), q.H), a);
  }

  /** Expects the routine to multiply by Q from either side, and by its adjoint. */
  function expectProducts(family: string, reflectors: object, q: Dense): void {
    for (const side of 'LR') {
      for (const trans of ['N', p.adjoint]) {
        const c = side === 'L' ? random.general(n, 4) : random.general(4, n);
        const result = lapack[family]({ side, uplo, trans, m: c.rows, n: c.cols, ...reflectors, c: toFull(p, c) });
        expectClose(
          p,
          fromFull(p, result.c, c.rows, c.cols),
          side === 'L' ? q.op(trans).times(c) : c.times(q.op(trans)),
        );
      }
    }
  }

  test('sytrd, orgtr and ormtr', () => {
    const matrix = random.hermitian(n);
    const { a, tau, ...t } = lapack.sytrd({ uplo, n, a: toFull(p, matrix, { uplo }) });
    const q = fromFull(p, lapack.orgtr({ uplo, n, a: a.slice(), tau }).a, n, n);
    expectReduction(matrix, q, t);
    expectProducts('ormtr', { a, tau }, q);
  });

  test('sptrd, opgtr and opmtr', () => {
    const a = random.hermitian(n);
    const { ap, tau, ...t } = lapack.sptrd({ uplo, n, ap: toPacked(p, a, uplo) });
    const q = fromFull(p, lapack.opgtr({ uplo, n, ap, tau }).q, n, n);
    expectReduction(a, q, t);
    expectProducts('opmtr', { ap, tau }, q);
  });

  test('sbtrd forms Q, or multiplies by it', () => {
    const [a, x] = [random.hermitian(n, 3), random.general(n)];
    const reduce = (options: object) =>
      lapack.sbtrd({ uplo, n, kd: 3, ab: toBand(p, a, ...halfBand(uplo, 3)), ...options });
    const formed = reduce({ vect: 'V' });
    const q = fromFull(p, formed.q, n, n);
    expectReduction(a, q, formed);
    expectClose(p, fromFull(p, reduce({ vect: 'U', q: toFull(p, x) }).q, n, n), x.times(q));
  });

  test.each([1, 2, 3])('sygst and spgst, itype %i', (itype) => {
    const [a, factor] = [random.hermitian(n), random.triangular(n, uplo).map((z, i, j) => (i === j ? z.re : z))];
    const l = uplo === 'L' ? factor : factor.H;
    const full = lapack.sygst({ itype, uplo, n, a: toFull(p, a, { uplo }), b: toFull(p, factor, { uplo }) });
    const packed = lapack.spgst({ itype, uplo, n, ap: toPacked(p, a, uplo), bp: toPacked(p, factor, uplo) });
    for (const c of [fromFull(p, full.a, n, n, { uplo }), fromPacked(p, packed.ap, n, uplo)].map(mirror)) {
      if (itype === 1) expectClose(p, multiply(l, c, l.H), a);
      else expectClose(p, c, multiply(l.H, a, l));
    }
  });

  test('pbstf and sbgst', () => {
    const [ka, kb] = [3, 2];
    const [a, b] = [random.hermitian(n, ka), random.positiveDefinite(n, kb)];
    const bb = lapack.pbstf({ uplo, n, kd: kb, ab: toBand(p, b, ...halfBand(uplo, kb)) }).ab;
    const result = lapack.sbgst({ vect: 'V', uplo, n, ka, kb, ab: toBand(p, a, ...halfBand(uplo, ka)), bb });
    const x = fromFull(p, result.x, n, n);
    expectClose(p, multiply(x.H, b, x), identity(n));
    expectClose(p, multiply(x.H, a, x), mirror(fromBand(p, result.ab, n, n, ...halfBand(uplo, ka))));
  });
});
