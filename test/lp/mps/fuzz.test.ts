// MPS_FUZZ_RUNS=200000 gives a longer run.
import { gzipSync } from 'node:zlib';
import { LapackError } from 'lapack-native';
import { parseMps } from 'lapack-native/lp';
import { expect, it } from 'vitest';
import { programOf } from '../../../lib/lp/program.js';
import { seeded } from '../../support/random.js';
import { entries, tinyProgram } from '../support/programs.js';
import { FIXED, FREE } from './samples.js';

const RUNS = Number(process.env.MPS_FUZZ_RUNS ?? 2000);
const random = seeded(1);
const below = (count: number) => Math.floor(random() * count);
const pick = <T>(items: T[]): T => items[below(items.length)];

const TOKENS = [
  ...`${FIXED} ${FREE}`.split(/\s+/),
  ...['', '$', '*', '\n', '\t', '\0', '\x1b[2J', 'é', '__proto__', 'constructor', 'OBJNAME', 'QUADOBJ', 'FX', 'BV'],
  ...['1e999', '-1e30', '1e30', 'inf', 'nan', '1e-999', '-', '.', '1e', '9'.repeat(400)],
];

function mutate(text: string): string {
  const parts = text.split(pick([/(?<=\n)/, /(?<=\s)(?=\S)/, /(?:)/]));
  const k = below(parts.length);
  const replacements = [[], [parts[k], parts[k]], [pick(parts), parts[k]], [`${pick(TOKENS)}${pick([' ', '\n', ''])}`]];
  return parts.toSpliced(k, 1, ...pick(replacements)).join('');
}

it('turns any damaged file into a sound program or an ERR_PARSE with its line', () => {
  let accepted = 0;
  for (let run = 0; run < RUNS; run++) {
    let text = pick([FIXED, FREE]);
    for (let count = 1 + below(3); count > 0; count--) text = mutate(text);
    try {
      programOf(parseMps(text));
      accepted++;
    } catch (error) {
      if (!(error instanceof LapackError)) throw error;
      // Bounds that cross are a fault of the model, which the file states correctly.
      if (/must not exceed upper/.test(error.message)) continue;
      expect(error.code, text).toBe('ERR_PARSE');
      expect(error.line).toBeGreaterThan(0);
      expect(error.line).toBeLessThanOrEqual(text.split('\n').length);
      expect(error.message).toMatch(/^\P{Cc}{1,250}$/u);
    }
  }
  expect(accepted / RUNS).toBeGreaterThan(0.05);
});

it('refuses every truncation', () => {
  for (const whole of [Buffer.from(FIXED.trimEnd()), gzipSync(FREE)]) {
    for (let length = 0; length < whole.length; length++) {
      expect(() => parseMps(whole.subarray(0, length))).toThrow(expect.objectContaining({ code: 'ERR_PARSE' }));
    }
  }
});

it('takes linear time on a very long line', () => {
  for (const filler of [' ', '1', ' 1', ' $', ' $a', "'"]) {
    const text = FREE.replace(' Z SPARE 9', ` Z SPARE 9${filler.repeat(100_000)}x\n?`);
    expect(() => parseMps(text)).toThrow(expect.objectContaining({ code: 'ERR_PARSE' }));
  }
});

it('reads back random programs, whatever their layout and their names', () => {
  for (let run = 0; run < RUNS / 10; run++) {
    const { a, b, c, rowTypes, lower, upper } = tinyProgram(random, entries.decimals(random));
    const isFixed = run % 2 === 0;
    // Names that are numbers, or are shared by a row and a column, must not confuse a line with blank fields.
    const prefixes = ['', 'r', 'N', ...(isFixed ? ['r ', '1 '] : ['a_long_name_'])];
    const [rowNames, columnNames] = [b, c].map((list) => list.map((_, k) => `${pick(prefixes)}${k}`));
    const card = (type: string, first: string, second = '', value: number | string = '') =>
      isFixed
        ? ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`
        : ['', type, first, second, value].join(' '.repeat(1 + below(4)));
    const set = pick(['', 'SET', '1']);
    const text = [
      'ROWS',
      card('N', 'obj'),
      ...rowNames.map((name, i) => card({ '<=': 'L', '=': 'E', '>=': 'G' }[rowTypes[i]], name)),
      'COLUMNS',
      ...columnNames.flatMap((name, j) => [
        card('', name, 'obj', c[j]),
        ...rowNames.map((row, i) => card('', pick([name, '']), row, a[i][j])),
      ]),
      'RHS',
      ...rowNames.map((row, i) => card('', set, row, b[i])),
      'BOUNDS',
      ...columnNames.flatMap((name, j) => [
        lower[j] === -Infinity ? card('MI', set, name) : card('LO', set, name, lower[j]),
        upper[j] === Infinity ? card('PL', set, name) : card('UP', set, name, upper[j]),
      ]),
      'ENDATA',
    ].join('\n');
    const canonical = (lp: Parameters<typeof programOf>[0]) => {
      const { a: sparse, ...rest } = programOf(lp);
      const cells = Array.from(sparse.values, (value, k) => `${sparse.i[k]},${sparse.j[k]}:${value}`);
      return JSON.stringify([rest, cells.sort()]);
    };
    expect(canonical(parseMps(text)), text).toBe(canonical({ a, b, c, rowTypes, lower, upper, rowNames, columnNames }));
  }
});
