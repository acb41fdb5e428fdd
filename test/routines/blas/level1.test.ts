import { daxpy, drotm, drotmg, srotmg } from 'lapack-native/blas';
import { describe, expect, test } from 'vitest';
import { abs, blocks, column, conj, expectClose, fromRows, randomMatrices } from '../../support/dense.js';
import { D, named, precisions, realOf, realPrecisions, routine, routines, S } from '../../support/precisions.js';
import { fromVector, toVector } from '../../support/storage.js';

const n = 7;

describe.each(precisions)('BLAS level 1, $letter', (p) => {
  const random = randomMatrices(p);
  const [X, Y, alpha] = [random.vector(n), random.vector(n), random.scalar()];
  const one = () => ({ n, x: toVector(p, X, 2), incx: 2 });
  const two = () => ({ ...one(), y: toVector(p, Y, -3), incy: -3 });
  const x = (result: { x: Float64Array }) => fromVector(p, result.x, n, 2);
  const y = (result: { y: Float64Array }) => fromVector(p, result.y, n, -3);
  const real = realOf(p).letter;

  test('copy, swap, axpy', () => {
    const { copy, swap, axpy } = routines(p);
    expect(y(copy({ ...one(), incy: -3 }))).toEqual(X);
    const swapped = swap(two());
    expect([x(swapped), y(swapped)]).toEqual([Y, X]);
    expectClose(p, y(axpy({ ...two(), alpha })), X.scale(alpha).plus(Y));
  });

  test('an increment of 0 repeats an element that is only read', () => {
    expect(fromVector(p, routine(p, 'copy')({ ...one(), incx: 0 }).y)).toEqual(X.map(() => X.get(0)));
  });

  test('scal', () => {
    expectClose(p, x(routine(p, 'scal')({ ...one(), alpha })), X.scale(alpha));
    if (p.complex) expectClose(p, x(routine(p, `${real}scal`)({ ...one(), alpha: 3 })), X.scale(3));
  });

  test('dot', () => {
    expectClose(p, routine(p, p.complex ? 'dotu' : 'dot')(two()), X.T.times(Y), 1);
    if (p.complex) expectClose(p, routine(p, 'dotc')(two()), X.H.times(Y), 1);
  });

  test('nrm2, asum, iamax', () => {
    const prefix = p.complex ? real + p.letter : real;
    const sizes = X.entries.map((z) => Math.abs(z.re) + Math.abs(z.im));
    expectClose(p, named(`${prefix}nrm2`)(one()), X.norm());
    expectClose(p, named(`${prefix}asum`)(one()), column(sizes).norm('1'));
    expect(named(`i${p.letter}amax`)(one())).toBe(sizes.indexOf(Math.max(...sizes)) + 1);
    expect(named(`i${p.letter}amax`)({ n: 0, x: new p.Array(0) })).toBe(0);
  });

  test('rotg', () => {
    const [a, b] = [random.scalar(), random.scalar()];
    const { a: r, c, s } = routine(p, 'rotg')({ a, b });
    const [top, bottom] = [fromRows([[c, s]]), fromRows([[conj(s), -c]])];
    expectClose(p, blocks([[top], [bottom]]).times(column([a, b])), column([r, 0]));
    expectClose(p, abs(r), column([a, b]).norm());
  });

  test('rot', () => {
    const rotated = routine(p, p.complex ? `${real}rot` : 'rot')({ ...two(), c: 0.6, s: 0.8 });
    expectClose(p, x(rotated), X.scale(0.6).plus(Y.scale(0.8)));
    expectClose(p, y(rotated), Y.scale(0.6).minus(X.scale(0.8)));
  });
});

test('dsdot and sdsdot accumulate in double precision', () => {
  const vectors = { n: 3, x: toVector(S, [2 ** 30, 1, -(2 ** 30)], 2), incx: 2, y: Float32Array.of(1, 3, 1) };
  expect(named('dsdot')(vectors)).toBe(3);
  expect(named('sdsdot')({ ...vectors, alpha: 0.5 })).toBe(3.5);
  expectClose(D, named('dsdot')({ n: 1, x: Float32Array.of(4097), y: Float32Array.of(4097) }), 4097 ** 2);
});

describe.each(realPrecisions)('rotations without square roots, $letter', (p) => {
  test.each([
    [2, 3, 5, 0.25],
    [2, 3, 0.25, 5],
    [3, -2, 5, 0.25],
  ])('annihilate and keep the weighted norm: %d, %d, %d, %d', (d1, d2, b1, b2) => {
    const h = routine(p, 'rotmg')({ d1, d2, b1, b2 });
    const { x, y } = routine(p, 'rotm')({ n: 2, x: p.Array.of(b1, 1), y: p.Array.of(b2, 2), p: h.p });
    expectClose(p, column([x[0], y[0]]), column([h.b1, 0]));
    expectClose(p, h.d1 * x[1] ** 2 + h.d2 * y[1] ** 2, d1 + 4 * d2);
  });
});

test('rotmg refuses the numbers on which it would never return', () => {
  const refused = expect.objectContaining({ argument: 'd2' });
  expect(() => drotmg({ d1: 1, d2: Infinity, b1: 1, b2: 1 })).toThrow(refused);
  expect(() => drotmg({ d1: 1.7e308, d2: -1e308, b1: 1, b2: 1 })).toThrow(refused);
  expect(() => drotmg({ d1: 1, d2: -1, b1: 0, b2: 1e-200 })).toThrow(refused);
  expect(() => srotmg({ d1: 1, d2: -1, b1: 0, b2: 1e-30 })).toThrow(refused);
  expect(() => srotmg({ d1: 1, d2: 1e39, b1: 1, b2: 1 })).toThrow(refused);
});

test("rotmg and rotm also take the Fortran manual's names", () => {
  const usual = drotmg({ d1: 2, d2: 3, b1: 5, b2: 0.25 });
  const { x1, param } = drotmg({ d1: 2, d2: 3, x1: 5, y1: 0.25 });
  expect([x1, param]).toEqual([usual.b1, usual.p]);
  const { x, y } = drotm({ n: 1, x: Float64Array.of(5), y: Float64Array.of(0.25), param });
  expectClose(D, column([x[0], y[0]]), column([x1, 0]));
  expect(() => drotm({ n: 0, x, y, param: param.subarray(1) })).toThrow(/^drotm: param must have a length/);
});

test('a Fortran name with the letter of its precision is answered with the key', () => {
  expect(() => daxpy({ n: 1, da: 2 } as never)).toThrow(/Did you mean alpha\?/);
  expect(() => daxpy({ n: 1, DX: 2 } as never)).toThrow(/Did you mean x\?/);
  expect(() => drotmg({ dx1: 1 } as never)).toThrow(/Did you mean b1\?/);
});
