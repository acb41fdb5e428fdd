import {
  add,
  allClose,
  BandMatrix,
  type Complex,
  ComplexVector,
  divide,
  hermitianPart,
  Matrix,
  multiply,
  subtract,
} from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { abs, conj, Dense, product } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { C, D, precisions, S, Z } from '../../support/precisions.js';
import { given, givenVector } from '../support.js';
import { firstDifference, givenBand, integers, layouts, parts } from './support.js';

const operations = [
  [add, (x: Complex, y: Complex) => ({ re: x.re + y.re, im: x.im + y.im })],
  [subtract, (x: Complex, y: Complex) => ({ re: x.re - y.re, im: x.im - y.im })],
  [multiply, product],
  [divide, (x: Complex, y: Complex) => product(product(x, conj(y)), abs(y) ** -2)],
] as const;
const repeated = (a: Dense, i: number, j: number): Complex => a.get(a.rows > 1 ? i : 0, a.cols > 1 ? j : 0);
const vector = (...entries: [re: number, im: number][]): ComplexVector =>
  ComplexVector.wrap(Float64Array.from(entries.flat()));

describe.each(
  [
    [S, S, 'float32'],
    [D, D, 'float64'],
    [C, C, 'complex64'],
    [Z, Z, 'complex128'],
    [S, D, 'float64'],
    [C, D, 'complex128'],
    [S, C, 'complex64'],
  ].map(([p, q, dtype]) => ({ p: p as typeof S, q: q as typeof S, dtype })),
)('$p.dtype with $q.dtype', ({ p, q, dtype }) => {
  test.each([
    [0, 3],
    [1, 1],
    [2, 3],
    [13, 9],
  ])('%i×%i in every layout and with every broadcast', (m, n) => {
    const shapes = [
      [m, n],
      [1, n],
      [m, 1],
      [1, 1],
    ];
    for (const [a, b] of shapes.flatMap(([r, s]) =>
      shapes.map(([t, u]) => [integers(p, r, s), integers(q, t, u, 2)]),
    )) {
      const [left, right] = [layouts(p, a), layouts(q, b)];
      for (const [f, exact] of operations) {
        const [rows, cols] = [a.rows === 1 ? b.rows : a.rows, a.cols === 1 ? b.cols : a.cols];
        const expected = parts(new Dense(rows, cols, (i, j) => exact(repeated(a, i, j), repeated(b, i, j))));
        const tolerance = f !== divide ? 0 : p.single && q.single ? 1e-6 : 1e-14;
        const results = left.flatMap((x) => right.map((y) => f(x, y) as Matrix));
        const found = results.map(
          (c) => `${c.rows} ${c.cols} ${c.dtype} ${firstDifference(parts(c), expected, tolerance)}`,
        );
        expect(found.join()).toBe(Array(4).fill(`${rows} ${cols} ${dtype} -1`).join());
      }
    }
  });
});

test.each([
  [2100, 3],
  [3, 2100],
  [135, 37],
  [801, 700],
])('%i×%i is right across tiles and threads', (m, n) => {
  for (const dtype of m * n > 1e5 ? (['float64'] as const) : (['float32', 'complex128'] as const)) {
    const a = Matrix.fromFunction(m, n, (i, j) => i + m * j, { dtype });
    const byRows = Matrix.from(a.T).T;
    const column = a.slice([], [0, 1]);
    for (const rest of [
      subtract(a, byRows),
      subtract(subtract(byRows, a.row(0)), column),
      subtract(a, add(column, a.row(0))),
    ]) {
      expect([rest.rows, rest.cols, rest.data.some((x) => x !== 0)]).toEqual([m, n, false]);
    }
  }
});

test('a complex result that is too large for the cache keeps its parts together', () => {
  const z = ComplexVector.wrap(new Float32Array(600_002).map((_, k) => k));
  const { data } = multiply(z, { re: 0, im: 1 });
  expect(data.findIndex((part, k) => part !== (k % 2 === 0 ? -(k + 1) : k - 1))).toBe(-1);
});

test('the result is a number, a vector or a matrix, and a number does not widen single precision', () => {
  const i = { re: 0, im: 1 };
  expect([add(1, 2), multiply(i, i), divide(1, i)]).toEqual([3, { re: -1, im: 0 }, { re: 0, im: -1 }]);
  expect(subtract(1, Float32Array.of(3, 4))).toEqual(Float32Array.of(-2, -3));
  expect(multiply(Float32Array.of(2), i)).toEqual(ComplexVector.wrap(Float32Array.of(0, 2)));
  expect(add(Float32Array.of(1), [0.1])).toEqual(Float64Array.of(1.1));
  expect(add([[1], [2]], [10, 20]).toArray()).toEqual([
    [11, 21],
    [12, 22],
  ]);
  expect(add([], 1)).toEqual(new Float64Array(0));
});

test('NaN and Inf are passed on, and a real factor leaves the other part alone', () => {
  expect([...divide([1, 0, Number.NaN], 0)]).toEqual([Infinity, Number.NaN, Number.NaN]);
  const z = vector([Infinity, 1]);
  for (const result of [multiply(z, 2), multiply([2], z), divide(z, 0.5)])
    expect(result).toEqual(vector([Infinity, 2]));
});

test.each<[[number, number], [number, number], [number, number]]>([
  [
    [2 ** 1023, 2 ** 1023],
    [1, 1],
    [2 ** 1023, 0],
  ],
  [
    [2 ** 1023, 2 ** 1023],
    [2 ** 1023, -(2 ** 1023)],
    [0, 1],
  ],
  [
    [1, 1],
    [1, 2 ** 1023],
    [2 ** -1023, -(2 ** -1023)],
  ],
  [
    [2 ** -1074, 2 ** -1074],
    [2 ** -1073, 2 ** -1074],
    [0.6, 0.2],
  ],
  [
    [2 ** -800, 0],
    [2 ** -400, 2 ** -400],
    [2 ** -401, -(2 ** -401)],
  ],
  [
    [1, 2],
    [Infinity, 1],
    [0, 0],
  ],
  [
    [1, -2],
    [0, 0],
    [Infinity, -Infinity],
  ],
  [
    [1, 2],
    [Infinity, Number.NaN],
    [Number.NaN, Number.NaN],
  ],
])('the quotient of %j and %j is %j', (x, y, expected) => {
  expect(parts(divide(vector(x), vector(y)))).toEqual(expected);
});

test('a quotient in single precision does not overflow on the way', () => {
  const z = ComplexVector.wrap(Float32Array.of(3e38, 3e38, 1e-44, 1e-44));
  expect(parts(divide(z, z))).toEqual([1, 0, 1, 0]);
});

describe.each(precisions)('$dtype', (p) => {
  test.each([
    [6, 6],
    [4, 7],
    [7, 4],
    [1, 3],
    [0, 2],
  ])('%i×%i bands give the entries of the full result', (m, n) => {
    const a = givenBand(p, integers(p, m, n), 1, 2);
    const full = integers(D, m, n, 2);
    const holed = given(
      D,
      full.map((z, i, j) => (i === m - 1 && j === 0 ? Number.NaN : z)),
    );
    const others = [
      3,
      0,
      Infinity,
      givenVector(p, integers(p, n, 1)),
      given(p, integers(p, m, 1)),
      given(D, full.T).T,
      holed,
    ];
    const expanded = (x: unknown): Matrix => (x instanceof BandMatrix ? Matrix.from(x) : (x as Matrix));
    for (const b of [a, givenBand(D, full, 2, 0), givenBand(p, integers(p, 1, n), 0, 1), ...others]) {
      for (const [f] of operations) {
        for (const [x, y] of [
          [a, b],
          [b, a],
        ]) {
          const c = f(x, y) as Matrix;
          expect(firstDifference(parts(c), parts(f(expanded(x), expanded(y)) as Matrix))).toBe(-1);
          const [first, second] = [x instanceof BandMatrix, y instanceof BandMatrix];
          expect(c instanceof BandMatrix).toBe(f === multiply || (first && second === (f !== divide)));
        }
      }
    }
  });

  test.each([0, 1, 5, 70])('the Hermitian part at order %i', (n) => {
    const a = integers(p, n, n);
    const exact = (x: Dense): number[] => parts(x.plus(x.H).scale(0.5));
    for (const x of layouts(p, a)) expect(firstDifference(parts(hermitianPart(x)), exact(a))).toBe(-1);
    for (const k of [0, 2]) {
      const band = hermitianPart(givenBand(p, a, 0, k));
      expect([band.kl, firstDifference(parts(band), exact(a.band(0, k)))]).toEqual([n > 1 ? k : 0, -1]);
    }
  });
});

test('the Hermitian part neither overflows nor underflows', () => {
  const a = [
    [1.5e308, 5e-324],
    [5e-324, Infinity],
  ];
  expect(hermitianPart(a).toArray()).toEqual(a);
});

test('a band that could not be expanded stays as narrow as it can', () => {
  const ones = new Float64Array(200_000).fill(1);
  const a = BandMatrix.fromDiagonals({ 0: ones, 1: ones.subarray(1) });
  const results = [
    add(a, a.T),
    multiply(2, a),
    multiply(a, a.T),
    divide(a, ones),
    multiply(Matrix.wrap(ones, ones.length, 1), a),
  ];
  expect(results.map((c) => [c.kl, c.ku, c.get(9, 9)])).toEqual([
    [1, 1, 2],
    [0, 1, 2],
    [0, 0, 1],
    [0, 1, 1],
    [0, 1, 1],
  ]);
  expect([allClose(results[0], results[0].T), allClose(a, a.T)]).toEqual([true, false]);
});

test('allClose compares entries, whatever their storage', () => {
  const a = integers(Z, 3, 4).band(1, 1);
  const all = [...layouts(Z, a), ...layouts(C, a), givenBand(Z, a, 1, 1), givenBand(C, a, 2, 1)];
  const other = given(Z, a).set(2, 3, { re: a.get(2, 3).re, im: 0 });
  for (const x of all) expect([all.every((y) => allClose(x, y)), allClose(x, other)]).toEqual([true, false]);
  const tenth = { relative: 0.1, absolute: 0 };
  expect([allClose(9.05, 10, tenth), allClose(10, 9.05, tenth), allClose([[1e-9], [0]], 0)]).toEqual([
    true,
    false,
    true,
  ]);
  const edges = [
    [Infinity, Infinity],
    [1, Infinity],
    [-Infinity, Infinity],
    [Number.NaN, Number.NaN],
  ];
  expect(edges.map(([x, y]) => allClose(x, y))).toEqual([true, false, false, false]);
});

test.each<[() => unknown, RegExp]>([
  [() => add(Matrix.zeros(2, 3), Matrix.zeros(3, 2)), /a is 2×3 and b is 3×2$/],
  [() => multiply(Matrix.zeros(2, 3), Matrix.zeros(3, 2)), /matmul is the product/],
  [() => subtract(Matrix.zeros(2, 3), [1, 2]), /a is 2×3 and b is a vector of length 2; a vector counts as a row/],
  [() => allClose([1, 2, 3], [1, 2]), /length 3 and b is a vector of length 2/],
  [() => add([1], '2' as never), /b must be a matrix, a vector or a number, but got '2'/],
  [() => add([1], [2], Matrix.zeros(1) as never), /add takes two operands/],
  [() => divide(1, 2, { out: 1 } as never), /no option 'out'/],
  [() => allClose(1, 1, { relative: -1 }), /relative must be a finite number from 0/],
  [() => hermitianPart([[1, 2]]), /must be square/],
])('misuse %#', (misuse, message) => expectError(misuse, 'ERR_INVALID_ARGUMENT', message));
