import { dla_gbamv, dla_geamv } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { column, diag, fromRows, randomMatrices } from '../../support/dense.js';
import { precisions, realOf, routines } from '../../support/precisions.js';
import { toBand, toFull, toVector } from '../../support/storage.js';
import { familiesOf, wrongProducts } from './products.js';

describe.each(precisions)('$letter', (p) => {
  const { la_geamv, la_gbamv, la_syamv, la_lin_berr, la_wwaddw, lascl2, larscl2 } = routines(p);
  const least = p.single ? 2 ** -126 : 2 ** -1022;
  const real = realOf(p);

  test.each(familiesOf(p))('la_%samv meets its definition', (family) => {
    expect(wrongProducts(p, family)).toEqual([]);
  });

  test('a product that underflows is guarded, and one whose terms are all zero is not', () => {
    const a = fromRows([
      [least, 0, 0],
      [0, 0, 5],
      [0, 5, 0],
    ]);
    const vectors = () => ({ alpha: 1, x: toVector(p, [least, 0, 0]), beta: 2, y: toVector(real, [0, 0, -least]) });
    const expected = toVector(real, [4 * least, 0, 6 * least]);
    expect(la_geamv({ trans: 'N', m: 3, n: 3, a: toFull(p, a), ...vectors() }).y).toEqual(expected);
    expect(la_gbamv({ trans: 'T', m: 3, n: 3, kl: 1, ku: 2, ab: toBand(p, a, 1, 2), ...vectors() }).y).toEqual(
      expected,
    );
    expect(la_syamv({ uplo: 'L', n: 3, a: toFull(p, a, { uplo: 'L' }), ...vectors() }).y).toEqual(expected);
  });

  test('the guard counts the columns of A, and has the sign of the sum', () => {
    const args = { m: 1, n: 2, a: toVector(p, [least, 0]), x: toVector(p, [1, 1]), beta: 0 };
    expect([...la_geamv({ trans: 'T', alpha: -1, ...args }).y]).toEqual([-4 * least, 0]);
  });

  test('y is left as it is if A is empty, or if α is 0 and β is 1', () => {
    const args = { trans: 'N', m: 1, a: toVector(p, [Number.NaN]), x: toVector(p, [1]) };
    expect(la_geamv({ ...args, n: 0, alpha: 1, beta: 2, y: toVector(real, [-3]) }).y[0]).toBe(-3);
    expect(la_geamv({ ...args, n: 1, alpha: 0, beta: 1, y: toVector(real, [-3]) }).y[0]).toBe(-3);
    expect(la_geamv({ ...args, n: 1, alpha: 0, beta: 2, y: toVector(real, [-3]) }).y[0]).toBe(6);
    expect(la_geamv({ ...args, n: 1, alpha: 1, beta: 0 }).y[0]).toBeNaN();
  });

  test('la_lin_berr skips rows of size zero, guards the others and passes NaN on', () => {
    const res = fromRows([
      [p.complex ? { re: 1, im: -2 } : -3, 0, Number.NaN],
      [1, 0, 1],
      [9, 0, 1],
    ]);
    const ayb = fromRows([
      [4, 2, 1],
      [2, 1, 1],
      [0, 0, 1],
    ]);
    for (const layout of ['col', 'row'] as const) {
      const args = { n: 3, nrhs: 3, res: toFull(p, res, { layout }), ayb: toFull(real, ayb, { layout }), layout };
      expect([...la_lin_berr(args).berr]).toEqual([0.75, 4 * least, Number.NaN]);
      expect(la_lin_berr({ ...args, nz: 7 }).berr[1]).toBe(8 * least);
    }
  });

  test('la_wwaddw keeps what the sum rounds off, whichever term is larger', () => {
    const small = p.eps / 4;
    const vector = (values: number[]) => toVector(p, column(values).scale(p.complex ? { re: 1, im: -2 } : 1));
    const { x, y } = la_wwaddw({ n: 2, x: vector([1, small]), y: vector([small, 0]), w: vector([small, 1]) });
    expect([x, y]).toEqual([vector([1, 1]), vector([2 * small, small])]);
  });

  test('lascl2 and larscl2 scale the rows', () => {
    const d = [2, -0.25, 8];
    const x = randomMatrices(p).general(3, 2);
    for (const layout of ['col', 'row'] as const) {
      const args = { m: 3, n: 2, d: toVector(real, d), x: toFull(p, x, { layout, ld: 5 }), ldx: 5, layout };
      expect(lascl2(args).x).toEqual(toFull(p, diag(d).times(x), { layout, ld: 5 }));
      expect(larscl2(args).x).toEqual(toFull(p, x, { layout, ld: 5 }));
    }
  });
});

test('a product that is long enough to be cut into strips', () => {
  const [m, n] = [5000, 4990];
  const ab = Float64Array.from({ length: 4 * n }, (_, k) => -(10 ** (k % 4)));
  const x = new Float64Array(m).fill(1);
  const { y } = dla_gbamv({ trans: 'N', m, n, kl: 2, ku: 1, alpha: 1, ab, x, beta: 0 });
  expect(y.subarray(2, n - 1).every((value) => value === 1111)).toBe(true);
  expect([y[0], y[1], ...y.subarray(n - 1, n + 3)]).toEqual([11, 111, 1110, 1100, 1000, 0]);
});

test('bad options and increments are refused by name', () => {
  const args = { trans: 'N', m: 1, n: 1, alpha: 1, a: Float64Array.of(1), x: Float64Array.of(1), beta: 0 } as const;
  for (const [argument, value] of Object.entries({ trans: 114, incx: 0, incy: 0 })) {
    expect(() => dla_geamv({ ...args, [argument]: value })).toThrow(expect.objectContaining({ argument }));
  }
});
