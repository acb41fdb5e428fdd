// Faults that some backends have, and that must not reach the caller on any.
import { BandMatrix, norm } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { onMkl } from '../support/backend.js';
import { cases } from '../support/cases.js';
import { column, complex, conj, diag, expectClose, fromRows, identity, randomMatrices } from '../support/dense.js';
import { named, precisions, realOf, routines } from '../support/precisions.js';
import { fromFull, fromVector, toBand, toFull, toPacked, toVector } from '../support/storage.js';

describe.each(precisions)('$letter', (p) => {
  const random = randomMatrices(p);
  const R = routines(p);
  const nrm2 = named(`${p.complex ? realOf(p).letter : ''}${p.letter}nrm2`);
  /** The exponent of the least normal number. */
  const least = p.single ? -126 : -1022;
  /** From there to near overflow, closely enough to meet every threshold between. */
  const exponents = Array.from({ length: -2 * least - 4 }, (_, k) => least + k).filter(
    (e) => p.single || e % 29 === 0 || Math.abs(e - 485) < 4 || Math.abs(e + 511) < 4 || Math.abs(e) > 1015,
  );
  const z = (re, im) => (p.complex ? { re, im } : re);
  const times = (x, factor) => ({ re: complex(x).re * factor, im: complex(x).im * factor });

  test('norms hold across the range', () => {
    const A = fromRows([
      [z(1.5, 1), 1, z(1, -1)],
      [1, z(-1.5, 0), 1],
      [z(1, -1), 1, 1.25],
    ]);
    for (const e of exponents) {
      const scaled = A.scale(2 ** e);
      const [a, n] = [toFull(p, scaled), 3];
      const norms = [
        R.lange({ norm: 'F', m: n, n, a }),
        R.lansy({ norm: 'F', uplo: 'L', n, a }),
        R.langb({ norm: 'F', n, kl: 2, ku: 2, ab: toBand(p, scaled, 2, 2) }),
        nrm2({ n: n * n, x: a }),
      ];
      for (const found of norms) expectClose(p, found * 2 ** -e, A.norm());
    }
  });

  test('norms pass Inf and NaN on', () => {
    const withFirst = (first) => toVector(p, [first, 1, Infinity, 2]);
    const both = (x) => [nrm2({ n: 4, x }), R.lange({ norm: 'F', m: 2, n: 2, a: x })];
    expect(both(withFirst(Infinity))).toEqual([Infinity, onMkl() ? NaN : Infinity]);
    expect(both(withFirst(NaN))).toEqual([NaN, NaN]);
  });

  test.each([-1, -3])('nrm2 and lassq take the increment %i', (incx) => {
    for (const n of [0, 1, 7, 12_000]) {
      const x = toVector(p, new Array(n).fill(z(2, 0)), incx);
      expectClose(p, nrm2({ n, x, incx }), 2 * Math.sqrt(n));
      const { scale, sumsq } = R.lassq({ n, x, incx, scale: 2, sumsq: 3 });
      expectClose(p, scale ** 2 * sumsq, 12 + 4 * n);
    }
  });

  test('the norm of a band is that of its entries, whatever its corners hold', () => {
    for (const { rows, cols, kl, ku } of cases({ rows: [0, 1, 5], cols: [1, 4, 9], kl: [0, 2, 6], ku: [0, 1, 6] })) {
      const A = random.banded(rows, cols, kl, ku);
      const e = p.single ? 51 : 485;
      const data = new p.Array((kl + ku + 1) * cols * (p.complex ? 2 : 1)).fill(NaN);
      const band = BandMatrix.wrap(data, { rows, cols, kl, ku }, { dtype: p.dtype });
      for (let j = 0; j < cols; j++) {
        for (let i = Math.max(0, j - ku); i < Math.min(rows, j + kl + 1); i++) {
          const { re, im } = times(A.get(i, j), 2 ** e);
          band.set(i, j, z(re, im));
        }
      }
      const before = data.slice();
      expectClose(p, norm(band) * 2 ** -e, A.norm());
      expect(data).toEqual(before);
    }
  });

  test('rotg rotates across the range', () => {
    for (const e of exponents) {
      for (const [f, g] of [
        [z(3, 1), z(-4, 2)],
        [z(-4, 0), z(3, 0)],
        [z(0, 0), z(-2, 1)],
        [z(-2, 1), z(0, 0)],
      ]) {
        const [a, b] = [f, g].map((x) => times(x, 2 ** e)).map(({ re, im }) => z(re, im));
        const { a: r, c, s } = R.rotg({ a, b });
        const G = fromRows([
          [c, s],
          [times(conj(s), -1), c],
        ]);
        expectClose(p, G.H.times(G), identity(2));
        expectClose(p, G.times(column([f, g])), column([times(r, 2 ** -e), 0]));
      }
    }
  });

  test('scal keeps NaN and Inf from vanishing', () => {
    const scals = p.complex ? [R.scal, named(`${p.letter}${realOf(p).letter}scal`)] : [R.scal];
    for (const { scal, n, incx } of cases({ scal: scals, n: [3, 50], incx: [1, 2] })) {
      const values = Array.from({ length: n }, (_, i) => [NaN, Infinity, 5][i % 3]);
      const y = fromVector(p, scal({ n, alpha: 0, x: toVector(p, values, incx), incx }).x, n, incx);
      expect(values.map((_, i) => Math.abs(y.get(i).re))).toEqual(values.map((x) => x * 0));
    }
  });

  test('geqrfp reflects a tiny column that is nearly reduced', () => {
    for (const { e, gap } of cases({ e: [10, 34, 63, 80, -least], gap: [1, 12, 22, 30, 51, 60] })) {
      const A = fromRows([
        [1, z(1, 2)],
        [z(1.1 * 2 ** -gap, 0), 3],
        [0, z(-1, 1)],
      ]);
      const { a, tau } = R.geqrfp({ m: 3, n: 2, a: toFull(p, A.times(diag([2 ** (least + e), 1]))) });
      const U = fromFull(p, a, 3, 2).block(0, 0, 2, 2).triangle('U');
      const Q = fromFull(p, R.orgqr({ m: 3, n: 2, k: 2, a, tau }).a, 3, 2);
      expectClose(p, Q.H.times(Q), identity(2));
      expectClose(p, Q.times(U.times(diag([2 ** -(least + e), 1]))), A);
      expect(U.diagonal().every(({ re, im }) => re > 0 && im === 0)).toBe(true);
    }
  });

  // Every multiplier is ½ and every entry a small integer, so nothing is rounded even where it is subnormal.
  test.each([2, 7, 70])('LU of order %i divides by a subnormal pivot', (n) => {
    const tiny = 2 ** (least - 8);
    const L = identity(n).map((one, i, j) => (i > j ? 0.5 : one));
    const U = identity(n).map((_, i, j) => (i === j ? 4 : i < j ? z(((i + j) % 3) - 1, j % 2) : 0));
    const k = Math.floor(0.4 * n);
    const shrink = (M) => M.map((x, _, j) => (j === k ? times(x, tiny) : x));
    const full = shrink(L.times(U));
    const reversed = full.map((_, i, j) => full.get(n - 1 - i, j));
    const factors = shrink(U).plus(L.minus(identity(n)));
    for (const factor of [R.getrf, R.getf2]) {
      const { a, info } = factor({ m: n, n, a: toFull(p, reversed) });
      expect(info).toBe(0);
      expect(a.map((x) => x + 0)).toEqual(toFull(p, factors).map((x) => x + 0));
    }
    const X = identity(n)
      .block(0, k, n, 1)
      .times(fromRows([[1, z(2, 1)]]));
    const b = toFull(p, reversed.times(X));
    expectClose(p, fromFull(p, R.gesv({ n, nrhs: 2, a: toFull(p, reversed), b }).b, n, 2), X);
  });

  test.each(['N', 'T', 'C'])('getrs with trans %s divides by a subnormal pivot', (trans) => {
    const tiny = 2 ** (least - 8);
    const A = fromRows([
      [1, z(2, 1), 0],
      [4, 0, z(4, -4)],
      [2, 1, 6],
    ]);
    const L = fromRows([
      [1, 0, 0],
      [0.25, 1, 0],
      [0.5, z(0.5, 0.5), 1],
    ]);
    const U = A.triangle('U').map((x, i, j) => (i === j ? z(2, 0) : x));
    const LU = L.times(U);
    const original = LU.map((_, i, j) => LU.get([2, 0, 1][i], j));
    const [a, ipiv] = [toFull(p, U.scale(tiny).plus(L.minus(identity(3)))), Int32Array.of(2, 3, 3)];
    const X = A.block(0, 0, 3, 2);
    const b = toFull(p, original.op(trans).times(X).scale(tiny));
    expectClose(p, fromFull(p, R.getrs({ trans, n: 3, nrhs: 2, a, ipiv, b }).b, 3, 2), X);
  });

  test.runIf(p.complex).each(['U', 'L'])('a symmetric system with real entries is solved from triangle %s', (uplo) => {
    const n = 6;
    const A = random.symmetric(n).map(({ re }, i, j) => re + (i === j ? 4 : 0));
    const X = random.vector(n);
    const b = () => toVector(p, A.times(X));
    expectClose(p, fromVector(p, R.sysv({ uplo, n, a: toFull(p, A), b: b() }).b), X);
    expectClose(p, fromVector(p, R.spsv({ uplo, n, ap: toPacked(p, A, uplo), b: b() }).b), X);
  });

  test('amax of geequb and gbequb is a power of 2 that is nearer to 1', () => {
    for (const [entry, amax] of [
      [z(6, 5), p.complex ? 8 : 4],
      [0.2, 0.25],
    ]) {
      const a = toVector(p, [entry]);
      expect(R.geequb({ m: 1, n: 1, a }).amax).toBe(amax);
      expect(R.gbequb({ m: 1, n: 1, kl: 0, ku: 0, ab: a }).amax).toBe(amax);
    }
  });
});
