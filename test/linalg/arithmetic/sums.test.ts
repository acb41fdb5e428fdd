import {
  BandMatrix,
  backend,
  ComplexVector,
  dot,
  Matrix,
  mean,
  setThreads,
  sum,
  trace,
  vectorNorm,
} from 'lapack-native';
import { describe, expect, onTestFinished, test } from 'vitest';
import { column, complex, Dense } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { givenVector } from '../support.js';
import { firstDifference, givenBand, integers, layouts, parts } from './support.js';

const ones = (rows: number, cols: number): Dense => new Dense(rows, cols, () => 1);
const squares = (a: Dense): Dense => a.map(({ re, im }) => re * re + im * im);
const roots = (a: Dense): Dense => a.map(({ re }) => Math.sqrt(re));
const over = (a: Dense, n: number): Dense => a.map(({ re, im }) => ({ re: re / n, im: im / n }));

describe.each(precisions)('$dtype', (p) => {
  test.each([
    [0, 3],
    [1, 1],
    [3, 5],
    [67, 11],
    [2, 1100],
  ])('sums, means, norms and the trace of %i×%i', (m, n) => {
    const full = integers(p, m, n);
    const stored = [
      ...layouts(p, full).map((x) => [x, full] as const),
      [givenBand(p, full, 1, 2), full.band(1, 2)] as const,
    ];
    const sums = (a: Dense, axis: 0 | 1 | undefined): Dense =>
      axis === 0 ? a.T.times(ones(m, 1)) : axis === 1 ? a.times(ones(n, 1)) : ones(1, m).times(sums(a, 1));
    for (const [x, a] of stored) {
      for (const axis of [0, 1, undefined] as const) {
        const count = axis === 0 ? m : axis === 1 ? n : m * n;
        const expected = [sums(a, axis), over(sums(a, axis), count), roots(sums(squares(a), axis))];
        [sum, mean, vectorNorm].forEach((f, k) => {
          const result = f(x, { axis }) as never;
          const found = parts(axis === undefined ? column([result]) : result);
          const exact = parts(p.complex ? expected[k] : expected[k].map(({ re }) => re));
          const rounded = p.single && axis !== undefined ? exact.map(Math.fround) : exact;
          expect(firstDifference(found, rounded), `${f.name} along ${axis}`).toBe(-1);
        });
      }
      const diagonal = column(a.diagonal());
      expect(complex(trace(x))).toEqual(ones(1, diagonal.rows).times(diagonal).get(0));
    }
  });

  test.each([0, 1, 7, 128, 301])('dot conjugates x, at length %i', (n) => {
    const x = integers(p, n, 1);
    for (const q of [p, D]) {
      const y = integers(q, n, 1, 2);
      expect(parts(column([dot(givenVector(p, x), givenVector(q, y))]))).toEqual(parts(x.H.times(y)));
    }
  });
});

test('long single-precision input loses no digit', () => {
  const n = 3_000_000;
  const x = new Float32Array(n).fill(0.1);
  const tenth = x[0];
  const errors = [
    sum(x) / (n * tenth),
    mean(x) / tenth,
    dot(x, x) / (n * tenth ** 2),
    vectorNorm(x) / (Math.sqrt(n) * tenth),
  ];
  for (const ratio of errors) expect(Math.abs(ratio - 1)).toBeLessThan(2e-15);
  for (const layout of ['col', 'row'] as const) {
    expect(mean(Matrix.wrap(x, n / 3, 3, { layout }), { axis: 0 })).toEqual(x.slice(0, 3));
  }
  const z = ComplexVector.wrap(x);
  expect([mean(z), dot(z, z).im]).toEqual([{ re: tenth, im: tenth }, 0]);
});

test.each([3, 200, 70_000])('a sum of %i doubles keeps what cancellation would lose', (n) => {
  const x = new Float64Array(n).fill(1);
  [x[0], x[n - 1]] = [1e17, -1e17];
  const twice = Matrix.block([[Matrix.wrap(x, 1, n)], [Matrix.wrap(x, 1, n)]]);
  expect([sum(x), ...sum(twice, { axis: 1 }), ...sum(Matrix.from(twice.T), { axis: 0 })]).toEqual(Array(5).fill(n - 2));
});

test('results do not depend on the number of threads', () => {
  const { threads } = backend();
  onTestFinished(() => setThreads(threads));
  const random = seeded(1);
  const x = new Float64Array(900 * 700).map(() => random() - 0.5);
  const [a, z] = [Matrix.wrap(x, 900, 700), ComplexVector.wrap(x)];
  const [alone, together] = [1, 2].map((count) => {
    setThreads(count);
    return [sum(z), dot(x, x), dot(z, z), vectorNorm(a, { axis: 0 }), vectorNorm(a, { axis: 1 })];
  });
  expect(together).toEqual(alone);
});

test('nothing overflows or underflows on the way, and NaN and Inf are passed on', () => {
  const scales = [2 ** 1020, 1, 2 ** -1074, 2 ** -540, 0, Infinity, Number.NaN];
  const a = Matrix.fromFunction(2, scales.length, (i, j) => (3 + i) * scales[j]);
  for (const x of [a, Matrix.from(a.T).T]) expect([...vectorNorm(x, { axis: 0 })]).toEqual(scales.map((s) => 5 * s));
  for (const [j, s] of scales.entries()) expect(vectorNorm(a.column(j))).toBe(5 * s);
  expect(vectorNorm(Float32Array.of(3 * 2 ** 120, 4 * 2 ** 120))).toBe(5 * 2 ** 120);
  expect([mean([1e308, 1e308]), sum([1e308, 1e308, -1e308]), sum([1e308, 1e308])]).toEqual([1e308, 1e308, Infinity]);
  for (const n of [2, 500]) {
    const x = new Float64Array(n).fill(1).fill(-Infinity, 1, 2);
    expect([sum(x), dot(x, x), sum(x.fill(Infinity, 0, 1))]).toEqual([-Infinity, Infinity, Number.NaN]);
  }
});

test('a band is summed without being expanded', () => {
  const a = BandMatrix.fromDiagonals({ 1: new Float64Array(200_000).fill(2) });
  expect([sum(a), sum(a, { axis: 0 })[0], sum(a, { axis: 1 })[0], trace(a)]).toEqual([400_000, 0, 2, 0]);
});

test.each<[() => unknown, RegExp]>([
  [() => sum([[1]], { axis: 2 as never }), /axis must be 0 or 1, but got 2/],
  [() => mean([1], { axis: 1 }), /for a vector/],
  [() => vectorNorm([1], { norm: 1 } as never), /no option 'norm'/],
  [() => dot([1, 2], [1]), /y must have 2 entries, as x has, but has 1/],
  [() => dot([[1]] as never, [1]), /matmul/],
])('misuse %#', (misuse, message) => expectError(misuse, 'ERR_INVALID_ARGUMENT', message));
