import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { conj, type Dense, expectClose, randomMatrices } from '../../support/dense.js';
import * as precision from '../../support/precisions.js';
import { fromFull, fromVector, toBand, toFull, toVector } from '../../support/storage.js';

const { C, D, S, Z, complexPrecisions, named, precisions, realOf, realPrecisions, routines } = precision;
const [m, n] = [4, 6];
const layouts = ['col', 'row'] as const;
const blaming = (argument: string) => expect.objectContaining({ argument });

describe.each(precisions)('copying, scaling and permuting, $letter', (p) => {
  const random = randomMatrices(p);
  const A = random.general(m, n);

  test('lacpy, lacp2 and laset leave the other triangle alone', () => {
    const [Old, Real, alpha, beta] = [random.general(m, n), A.map((z) => z.re), random.scalar(), random.scalar()];
    for (const { uplo, layout } of cases({ uplo: 'ULA', layout: layouts })) {
      const inPart = (i: number, j: number) => (uplo === 'U' ? i <= j : uplo === 'A' || i >= j);
      const over = (New: Dense) =>
        toFull(
          p,
          New.map((z, i, j) => (inPart(i, j) ? z : Old.get(i, j))),
          { layout },
        );
      const [args, old] = [{ layout, uplo, m, n }, () => toFull(p, Old, { layout })];
      expect(routines(p).lacpy({ ...args, a: toFull(p, A, { layout }), b: old() }).b).toEqual(over(A));
      expect(routines(p).laset({ ...args, alpha, beta, a: old() }).a).toEqual(
        over(A.map((_, i, j) => (i === j ? beta : alpha))),
      );
      if (!p.complex) continue;
      expect(routines(p).lacp2({ ...args, a: toFull(realOf(p), Real, { layout }), b: old() }).b).toEqual(over(Real));
    }
  });

  test.each([
    ['G', n, n],
    ['L', n, 0],
    ['U', 0, n],
    ['H', 1, n],
  ])('lascl, type %s', (type, kl, ku) => {
    const { a } = routines(p).lascl({ type, cfrom: 2, cto: 8, m, n, a: toFull(p, A) });
    expectClose(p, fromFull(p, a, m, n), A.plus(A.band(kl, ku).scale(3)), 0);
  });

  test.each([
    ['B', { m: n, kl: 2, ku: 2 }, 2, 0],
    ['Q', { m: n, kl: 2, ku: 2 }, 0, 2],
    ['Z', { m, kl: 1, ku: 2 }, 1, 3],
  ])('lascl, type %s', (type, sizes, below, above) => {
    const B = random.banded(sizes.m, n, sizes.kl, sizes.ku);
    const { a } = routines(p).lascl({ type, ...sizes, n, cfrom: 2, cto: 8, a: toBand(p, B, below, above) });
    expect(a).toEqual(toBand(p, B, below, above).map((x) => 4 * x));
  });

  test('lascl refuses a divisor that is 0 in its precision', () => {
    for (const cfrom of [0, Number.NaN, p.single ? 1e-60 : -0]) {
      expect(() => routines(p).lascl({ type: 'G', cfrom, cto: 1, m, n, a: toFull(p, A) })).toThrow(blaming('cfrom'));
    }
  });

  test('laswp', () => {
    const B = random.general(7, 3);
    for (const { incx, layout } of cases({ incx: [1, 2, -1, -2], layout: layouts })) {
      // Rows 2, 3 and 4 are exchanged with rows 5, 2 and 6. The other entries of ipiv are not read.
      const ipiv = Math.abs(incx) === 1 ? Int32Array.of(-9, 5, 2, 6) : Int32Array.of(-9, 5, 99, 2, 0, 6);
      const rows = incx > 0 ? [1, 3, 5, 6, 2, 4, 7] : [1, 5, 2, 6, 3, 4, 7];
      const { a } = routines(p).laswp({ layout, n: 3, a: toFull(p, B, { layout }), k1: 2, k2: 4, ipiv, incx });
      expect(fromFull(p, a, 7, 3, { layout })).toEqual(B.map((_, i, j) => B.get(rows[i] - 1, j)));
    }
    const args = { n: 3, a: toFull(p, B), lda: 7, k1: 1, k2: 1 };
    expect(() => routines(p).laswp({ ...args, ipiv: Int32Array.of(0) })).toThrow(blaming('ipiv'));
    expect(() => routines(p).laswp({ ...args, ipiv: Int32Array.of(8) })).toThrow(blaming('lda'));
  });

  test('lapmr, lapmt', () => {
    const k = Int32Array.of(3, 1, 4, 2);
    const Moved = A.map((_, i, j) => A.get(k[i] - 1, j));
    for (const [forwrd, From, To] of [
      [true, A, Moved],
      [false, Moved, A],
    ] as const) {
      expect(routines(p).lapmr({ forwrd, m, n, x: toFull(p, From), k }).x).toEqual(toFull(p, To));
      expect(routines(p).lapmt({ forwrd, m: n, n: m, x: toFull(p, From.T), k }).x).toEqual(toFull(p, To.T));
    }
    const repeated = Int32Array.of(2, 3, 2, 4);
    expect(() => routines(p).lapmr({ forwrd: false, m, n, x: toFull(p, A), k: repeated })).toThrow(blaming('k'));
  });
});

describe.each(complexPrecisions)('complex helpers, $letter', (p) => {
  const random = randomMatrices(p);
  const [A, X] = [random.general(m, n), random.vector(n)];

  test('lacgv', () => {
    expect(fromVector(p, routines(p).lacgv({ n, x: toVector(p, X, -2), incx: -2 }).x, n, -2)).toEqual(X.map(conj));
  });

  test('lacrm, larcm', () => {
    const { lacrm, larcm } = routines(p);
    const [Left, Right] = [m, n].map((order) => randomMatrices(realOf(p)).general(order));
    expectClose(p, fromFull(p, lacrm({ m, n, a: toFull(p, A), b: toFull(realOf(p), Right) }).c, m, n), A.times(Right));
    expectClose(p, fromFull(p, larcm({ m, n, a: toFull(realOf(p), Left), b: toFull(p, A) }).c, m, n), Left.times(A));
  });

  test.each(['U', 'L'])('syr, %s', (uplo) => {
    const [B, alpha] = [random.symmetric(n), random.scalar()];
    const { a } = routines(p).syr({ uplo, n, alpha, x: toVector(p, X, -2), incx: -2, a: toFull(p, B, { uplo }) });
    expectClose(p, fromFull(p, a, n, n, { uplo }), B.plus(X.times(X.T).scale(alpha)).triangle(uplo));
  });
});

test.each([
  ['dlag2s', 'slag2d', D, S],
  ['zlag2c', 'clag2z', Z, C],
])('%s, %s', (narrow, widen, double, single) => {
  const A = randomMatrices(double).general(m, n);
  const { sa, info } = named(narrow)({ m, n, a: toFull(double, A, { ld: 5 }), lda: 5 });
  expect([sa, info]).toEqual([toFull(single, A), 0]);
  expect(named(widen)({ m, n, sa }).a).toEqual(Float64Array.from(sa));
  expect(named(narrow)({ m, n, a: toFull(double, A.scale(1e40)) }).info).toBe(1);
});

describe.each(realPrecisions)('scalar functions and sorting, $letter', (p) => {
  test('lasrt', () => {
    const d = toVector(p, randomMatrices(p).vector(50));
    expect(routines(p).lasrt({ id: 'I', n: 50, d: d.slice() }).d).toEqual(d.toSorted());
    expect(routines(p).lasrt({ id: 'D', n: 50, d: d.slice() }).d).toEqual(d.toSorted().reverse());
  });

  test('lamch', () => {
    const [digits, least, most] = p.single ? [24, -125, 128] : [53, -1021, 1024];
    const [tiny, huge] = [2 ** (least - 1), (2 - 2 * p.eps) * 2 ** (most - 1)];
    const constants = Array.from('EPSUOBNMLR', (cmach) => routines(p).lamch({ cmach }));
    expect(constants).toEqual([p.eps, 2 * p.eps, tiny, tiny, huge, 2, digits, least, most, 1]);
  });

  test('lapy2, lapy3', () => {
    const big = p.single ? 2 ** 100 : 2 ** 1000;
    expectClose(p, routines(p).lapy2({ x: 3 * big, y: -4 * big }), 5 * big);
    expectClose(p, routines(p).lapy3({ x: 2 * big, y: -3 * big, z: 6 * big }), 7 * big);
  });

  test('lartgp, lartgs', () => {
    const near = (x: number) => expect.closeTo(x, p.single ? 6 : 14);
    expect(routines(p).lartgp({ f: -3, g: 4 })).toEqual({ cs: near(-0.6), sn: near(0.8), r: near(5) });
    expect(routines(p).lartgs({ x: 2, y: 2, sigma: 1 })).toEqual({ cs: near(0.6), sn: near(0.8) });
    expect(routines(p).lartgs({ x: 3, y: 2, sigma: 1 })).toEqual({ cs: near(0.8), sn: near(0.6) });
  });
});
