import { dgemv, dspr2 } from 'lapack-native/blas';
import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { type Dense, expectClose, randomMatrices } from '../../support/dense.js';
import { precisions, routine } from '../../support/precisions.js';
import {
  fromFull,
  fromPacked,
  fromVector,
  halfBand,
  toBand,
  toFull,
  toPacked,
  toVector,
} from '../../support/storage.js';

const [m, n, k, lda] = [4, 6, 2, 9];
const other = (uplo: string): string => (uplo === 'U' ? 'L' : 'U');

describe.each(cases({ p: precisions, layout: ['col', 'row'] as const }))(
  'BLAS level 2, $p.letter, $layout',
  (given) => {
    const { p, layout } = given;
    const random = randomMatrices(p);
    const [alpha, beta] = [random.scalar(), random.scalar()];
    const call = (family: string, args: object) => routine(p, family, 'hermitian')({ layout, ...args });
    const x = (X: Dense) => ({ x: toVector(p, X, -2), incx: -2 });
    const y = (Y: Dense) => ({ y: toVector(p, Y, 3), incy: 3 });

    // Row-major storage of A is column-major storage of its transpose.
    const band = (A: Dense, kl: number, ku: number) =>
      layout === 'col' ? toBand(p, A, kl, ku, lda) : toBand(p, A.T, ku, kl, lda);
    const triangles = {
      full: (A: Dense, uplo: string) => ({ a: toFull(p, A, { layout, uplo, ld: lda }), lda }),
      band: (A: Dense, uplo: string) => ({ a: band(A, ...halfBand(uplo, k)), lda, k }),
      packed: (A: Dense, uplo: string) => ({
        ap: layout === 'col' ? toPacked(p, A, uplo) : toPacked(p, A.T, other(uplo)),
      }),
    };

    function expectProduct(family: string, A: Dense, args: object): void {
      const [X, Y] = [random.vector(A.cols), random.vector(A.rows)];
      const result = call(family, { alpha, beta, ...x(X), ...y(Y), ...args });
      expectClose(p, fromVector(p, result.y, A.rows, 3), A.times(X).scale(alpha).plus(Y.scale(beta)));
    }

    test('gemv, gbmv', () => {
      const A = random.banded(m, n, 1, 2);
      for (const transa of 'NTC') {
        expectProduct('gemv', A.op(transa), { transa, m, n, a: toFull(p, A, { layout, ld: lda }), lda });
        expectProduct('gbmv', A.op(transa), { transa, m, n, kl: 1, ku: 2, a: band(A, 1, 2), lda });
      }
    });

    test('an empty matrix leaves y as it is', () => {
      const Y = random.vector(n);
      const args = { transa: 'C', m: 0, n, alpha, beta, a: new p.Array(0), x: new p.Array(0) };
      expect(call('gemv', { ...args, ...y(Y) }).y).toEqual(y(Y).y);
      expect(call('gbmv', { ...args, ...y(Y), kl: 0, ku: 0, a: y(Y).y }).y).toEqual(y(Y).y);
    });

    test('y is optional, and its contents ignored, when beta is 0', () => {
      const [A, X] = [random.general(m, n), random.vector(n)];
      const args = { transa: 'N', m, n, alpha: 1, a: toFull(p, A, { layout }), ...x(X) };
      for (const y of [undefined, toVector(p, random.vector(m)).fill(Number.NaN)]) {
        expectClose(p, fromVector(p, call('gemv', { ...args, beta: 0, y }).y), A.times(X));
      }
      expect(() => call('gemv', { ...args, beta })).toThrow(expect.objectContaining({ argument: 'y' }));
    });

    test.each([
      ['symv', 'trmv', 'trsv', triangles.full],
      ['sbmv', 'tbmv', 'tbsv', triangles.band],
      ['spmv', 'tpmv', 'tpsv', triangles.packed],
    ])('%s, %s, %s', (symv, trmv, trsv, store) => {
      const H = random.hermitian(n, k);
      for (const uplo of 'UL') expectProduct(symv, H, { uplo, n, ...store(H, uplo) });

      for (const options of cases({ uplo: 'UL', transa: 'NTC', diag: 'NU' })) {
        const [A, X] = [random.triangular(n, options.uplo, k), random.vector(n)];
        const op = A.triangle(options.uplo, options.diag).op(options.transa);
        const run = (family: string) =>
          fromVector(p, call(family, { ...options, n, ...store(A, options.uplo), ...x(X) }).x, n, -2);
        expectClose(p, run(trmv), op.times(X));
        expectClose(p, op.times(run(trsv)), X);
      }
    });

    test.each(p.complex ? ['geru', 'gerc'] : ['ger'])('%s', (family) => {
      const [A, X, Y] = [random.general(m, n), random.vector(m), random.vector(n)];
      const { a } = call(family, { m, n, alpha, ...x(X), ...y(Y), a: toFull(p, A, { layout, ld: lda }), lda });
      const outer = X.times(family === 'gerc' ? Y.H : Y.T);
      expectClose(p, fromFull(p, a, m, n, { layout, ld: lda }), A.plus(outer.scale(alpha)));
    });

    test.each(['U', 'L'])('syr, spr, syr2, spr2: %s', (uplo) => {
      const [A, X, Y] = [random.hermitian(n), random.vector(n), random.vector(n)];
      const outer = X.times(Y.H).scale(alpha);
      for (const [rank, args, update] of [
        ['', { alpha: 0.75 }, X.times(X.H).scale(0.75)],
        ['2', { alpha, ...y(Y) }, outer.plus(outer.H)],
      ] as const) {
        const { a } = call(`syr${rank}`, { uplo, n, ...x(X), ...args, ...triangles.full(A, uplo) });
        const { ap } = call(`spr${rank}`, { uplo, n, ...x(X), ...args, ...triangles.packed(A, uplo) });
        const expected = A.plus(update).triangle(uplo);
        expectClose(p, fromFull(p, a, n, n, { layout, uplo, ld: lda }), expected);
        expectClose(p, layout === 'col' ? fromPacked(p, ap, n, uplo) : fromPacked(p, ap, n, other(uplo)).T, expected);
      }
    });
  },
);

describe('an argument with two names', () => {
  const product = { m: 2, n: 2, alpha: 1, a: Float64Array.of(1, 2, 3, 4), x: Float64Array.of(1, 0), beta: 0 };

  test('takes either', async () => {
    expect([...dgemv({ ...product, trans: 'T' }).y]).toEqual([1, 3]);
    expect([...dgemv({ ...product, transa: 'T' }).y]).toEqual([1, 3]);
    expect([...(await dgemv.async({ ...product, trans: 'N', transa: undefined })).y]).toEqual([1, 2]);
    const a = Float64Array.of(1);
    const result = dspr2({ uplo: 'U', n: 1, alpha: 1, x: Float64Array.of(2), y: Float64Array.of(3), a });
    expect([result.a === a, result.ap === a, a[0]]).toEqual([true, true, 13]);
  });

  test('refuses both, and blames the one that was given', () => {
    const blaming = (argument: string) => expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT', argument });
    // @ts-expect-error
    expect(() => dgemv({ ...product, trans: 'T', transa: 'T' })).toThrow(/trans is another name for transa/);
    // @ts-expect-error
    expect(() => dgemv({ ...product, trans: 'X' })).toThrow(blaming('trans'));
    // @ts-expect-error
    expect(() => dgemv(product)).toThrow(blaming('transa'));
  });
});
