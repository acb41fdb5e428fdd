import { BandMatrix, Matrix } from 'lapack-native';
import { type LinearProgram, type LpOptions, lpCondition, lpNorm } from 'lapack-native/lp';
import { Matrix as MlMatrix } from 'ml-matrix';
import { expect, it } from 'vitest';

const rows = [
  [2, 1, 0],
  [0, 3, -1],
];
const triplets = { rows: 2, cols: 3, i: [0, 0, 1, 1], j: [0, 1, 1, 2], values: [2, 1, 3, -1] };
const lp: LinearProgram = { c: [1, 2, 3], a: rows, b: [1, 1], rowTypes: ['>=', '='] };

it('takes A in any form', async () => {
  const expected = await lpCondition(lp);
  const band = BandMatrix.zeros({ rows: 2, cols: 3, kl: 0, ku: 1 });
  for (const [k, value] of triplets.values.entries()) band.set(triplets.i[k], triplets.j[k], value);
  const repeated = { ...triplets, i: [1, 0, 0, 1, 1, 1], j: [1, 0, 1, 1, 2, 0], values: [4, 2, 1, -1, -1, 0] };
  const rowMajor = Matrix.wrap(Float32Array.from(rows.flat()), 2, 3, { layout: 'row' });
  for (const a of [triplets, repeated, band, Matrix.from(rows), rowMajor, new MlMatrix(rows)]) {
    const { cond } = await lpCondition({ ...lp, a });
    expect(cond.lower).toBeCloseTo(expected.cond.lower, 9);
    expect(cond.upper).toBeCloseTo(expected.cond.upper, 9);
  }
});

it('adds repeated triplets without rounding', async () => {
  const a = { rows: 1, cols: 1, i: [0, 0], j: [0, 0], values: [1, 1e-30] };
  expect(await lpNorm({ c: [0], a, b: [0], rowTypes: ['='] })).toEqual({ lower: 1, upper: 1 + 2 ** -52 });
});

it('reads the program when called, and leaves it alone', async () => {
  const c = Float64Array.of(1, 2, 3);
  const pending = lpCondition({ ...lp, c, maximize: true });
  expect([...c]).toEqual([1, 2, 3]);
  c.fill(1000);
  expect((await pending).norm).toEqual({ lower: 7, upper: 7 });
});

it.each<[object, string, RegExp]>([
  [{ c: [1, 2] }, 'c', /each column of a, that is 3, but has 2/],
  [{ b: undefined }, 'b', /must be a vector/],
  [{ b: [{ re: 1, im: 1 }, 1] }, 'b', /must be real/],
  [{ rowTypes: ['>=', '=='] }, 'rowTypes', /rowTypes\[1\] is '=='/],
  [{ rowTypes: '>=' }, 'rowTypes', /array of strings/],
  [{ rowNames: ['one'] }, 'rowNames', /that is 2, but has 1/],
  [{ lower: [0, 5, 0], upper: 4, columnNames: ['x', 'y', 'z'] }, 'lower', /variable 'y' has the bounds \[5, 4\]/],
  [{ maximize: 1 }, 'maximize', /false or true/],
  [{ maximise: true }, 'maximise', /'maximize'/],
  [{ a: { ...triplets, i: [1, 1, 2, 2] } }, 'a.i', /a.i\[2\] is 2/],
  [{ a: { ...triplets, j: [0, 0.5, 1, 2] } }, 'a.j', /a.j\[1\] is 0.5/],
  [{ a: { ...triplets, j: [0] } }, 'a.j', /each of the 4 values/],
  [{ a: { ...triplets, rows: 2 ** 40 } }, 'b', /each row/],
])('refuses %j', async (change, argument, message) => {
  const expected = { code: 'ERR_INVALID_ARGUMENT', argument, message: expect.stringMatching(message) };
  await expect(lpCondition({ ...lp, ...change })).rejects.toMatchObject(expected);
});

it.each<[Partial<LinearProgram>, RegExp]>([
  [{ c: [1, Number.NaN, 3] }, /c\[1\] holds NaN/],
  [{ b: [1, Infinity] }, /b\[1\] holds Infinity/],
  [{ a: [rows[0], [0, 0, -Infinity]] }, /a\[1\]\[2\] holds -Infinity/],
  [{ lower: Infinity }, /finite or -Infinity/],
  [{ upper: [1, 1, Number.NaN] }, /upper\[2\] holds NaN/],
])('refuses what is not finite: %#', async (change, message) => {
  const expected = { code: 'ERR_NON_FINITE', message: expect.stringMatching(message) };
  await expect(lpCondition({ ...lp, ...change })).rejects.toMatchObject(expected);
});

it('refuses what is not a program', async () => {
  await expect(lpCondition('model.mps' as never)).rejects.toThrow(/readMps/);
  await expect(lpCondition(Promise.resolve(lp) as never)).rejects.toThrow(/await/);
});

it.each([
  { uncertainty: -1 },
  { uncertainty: '1' },
  { threads: 0 },
  { onProgress: 1 },
  { signal: {} },
  { tolerance: 1 },
])('refuses the options %j', async (options) => {
  const expected = { code: 'ERR_INVALID_ARGUMENT', argument: Object.keys(options)[0] };
  await expect(lpCondition(lp, options as LpOptions)).rejects.toMatchObject(expected);
});
