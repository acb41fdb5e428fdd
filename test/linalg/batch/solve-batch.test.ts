import { ComplexVector, type DType, type Layout, Matrix, solveBatch, type VectorLike } from 'lapack-native';
import { describe, expect, expectTypeOf, it } from 'vitest';
import type { FloatArray } from '../../../lib/arrays.js';
import { createData, DTYPES, epsOf, isSingle, widthOf } from '../../../lib/matrix/dtype.js';
import { vectorOf } from '../../../lib/matrix/input.js';
import { toVector } from '../../../lib/matrix/output.js';
import { exactSolution, normwiseError } from '../../support/exact.js';
import { seeded } from '../../support/random.js';

const dataOf = (v: VectorLike) => vectorOf(v, 'v').data;

class Systems {
  readonly a: FloatArray;
  readonly b: FloatArray;

  constructor(
    readonly dtype: DType,
    readonly n: number,
    readonly count: number,
    readonly layout: Layout = 'col',
    entry = (
      (random) => () =>
        random() - 0.5
    )(seeded(n)),
  ) {
    [this.a, this.b] = [n * n, n].map((size) => createData(dtype, count * size).map(entry));
  }

  /** The k-th matrix or vector. */
  part(data: FloatArray, k: number): FloatArray {
    return data.subarray((k * data.length) / this.count, ((k + 1) * data.length) / this.count);
  }

  solve() {
    const { n, count, layout, dtype } = this;
    const { x, info } = solveBatch({ n, count, layout, a: toVector(this.a, dtype), b: toVector(this.b, dtype) });
    return { x: dataOf(x), info };
  }

  /** The largest residual of system k over the size of x, in units of n·eps. The entries of A are below 1. */
  residual(solutions: FloatArray, k: number): number {
    const { n, layout, dtype } = this;
    const width = widthOf(dtype);
    const [a, b, x] = [this.a, this.b, solutions].map((data) => this.part(data, k));
    let worst = 0;
    for (let i = 0; i < n; i++) {
      let [re, im] = [b[width * i], width === 2 ? b[2 * i + 1] : 0];
      for (let j = 0; j < n; j++) {
        const p = width * (layout === 'col' ? i + j * n : j + i * n);
        const [ai, xi] = width === 2 ? [a[p + 1], x[2 * j + 1]] : [0, 0];
        re -= a[p] * x[width * j] - ai * xi;
        im -= a[p] * xi + ai * x[width * j];
      }
      worst = Math.max(worst, Math.hypot(re, im));
    }
    return worst / Math.max(...x.map(Math.abs)) / (n * epsOf(dtype));
  }

  error(x: FloatArray, k: number): number {
    const { n, dtype, layout } = this;
    const a = Matrix.wrap(this.part(this.a, k), n, n, { dtype, layout });
    const exact = exactSolution(a, toVector(this.part(this.b, k), dtype));
    return exact ? normwiseError(toVector(this.part(x, k), dtype), exact) : Infinity;
  }
}

describe.each(DTYPES)('%s', (dtype) => {
  const width = widthOf(dtype);

  it.each([1, 2, 3, 4, 5, 8, 9, 16, 33, 64, 65])('is backward stable at n = %i, for any count and layout', (n) => {
    for (const count of n < 20 ? [1, 7, 8, 19] : [9]) {
      const systems = new Systems(dtype, n, count, (count + n) % 2 ? 'row' : 'col');
      const before = [systems.a.slice(), systems.b.slice()];
      const { x, info } = systems.solve();
      expect(info).toEqual(new Int32Array(count));
      expect(Math.max(...Array.from(info, (_, k) => systems.residual(x, k)))).toBeLessThan(4);
      for (const [k, data] of [systems.a, systems.b].entries())
        expect(data.every((v, i) => v === before[k][i])).toBe(true);
    }
  });

  it('exchanges rows in each lane by itself', () => {
    const random = seeded(1);
    const systems = new Systems(dtype, 6, 27);
    systems.a.fill(0);
    const expected = createData(dtype, 6 * 27);
    for (let k = 0; k < 27; k++) {
      const rows: number[] = [];
      for (let i = 0; i < 6; i++) rows.splice(Math.floor((i + 1) * random()), 0, i);
      for (const [j, i] of rows.entries()) {
        systems.part(systems.a, k)[width * (i + 6 * j)] = 1;
        systems.part(expected, k).set(systems.part(systems.b, k).subarray(width * i, width * (i + 1)), width * j);
      }
    }
    expect(systems.solve().x).toEqual(expected);
  });

  it.each([3, 12, 66])('marks singular systems of order %i, and leaves their neighbours as they were', (n) => {
    const random = seeded(2);
    const systems = new Systems(dtype, n, 19, 'col', () => Math.round(200 * random()) - 100);
    const sound = systems.solve().x;
    const column = (k: number, j: number) => systems.part(systems.a, k).subarray(width * n * j, width * n * (j + 1));
    systems.part(systems.a, 0).fill(0);
    column(5, 1).fill(0);
    // Rounding leaves these a tiny pivot.
    const dependent = [6, 7, 8, 13, 18];
    for (const k of dependent) column(k, 2).set(column(k, 0).map((value, i) => 3 * value - 7 * column(k, 1)[i]));
    const { x, info } = systems.solve();
    expect([info[0], info[5]]).toEqual([1, 2]);
    for (let k = 0; k < 19; k++) {
      const singular = k === 0 || k === 5 || dependent.includes(k);
      expect(info[k] > 0).toBe(singular);
      expect(systems.part(x, k)).toEqual(systems.part(sound, k).map((value) => (singular ? Number.NaN : value)));
    }
  });

  it('solves systems at the ends of the range, and badly scaled ones', () => {
    const [tiny, huge, far] = isSingle(dtype) ? [2 ** -140, 2 ** 127, 2 ** 50] : [2 ** -1060, 2 ** 1023, 2 ** 450];
    const scalings: ((i: number, j: number) => number)[] = [
      () => tiny,
      () => huge,
      () => far,
      () => 1 / far,
      (i) => far ** (i - 1),
      (i) => far ** (1 - i),
      (_, j) => (j < 3 ? far ** (j - 1) : 1),
      (i, j) => (j < 3 ? far ** ((i + j - 2) / 2) : 1),
      (_, j) => (j < 3 ? 2 ** -60 : tiny),
    ];
    const systems = new Systems(dtype, 3, 2 * scalings.length);
    for (let k = 0; k < systems.count; k++) {
      const scale = scalings[k % scalings.length];
      const [a, b] = [systems.part(systems.a, k), systems.part(systems.b, k)];
      a.set(a.map((value, p) => 3 * value * scale(Math.floor(p / width) % 3, Math.floor(p / width / 3))));
      b.set(b.map((value, p) => 3 * value * scale(Math.floor(p / width), 3)));
    }
    const { x, info } = systems.solve();
    for (let k = 0; k < systems.count; k++) {
      expect(info[k]).toBe(0);
      expect(systems.error(x, k), `system ${k}`).toBeLessThan(200 * epsOf(dtype));
    }
  });

  it.each([3, 66])('names any entry that is not finite at n = %i', (n) => {
    const systems = new Systems(dtype, n, n > 3 ? 2 : 9, 'row');
    // Zeros must not hide it.
    systems.a.set(systems.a.map((_, p) => +((Math.floor(p / width) % (n * n)) % (n + 1) === 0)));
    for (const name of ['a', 'b'] as const) {
      const data = systems[name];
      for (let p = 0; p < data.length; p += n > 3 ? 1999 : 1) {
        const [kept, bad] = [data[p], [Number.NaN, Infinity, -Infinity][(p + Math.floor(p / 9)) % 3]];
        data[p] = bad;
        expect(() => systems.solve()).toThrow(new RegExp(`but ${name}\\[${Math.floor(p / width)}\\] .* holds ${bad}`));
        data[p] = kept;
      }
    }
  });
});

it('keeps the digits that an exchange of rows would cost a small triangular system', () => {
  const a = [
    38.435, -4.6708, 485.76, -0.026854, 0, 1.5131e-7, -0.77716, 0.016616, 0, 0, 1433, -7.0699, 0, 0, 0, 33.668,
  ];
  const b = [-0.5518, -0.4387, -40.09, -0.3124];
  const exact = exactSolution(Matrix.wrap(Float64Array.from(a), 4, 4), b);
  expect(exact && normwiseError(solveBatch({ n: 4, count: 1, a, b }).x, exact)).toBeLessThan(1e-14);
});

it('shares a large batch between threads', () => {
  const systems = new Systems('float64', 4, 40_003);
  const { x, info } = systems.solve();
  expect(info.every((value, k) => value === 0 && systems.residual(x, k) < 4)).toBe(true);
});

it('takes any vectors, and promotes mixed ones', () => {
  const single = solveBatch({ n: 1, count: 2, a: Float32Array.of(2, 4), b: Float32Array.of(1, 1) });
  expectTypeOf(single.x).toEqualTypeOf<Float32Array>();
  expect(single.x).toEqual(Float32Array.of(0.5, 0.25));
  expect(solveBatch({ n: 1, count: 1, a: Float32Array.of(49), b: [49] }).x).toEqual(Float64Array.of(1));
  const mixed = solveBatch({ n: 1, count: 1, a: [{ re: 0, im: 2 }], b: Int32Array.of(4) });
  expectTypeOf(mixed.x).toEqualTypeOf<ComplexVector<'complex128'>>();
  expect(mixed.x.toArray()).toEqual([{ re: 0, im: -2 }]);
});

it('takes empty batches, and lets a solution overflow', () => {
  expect(solveBatch({ n: 3, count: 0, a: [], b: [] })).toEqual({ x: new Float64Array(0), info: new Int32Array(0) });
  expect(solveBatch({ n: 0, count: 2, a: [], b: [] })).toEqual({ x: new Float64Array(0), info: new Int32Array(2) });
  expect(solveBatch({ n: 1, count: 1, a: [1e-300], b: [-1e300] })).toEqual({
    x: Float64Array.of(-Infinity),
    info: Int32Array.of(0),
  });
});

it.each<[object, string, RegExp]>([
  [{ n: -1 }, 'n', /integer from 0, but got -1/],
  [{ count: undefined }, 'count', /but got undefined/],
  [{ a: [1, 2, 3] }, 'a', /must hold 4 elements \(1 × a 2×2 matrix\), but holds 3$/],
  [{ a: new Float64Array(8) }, 'a', /ComplexVector.wrap\(a\)/],
  [
    {
      a: [
        [1, 0],
        [0, 1],
      ],
    },
    'a',
    /flat/,
  ],
  [
    {
      a: [
        [
          [1, 0],
          [0, 1],
        ],
      ],
    },
    'a',
    /flat/,
  ],
  [{ b: [1, '2'] }, 'b', /b\[1\]/],
  [{ b: null }, 'b', /but got null/],
  [{ layout: 'C' }, 'layout', /'col' or 'row'/],
  [{ lda: 2 }, 'lda', /no option 'lda'/],
  [{ a: [1, Number.NaN, 0, 1] }, 'a', /a\[1\] \(system 0, row 1, column 0\) holds NaN/],
])('refuses %j', (change, argument, message) => {
  const call = () => solveBatch({ n: 2, count: 1, a: [1, 0, 0, 1], b: [1, 1], ...change });
  expect(call).toThrow(message);
  expect(call).toThrow(expect.objectContaining({ name: 'LapackError', argument }));
});

it('runs in the background on the inputs as they were, and can be aborted', async () => {
  const { a, b } = new Systems('complex64', 5, 21);
  const batch = { n: 5, count: 21, a: ComplexVector.wrap(a), b: ComplexVector.wrap(b) };
  const [expected, pending] = [solveBatch(batch), solveBatch.async(batch)];
  a.fill(0);
  expect(await pending).toEqual(expected);
  const signal = AbortSignal.abort('stop');
  await expect(solveBatch.async({ ...batch, signal })).rejects.toBe('stop');
  await expect(solveBatch.async(batch, { signal })).rejects.toBe('stop');
  await expect(solveBatch.async(undefined as never)).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
});

describe.each(DTYPES)('pivot growth in %s', (dtype) => {
  it.each([
    [12, 'row'],
    [20, 'col'],
    [32, 'row'],
    [60, 'col'],
    [60, 'row'],
    [100, 'col'],
    [100, 'row'],
  ] as const)('does not spoil order %i by %s', (n, layout) => {
    const systems = new Systems(dtype, n, 9, layout);
    const [a, width] = [systems.part(systems.a, 3), widthOf(dtype)];
    for (let j = 0; j < n - 1; j++) {
      for (let i = 0; i < n; i++) {
        const at = width * (layout === 'col' ? i + j * n : j + i * n);
        a.fill(0, at, at + width)[at] = i === j ? 1 : i > j ? -1 : 0;
      }
    }
    const { x, info } = systems.solve();
    expect(info).toEqual(new Int32Array(9));
    expect(systems.residual(x, 3)).toBeLessThan(4);
  });

  it('is not hidden by the scaling of a row or a column', () => {
    const [n, width] = [20, widthOf(dtype)];
    const systems = new Systems(dtype, n, 2);
    for (const k of [0, 1]) {
      const a = systems.part(systems.a, k);
      const entry = (value: number, p: number): number => {
        const [i, j] = [Math.floor(p / width) % n, Math.floor(p / width / n)];
        if (j === n - 1) return k === 0 ? value * 2 ** -30 : i === n - 1 ? value * 2 ** -30 : value;
        return p % width === 1 || i < j ? 0 : (i === j ? 1 : -1) * (k === 1 && i === n - 1 ? 2 ** -30 : 1);
      };
      a.set(a.map(entry));
    }
    const { x } = systems.solve();
    expect(Math.max(systems.error(x, 0), systems.error(x, 1))).toBeLessThan(200 * epsOf(dtype));
  });
});
