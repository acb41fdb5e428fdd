// Workbooks, .npz and MAT-files, as the programs themselves write them.
import { readdirSync, readFileSync } from 'node:fs';
import { type ParseOptions, parseTable } from 'lapack-native/io';
import { beforeAll, describe, expect, test } from 'vitest';
import { refusal } from '../support/errors.js';
import { scratchFolder } from '../support/scratch.js';
import { matFile } from './container-files.js';
import { hasPython, python } from './support.js';

const scratch = scratchFolder();
const table = (name: string, options?: ParseOptions) => parseTable(readFileSync(scratch(name)), options);
const read = (name: string, options?: ParseOptions) => table(name, options).matrix.toArray();

const A = [
  [1.234, -2, 3],
  [0.1, 5, -6000],
];
const S = [
  [0, 2.5, 0],
  [1, 0, -3],
];
const map = (a: number[][], f: (x: number, i: number, j: number) => unknown) =>
  a.map((row, i) => row.map((x, j) => f(x, i, j)));
const Z = map(A, (re, i, j) => ({ re, im: 2 * A[1 - i][j] }));

describe.skipIf(!hasPython('numpy', 'scipy', 'openpyxl'))('files that NumPy, SciPy and openpyxl wrote', () => {
  beforeAll(() => {
    const { status, stderr } = python(readFileSync(new URL('written.py', import.meta.url), 'utf8'), scratch());
    expect(status, stderr).toBe(0);
  });

  test('.npz', () => {
    expect([read('one.npz'), read('several.npz', { variable: 'A' })]).toEqual([A, A]);
    expect(read('several.npz', { variable: 'Z' })).toEqual(Z);
    expect(read('several.npz', { variable: 'b' })).toEqual([[0], [1], [2]]);
    for (const form of ['csr', 'csc', 'coo']) expect(read(`${form}.npz`), form).toEqual(S);
  });

  test.each(['plain.mat', 'packed.mat'])('%s', (name) => {
    const of = (variable: string) => table(name, { variable }).matrix;
    const expected = {
      A,
      Z,
      S,
      F: map(A, Math.fround),
      C: map(A, (re, i, j) => ({ re: Math.fround(re), im: Math.fround(2 * A[1 - i][j]) })),
      I: [[1, -2]],
      L: map(A, (x) => Number(x > 0)),
      SZ: map(S, (x) => ({ re: x, im: x })),
      SL: map(S, (x) => Number(x > 0)),
      'Problem.A': S,
      'Problem.aux.b': A,
    };
    for (const [variable, values] of Object.entries(expected)) expect(of(variable).toArray(), variable).toEqual(values);
    expect([of('F').dtype, of('C').dtype, of('E').rows, of('E').cols]).toEqual(['float32', 'complex64', 0, 3]);
  });

  test('the only array of a MAT-file needs no name', () => expect(read('one.mat')).toEqual(A));

  test('every variant of a sheet reads as the clean one', () => {
    const names = readdirSync(scratch()).filter((name) => name.startsWith('same-'));
    expect(names).toHaveLength(19);
    for (const name of names) expect(read(name), name).toEqual(A);
    for (const name of ['title', 'units', 'margin'])
      expect(table(`same-${name}.xlsx`).columnNames).toEqual(['p', 'q', 'r']);
    expect(table('same-labels.xlsx').rowNames).toEqual(['a, "b"', '#2 <&> c']);
    expect(table('same-dates.xlsx').rowNames).toEqual(['2024-01-05', '2024-01-06 12:00:00']);
    expect(table('same-percent.xlsx').columnNames[0]).toBe('% fat');
    expect(table('same-cover.xlsx').warnings).toBeUndefined();
  });

  test('a sheet is chosen by name or place, and else with a warning', () => {
    for (const sheet of ['R&D', 'r&d', 1, '2']) expect(read('two.xlsx', { sheet })).toEqual(A);
    expect(table('two.xlsx').warnings).toEqual([expect.stringMatching(/'First', and not 'R&D'.*sheet:/)]);
    expect(table('hidden.xlsx').warnings).toEqual([expect.stringMatching(/row 2, which the sheet hides/)]);
  });

  test('decimal commas in text do not make thousands of a number', () => {
    expect(read('commas.xlsx', { decimal: ',' })).toEqual([[1.234, 2.5]]);
  });

  test.each<[string, ParseOptions, RegExp]>([
    ['several.npz', {}, /3 arrays: 'A', 'b', 'Z'.*variable/],
    ['several.npz', { variable: 'x' }, /no array is named 'x'/],
    ['dia.npz', {}, /tocsr/],
    ['packed.mat', {}, /'Problem.A'.*variable/],
    ['packed.mat', { variable: 'cube' }, /2×2×2/],
    ['packed.mat', { variable: 'text' }, /no array of numbers/],
    ['one.mat', { sheet: 0 }, /no workbook/],
    ['old.mat', {}, /version 4.*-v7/],
    ['a.rua', {}, /Harwell-Boeing.*mmwrite/],
    ['other.zip', {}, /Unpack/],
    ['two.xlsx', { sheet: 'Third' }, /the sheets are 'First', 'R&D'/],
    ['formula.xlsx', {}, /line 3, column 3: .*formula that has no value/],
    ['error.xlsx', {}, /line 3, column 2: .*error value/],
    ['hole.xlsx', {}, /line 3, column 3: .*empty/],
    ['commas.xlsx', {}, /'2,5' has a decimal comma/],
    ['date.xlsx', {}, /column 3: '1900-01-02' is not a number/],
  ])('refuses %s with %j', (name, options, message) => {
    expect(refusal(() => read(name, options))).toMatchObject({
      code: 'ERR_PARSE',
      message: expect.stringMatching(message),
    });
  });

  test.each(['zeros.npz', 'zeros.mat', 'far.xlsx'])('%s may not expand beyond the limit', (name) => {
    expect(refusal(() => read(name, { maxBytes: 1e6 })).code).toBe('ERR_TOO_LARGE');
  });

  test.each([
    ['one.npz', 200],
    ['packed.mat', 160],
  ])('a changed byte in the data of %s is noticed', (name, at) => {
    const bytes = readFileSync(scratch(name));
    bytes[at] ^= 1;
    expect(refusal(() => parseTable(bytes, { variable: name === 'one.npz' ? 'arr_0' : 'A' })).message).toMatch(
      /damaged/,
    );
  });
});

test.each([true, false])('doubles that MATLAB stores as small integers, little-endian: %s', (little) => {
  const { matrix } = parseTable(matFile({ little, compress: !little }));
  expect([matrix.dtype, matrix.toArray()]).toEqual([
    'float64',
    [
      [1, 3],
      [-2, 400],
    ],
  ]);
});

test('a MAT-file of version 7.3 is named', () => {
  const header = Buffer.from(`${'MATLAB 7.3 MAT-file'.padEnd(124)}\0\x02IM`, 'latin1');
  expect(refusal(() => parseTable(header)).message).toMatch(/7\.3.*'-v7'/);
});
