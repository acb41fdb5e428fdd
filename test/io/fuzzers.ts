// Each fuzzer makes one random case and throws if the readers get it wrong. bench/fuzz-io.ts runs them at length.
import { deepStrictEqual } from 'node:assert';
import { gzipSync } from 'node:zlib';
import { LapackError, Matrix } from 'lapack-native';
import { type Format, parseMatrix } from 'lapack-native/io';
import { entriesOf } from '../../lib/io/entries.js';
import { encode } from '../../lib/io/write.js';
import { pick, type Random } from '../support/random.js';
import { containerFile } from './container-files.js';
import { about, below, damaged, overwritten, survives } from './damage.js';

const digits = (random: Random, count: number): string =>
  Array.from({ length: count }, () => below(random, 10)).join('');

function anyDouble(random: Random): number {
  const kind = below(random, 6);
  if (kind === 0)
    return pick(random, [
      0,
      -0,
      1,
      2,
      2020,
      2021,
      5e-324,
      Number.MAX_VALUE,
      Infinity,
      -Infinity,
      Number.NaN,
      1e21,
      1e-7,
    ]);
  if (kind === 1) return below(random, 4);
  if (kind === 2) return below(random, 9999) / 1000;
  const bits = new DataView(new ArrayBuffer(8));
  for (let k = 0; k < 8; k++) bits.setUint8(k, below(random, 256));
  return kind === 3 ? bits.getFloat64(0) : random() - 0.5;
}

function anyMatrix(random: Random): Matrix {
  const [rows, cols] = [1 + below(random, 4), 1 + below(random, 4)];
  const complex = random() < 0.25;
  const data = Float64Array.from({ length: rows * cols * (complex ? 2 : 1) }, () => anyDouble(random));
  return Matrix.wrap(data, rows, cols, {
    dtype: complex ? 'complex128' : 'float64',
    layout: pick(random, ['row', 'col']),
  });
}

const FORMATS: Format[] = ['csv', 'csv', 'mtx', 'npy', 'json'];

function written(a: Matrix, format: Format, random: Random): Buffer {
  const names = (count: number) =>
    format === 'csv' && random() < 0.3
      ? Array.from({ length: count }, (_, k) => pick(random, ['a', 'b c', '=x', 'né, ', '"q"', '#', 'x;y']) + k)
      : undefined;
  const dialect = pick(random, [
    {},
    {},
    { delimiter: ' ' },
    { delimiter: '\t' },
    { delimiter: ';' },
    { decimal: ',' as const },
  ]);
  // One labelled row of nothing but NaN or Inf is taken for a header.
  const columnNames = a.data.some(Number.isFinite) ? names(a.cols) : undefined;
  const chunks = encode(entriesOf(a), format, { ...dialect, columnNames, rowNames: columnNames && names(a.rows) });
  return Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
}

/** Decimals of any length, and those next to the midpoint of two doubles, against the engine's own conversion. */
function decimals(random: Random): void {
  let text = `${digits(random, below(random, 20))}.${digits(random, 1 + below(random, 20))}e${below(random, 620) - 340}`;
  if (random() < 0.5) {
    const odd = (BigInt(2 ** 52 + below(random, 2 ** 52)) << 1n) | 1n;
    const shift = below(random, random() < 0.5 ? 20 : 900);
    const [exact, power] = random() < 0.5 ? [odd << BigInt(shift), 0] : [odd * 5n ** BigInt(shift), -shift];
    const cut = Math.max(0, String(exact).length - 16 - below(random, 24));
    text = `${exact / 10n ** BigInt(cut) + BigInt(below(random, 3) - 1)}e${power + cut}`;
  }
  const file = `%%MatrixMarket matrix array real general\n1 1\n${text}`;
  about(text, () => deepStrictEqual(parseMatrix(file).get(0, 0), Number(text)));
}

function roundTrips(random: Random): void {
  const a = anyMatrix(random);
  const bytes = written(a, pick(random, FORMATS), random);
  about(bytes, () => deepStrictEqual(parseMatrix(bytes).toArray(), a.toArray()));
}

const SPARSE = ['real general', 'integer symmetric', 'real skew-symmetric'].map(
  (kind) => `%%MatrixMarket matrix coordinate ${kind}\n% note\n3 3 3\n2 1 4\n3 1 -1\n3 2 7\n`,
);

/** Whatever is done to a file, the result is a matrix or a LapackError. */
function mutations(random: Random): void {
  const format = pick(random, FORMATS);
  let bytes: Buffer = random() < 0.15 ? Buffer.from(pick(random, SPARSE)) : written(anyMatrix(random), format, random);
  if (random() < 0.25 && format === 'csv') bytes = Buffer.from(sheet(random).lines.join('\n'));
  if (random() < 0.03) bytes = gzipSync(bytes);
  survives(random, damaged(random, bytes), format);
}

const PASTES = [
  '{"x":[1,2,null],"y":[{"re":3,"im":1},"5",7],"w":["a","b","a"]}',
  '[{"x":1,"y":3,"1":"a"},{"y":NaN,"x":2}]',
  '{"x":{"5":1,"2":2},"y":{"5":3,"2":4}}',
  '{"schema":{"primaryKey":["i"]},"data":[{"i":0,"x":1},{"i":1,"x":2}]}',
  '{"columns":["a",1],"index":[0,"b"],"data":[[1,2],[3,4]]}',
  '{"x":1}\n{"x":2}\n',
  'array([[1. +2.j, 3.],\n       [4., nan]], dtype=complex64)',
  'A = [1 2; 3 4\n5 6];',
  'A =\n\n   1.0e+03 *\n\n  Columns 1 through 2\n\n 1.5 2\n 3 4\n\n  Column 3\n\n 5\n 6\n',
  'id,age,x,note\n,years,m2,\n1,18-24,(3),\n2,65+,4,seen\nMean,,0.5,\n',
];

function pastes(random: Random): void {
  survives(random, damaged(random, Buffer.from(pick(random, PASTES))));
}

function containers(random: Random): void {
  const mutate = (bytes: Buffer): Buffer => pick(random, [damaged, overwritten, overwritten])(random, bytes);
  survives(random, random() < 0.8 ? containerFile(random, mutate) : mutate(containerFile(random, (bytes) => bytes)));
}

interface Sheet {
  values: number[][];
  lines: string[];
  /** The line of the damaged cell, from 1. */
  line: number;
}

/** A table in a random dialect, with `damage` in place of one number if that is given. */
function sheet(random: Random, damage?: string): Sheet {
  const maybe = (): boolean => random() < 0.3;
  const delimiter = pick(random, damage === '' ? [',', ';', '\t', ', '] : [',', ';', '\t', ' ', ', ']);
  const [comma, quoteAll, grouped, minus, labels, header] = Array.from({ length: 6 }, maybe);
  const [rows, cols] = [3 + below(random, 3), (damage === '' ? 2 : 1) + below(random, 4)];
  const values = Array.from({ length: rows }, () =>
    Array.from({ length: cols }, () =>
      pick(random, [below(random, 10), (below(random, 4e5) - 2e5) / 100, below(random, 1e7)]),
    ),
  );
  // At least two cells show the decimal mark, since one may be damaged.
  values[0][0] = values[rows - 1][cols - 1] = 7.25;
  const quoted = (cell: string): string =>
    quoteAll || cell.includes(delimiter[0]) || (cols === 1 && cell.includes(',')) ? `"${cell}"` : cell;
  const spell = (value: number): string => {
    const text = grouped ? value.toLocaleString('en-US') : String(value);
    return text.replace(/[-.,]/g, (c) => (c === '-' ? (minus ? '−' : c) : (c === '.') === comma ? ',' : '.'));
  };
  const cells = values.map((row) => row.map(spell));
  const damagedRow = below(random, rows);
  if (damage !== undefined) cells[damagedRow][below(random, cols)] = damage;
  const pandas = labels && header && maybe();
  const label = pick(random, ['r', 'Sample ', 'größe']);
  const ending = delimiter !== ' ' && maybe() ? delimiter : '';
  const join = (row: string[]): string => row.map(quoted).join(delimiter) + ending;

  const lines: string[] = [];
  if (maybe()) lines.push('# exported 2024-01-05');
  if (maybe()) lines.push(pick(random, ['Results', 'The results of the run, with notes on each', 'Annual report']), '');
  if (header) {
    const names = values[0].map((_, j) => (pandas && delimiter !== ' ' ? `${j}` : `x${j}`));
    lines.push(join(labels ? [pandas && delimiter !== ' ' ? '' : 'name', ...names] : names));
  }
  let line = 0;
  cells.forEach((row, i) => {
    lines.push(join(labels ? [pandas && delimiter !== ' ' ? `${i}` : label + i, ...row] : row));
    if (i === damagedRow) line = lines.length;
    if (random() < 0.1) lines.push(pick(random, ['', '  ', '# note']));
  });
  return { values, lines, line };
}

function dialects(random: Random): void {
  const { values, lines } = sheet(random);
  const text = lines.join(pick(random, ['\n', '\r\n', '\r'])) + pick(random, ['', '\n']);
  const bytes = random() < 0.2 ? Buffer.from(`\ufeff${text}`, 'utf16le') : Buffer.from(text);
  about(text, () => deepStrictEqual(parseMatrix(bytes).toArray(), values));
}

/** One bad cell in any dialect is an error on its line, and never a smaller matrix. */
function damagedCells(random: Random): void {
  const { lines, line } = sheet(random, pick(random, ['', 'NA', '1O', '4..5', '#REF!', '12x', '-', '3e']));
  const text = lines.join('\n');
  about(text, () => {
    let outcome: unknown;
    try {
      outcome = parseMatrix(text).toArray();
    } catch (error) {
      outcome = error instanceof LapackError && error.line === line ? 'refused' : String(error);
    }
    deepStrictEqual(outcome, 'refused');
  });
}

export const fuzzers = { decimals, roundTrips, mutations, pastes, containers, dialects, damagedCells };
