// What all batches have in common.
import * as la from 'lapack-native';
import { describe, expect, expectTypeOf, it } from 'vitest';
import { DTYPES } from '../../../lib/matrix/dtype.js';
import { runNode } from '../../support/child.js';
import { seeded } from '../../support/random.js';
import { BEYOND_LANES, dataOf, diagonal, hermitian, type Rows, randomRows, rowsOf, Stack, scaled } from './stack.js';

type Results = Record<string, la.VectorLike>;
type Call = ((batch: la.MatrixBatch) => Results) & { async(batch: object, options?: object): Promise<Results> };

const withB = <B extends object>(batch: B) => ({ ...batch, b: (batch as la.MatrixBatch).a }) as B & la.Batch;
const matmulBatch = Object.assign((batch: object) => la.matmulBatch(withB(batch)), {
  async: (batch: object, options?: object) => la.matmulBatch.async(withB(batch), options),
});
const { invBatch, detBatch, choleskyBatch, eighBatch, svdBatch } = la;
const CALLS = Object.entries({ matmulBatch, invBatch, detBatch, choleskyBatch, eighBatch, svdBatch }) as unknown as [
  string,
  Call,
][];

const partsOf = (stack: Stack, k: number, results: Results) =>
  Object.values(results).map((all) => [...stack.part(k, all)]);
const changed = (a: Rows, row: number, col: number, value: number): Rows =>
  rowsOf(a.length, (i, j) => (i === row && j === col ? value : a[i][j]));

describe.each(CALLS)('%s', (name, call) => {
  it.each(DTYPES)('gives a %s problem the same bits beside any others', (dtype) => {
    const random = seeded(7);
    const definite = () => hermitian(randomRows(dtype, 4, random), 4);
    const matrices = [
      definite(),
      changed(definite(), 2, 1, Number.NaN),
      diagonal([3, -1, 2, 0]),
      rowsOf(4, () => 1),
      scaled(definite(), (i, j) => 2 ** (-15 * (i + j))),
      changed(definite(), 3, 3, -Infinity),
      scaled(definite(), (i, j) => +(i % 2 === j % 2)),
      randomRows(dtype, 4, random),
      definite(),
    ];
    const stack = new Stack(dtype, matrices);
    const before = stack.data.slice();
    const results = call(stack.batch);
    expect(stack.data).toEqual(before);
    for (const [k, a] of matrices.entries()) {
      const alone = new Stack(dtype, [a]);
      expect(partsOf(stack, k, results), `problem ${k}`).toEqual(partsOf(alone, 0, call(alone.batch)));
    }
  });

  it.skipIf(name === 'matmulBatch').each([2, ...BEYOND_LANES])('marks any entry that is not finite at n = %i', (n) => {
    const identity = diagonal(new Array(n).fill(1));
    const faults = [Number.NaN, Infinity, -Infinity, Number.NaN].map((bad, p) => changed(identity, p % 2, p >> 1, bad));
    const stack = new Stack('complex128', [...faults, identity]);
    const { info, ...results } = call(stack.batch);
    if (info) expect(info).toEqual(Int32Array.of(n + 1, n + 1, n + 1, n + 1, 0));
    for (const all of Object.values(results)) {
      expect(faults.every((_, k) => stack.part(k, all).every(Number.isNaN))).toBe(true);
      expect(stack.part(4, all).every(Number.isFinite)).toBe(true);
    }
  });

  it('shares a large batch between threads', () => {
    const few = new Stack(
      'float64',
      [0, 1, 2].map((k) => hermitian(randomRows('float64', 5, seeded(k)), 5)),
    );
    const a = new Float64Array(3001 * few.data.length);
    for (let p = 0; p < a.length; p += few.data.length) a.set(few.data, p);
    const [expected, results] = [call(few.batch), call({ n: 5, count: 9003, a })];
    for (const key of Object.keys(results)) {
      const period = dataOf(expected[key]);
      expect(dataOf(results[key]).every((value, p) => value === period[p % period.length])).toBe(true);
    }
  });

  it('takes empty batches', () => {
    for (const all of Object.values(call({ n: 1000, count: 0, a: [] }))) expect(all).toHaveLength(0);
    const { info, det, ...others } = call({ n: 0, count: 2, a: [] });
    if (info) expect(info).toEqual(new Int32Array(2));
    if (det) expect(det).toEqual(Float64Array.of(1, 1));
    for (const all of Object.values(others)) expect(all).toEqual(new Float64Array(0));
  });

  it('runs in the background on the inputs as they were, and can be aborted', async () => {
    const a = hermitian(randomRows('complex128', 3, seeded(8)), 3);
    const { batch, data } = new Stack('complex128', [a, scaled(a, (i, j) => 2 ** (-200 * (i + j)))], 'row');
    const [expected, pending] = [call(batch), call.async(batch)];
    data.fill(0);
    expect(await pending).toEqual(expected);
    const signal = AbortSignal.abort('stop');
    await expect(call.async({ ...batch, signal })).rejects.toBe('stop');
    await expect(call.async(batch, { signal })).rejects.toBe('stop');
  });

  it('refuses a wrong length and an unknown key', () => {
    expect(() => call({ n: 2, count: 2, a: [1, 2, 3, 4] })).toThrow(/a must hold 8 elements \(2 × a 2×2 matrix\)/);
    expect(() => call({ n: 1, count: 1, a: [1], lda: 1 } as never)).toThrow(`${name} has no option 'lda'`);
  });
});

it.each([3, ...BEYOND_LANES])('reads the triangle that `symmetry` names at n = %i', (n) => {
  const a = hermitian(randomRows('complex128', n, seeded(9)), n);
  for (const call of [choleskyBatch, eighBatch]) {
    const expected = call(new Stack('complex128', [a], 'row').batch);
    for (const symmetry of ['lower', 'upper'] as const) {
      const [row, col] = symmetry === 'lower' ? [0, 2] : [2, 0];
      const { batch } = new Stack('complex128', [changed(a, row, col, Number.NaN)], 'row');
      const [found, wanted] = [call({ ...batch, symmetry }), expected].map((all) => dataOf(Object.values(all)[0]));
      expect(found.every((value, p) => Math.abs(value - wanted[p]) < 1e-11)).toBe(true);
    }
    expect(call(new Stack('complex128', [changed(a, 1, 0, 9)]).batch).info).toEqual(Int32Array.of(n + 2));
    expect(() => call({ n: 0, count: 0, a: [], symmetry: 'L' as never })).toThrow(/'check', 'lower' or 'upper'/);
  }
});

it('gives results the type of the input', () => {
  const [single, complex] = [Float32Array.of(4), [{ re: 0, im: 2 }]];
  const { c } = la.matmulBatch({ n: 1, count: 1, a: single, b: complex });
  expectTypeOf(c).toEqualTypeOf<la.ComplexVector<'complex128'>>();
  expect(c.toArray()).toEqual([{ re: 0, im: 8 }]);
  expect(detBatch({ n: 1, count: 1, a: single }).det satisfies Float32Array).toEqual(single);
  expect(svdBatch({ n: 1, count: 1, a: complex }).s satisfies Float64Array).toEqual(Float64Array.of(2));
  expect(() => la.matmulBatch({ n: 2, count: 1, a: [1, 2, 3, 4], b: [1, 2] })).toThrow(/b must hold 4 elements/);
});

// The kernels are chosen once in a process.
it.skipIf(process.env.LAPACK_NATIVE_SIMD).each(['avx2', 'scalar'])(
  'passes the tests of all batches on the %s kernels',
  async (simd) => {
    const args = ['node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=1', '--no-isolate', 'test/linalg/batch/'];
    const { status, stdout, stderr } = await runNode(args, { env: { LAPACK_NATIVE_SIMD: simd } });
    expect(status, stdout + stderr).toBe(0);
  },
);
