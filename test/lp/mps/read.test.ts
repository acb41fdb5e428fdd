import { writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { type MpsProgram, parseMps, readMps } from 'lapack-native/lp';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { FIXED, FREE } from './samples.js';

const scratch = scratchFolder();

function plain({ a, b, c, rowTypes, lower, upper, maximize, objectiveConstant }: MpsProgram) {
  const rows = Array.from({ length: a.rows }, () => new Array(a.cols).fill(0));
  for (const [k, value] of a.values.entries()) rows[a.i[k]][a.j[k]] += value;
  return { a: rows, b: [...b], c: [...c], rowTypes, lower: [...lower], upper: [...upper], maximize, objectiveConstant };
}

const EXPECTED = {
  a: [
    [1, 1, 0],
    [1, 0, 0],
    [0, -1, 2.5],
    [1, 1, 0],
  ],
  b: [4, 1, 7, 1.5],
  c: [1, 2, -1],
  rowTypes: ['<=', '>=', '=', '>='],
  lower: [0, -1, -Infinity],
  upper: [4, Infinity, Infinity],
  maximize: true,
  objectiveConstant: 10,
};

/** A program with the row r and the column x, and then `rest`. */
const small = (rest: string, type = 'L') => `NAME\nROWS\n N obj\n ${type} r\nCOLUMNS\n x obj 1 r 2\n${rest}\nENDATA\n`;

describe('the same program', () => {
  it.each<[string, string | Uint8Array]>([
    ['fixed', FIXED],
    ['free', FREE],
    ['in lower case', FREE.toLowerCase()],
    ['with CRLF', FIXED.replaceAll('\n', '\r\n')],
    ['with CR', FREE.replaceAll('\n', '\r')],
    ['with tabs', FREE.replace(/ +/g, '\t')],
    ['with no indentation', FREE.replace(/^ +/gm, '')],
    ['all indented', FREE.replace(/^/gm, '    ')],
    ['with no set names', FREE.replace(/ (RHS|RNG|BND) /g, ' ')],
    ['with no NAME', FREE.replace(/^NAME.*\n/, '')],
    ['with a byte-order mark', `\ufeff${FREE}`],
    ['with $ comments everywhere', FREE.replaceAll('\n', ' $ a remark 1\n')],
    ['with names that start with $', FREE.replace(/\b(X|LIM)/g, '$$$1')],
    ['with sequence numbers', FIXED.replace(/^ .{12,}$/gm, (line) => `${line.padEnd(72)}TEST0010`)],
    [
      'with OBJSENSE after the rows',
      FREE.replace('OBJSENSE MAXIMIZE\n', '').replace('COLUMNS', 'OBJSENSE\n MAX\nCOLUMNS'),
    ],
    ['from PuLP', `*SENSE:Maximize\n${FREE.replace('OBJSENSE MAXIMIZE\n', '')}`],
    ['gzipped', gzipSync(FIXED)],
    ['in UTF-16', Buffer.from(`\ufeff${FIXED}`, 'utf16le')],
  ])('%s', (_, input) => expect(plain(parseMps(input))).toEqual(EXPECTED));

  it('keeps names with spaces, and says what it left out', () => {
    expect(parseMps(FIXED)).toMatchObject({
      name: 'A TEST',
      rowNames: ['LIM 1', 'LIM 2', 'MY EQN', 'LIM 1'],
      columnNames: ['X ONE', 'Y', 'Z'],
      notices: [expect.stringMatching(/relaxation: 'Y'\.$/), expect.stringMatching(/left out: 'SPARE'/)],
    });
  });

  it('reads files and streams, and names the file at fault', async () => {
    const file = scratch('model.mps.gz');
    writeFileSync(file, gzipSync(FIXED));
    expect(plain(await readMps(file))).toEqual(EXPECTED);
    expect(plain(await readMps(Readable.from([FREE])))).toEqual(EXPECTED);
    await expect(readMps(file, { format: 'free' })).rejects.toMatchObject({ code: 'ERR_PARSE', file, line: 7 });
    await expect(readMps(scratch('absent.mps'))).rejects.toThrow(/cannot read .*absent.mps/);
  });
});

it.each([
  ['L', 3, ['<=', '>='], [5, 2]],
  ['L', -3, ['<=', '>='], [5, 2]],
  ['G', -3, ['>=', '<='], [5, 8]],
  ['E', 3, ['>=', '<='], [5, 8]],
  ['E', -3, ['<=', '>='], [5, 2]],
  ['E', 0, ['='], [5]],
  ['E', 1e30, ['>='], [5]],
])('gives an %s row the range %d', (type, range, rowTypes, b) => {
  expect(plain(parseMps(small(`RHS\n r 5\nRANGES\n r ${range}`, type)))).toMatchObject({ rowTypes, b });
});

it.each([
  ['UP B x 3', 0, 3],
  ['UP B x 0', 0, 0],
  ['UP B x -3', -Infinity, -3],
  ['UP B x -3\n LO B x -5', -5, -3],
  ['LO x -1.5D+1', -15, Infinity],
  ['FX B x 2', 2, 2],
  ['FR B x', -Infinity, Infinity],
  ['FR x', -Infinity, Infinity],
  ['FR B x 0', -Infinity, Infinity],
  ['MI x 0\n UP x 2', -Infinity, 2],
  ['UP B x 1\n PL B x', 0, Infinity],
  ['LO B x -1e30\n UP B x Inf', -Infinity, Infinity],
  ['BV B x', 0, 1],
  ['LI B x 1\n UI B x 9', 1, 9],
  ['UP B x 1\n UP OTHER x 2', 0, 1],
])('reads the bounds %j', (lines, lower, upper) => {
  expect(plain(parseMps(small(`BOUNDS\n ${lines}`)))).toMatchObject({ lower: [lower], upper: [upper] });
});

it('uses the first of several sets, with a notice', () => {
  const lp = parseMps(small('RHS\n one r 1\n two r 2\n obj 5'));
  expect([lp.b[0], lp.objectiveConstant, lp.notices]).toEqual([1, 0, ["Only the first set in RHS, 'one', is used."]]);
});

it('does not take a name, a row and a value for one fixed name', () => {
  const file = (name: string) => `ROWS\n N  c\n G  r\nCOLUMNS\n    ${name}     r         2\nENDATA`;
  expect(parseMps(file('x c 3'))).toMatchObject({ columnNames: ['x'], c: Float64Array.of(3) });
  expect(parseMps(file('x c 3'), { format: 'fixed' }).columnNames).toEqual(['x c 3']);
  expect(parseMps(file('x c d')).columnNames).toEqual(['x c d']);
});

it('takes the first of several ranked objectives, and a name that is marked FREE', () => {
  const lp = parseMps('NAME plan FREE\nROWS\n N one 2 1 0 0\n N two 1 1 0 0\nCOLUMNS\n x one 3 two 4\nENDATA');
  expect(lp).toMatchObject({ name: 'plan', c: Float64Array.of(3), notices: [expect.stringMatching(/'two'/)] });
});

it('takes the objective that OBJNAME names', () => {
  expect([...parseMps(FREE.replace('ROWS', 'OBJNAME\n SPARE\nROWS')).c]).toEqual([0, 0, 9]);
});

it('keeps an empty row, and leaves out one with an infinite right-hand side', () => {
  const lp = parseMps('ROWS\n E empty\n L free\nCOLUMNS\n x free 1\nRHS\n free 1e30\nENDATA');
  expect(lp).toMatchObject({
    rowNames: ['empty'],
    notices: [expect.stringMatching(/'free'/), expect.stringMatching(/no N row/)],
  });
});

it.each([
  ['', 1, /empty/],
  ['1,2\n3,4', 1, /expected a section/],
  ['Minimize\n obj: x', 1, /looks like the LP format/],
  ['NAME x\nENDATA', 2, /no ROWS/],
  ['ROWS\n N obj\n Q r', 3, /row type/],
  ['ROWS\n N obj\n L obj', 3, /declared twice/],
  ['ROWS\n N obj\nCOLUMNS\n obj 1', 4, /no column before/],
  ['OBJSENSE\n UP', 2, /MAX or MIN/],
  [small('').replace('ENDATA', ''), 6, /without ENDATA/],
  [small(' y s 1'), 7, /'s' is not in ROWS/],
  [small(' y r'), 7, /has no value/],
  [small(' y r 1 obj'), 7, /has no value/],
  [small(' y r 1,5'), 7, /number, but found '1,5'/],
  [small(' y r 0x10'), 7, /number/],
  [small(' y r NaN'), 7, /number/],
  [small(' y r 1e999'), 7, /finite/],
  [small(' x r 3'), 7, /already has/],
  [small(" m 'MARKER' 'SOSORG'"), 7, /markers/],
  [small('RHS\n r 1\n r 2'), 9, /twice/],
  [small('RHS\n r 1e30', 'G'), 8, /right-hand side/],
  [small('RHS\nRHS'), 8, /second RHS/],
  [small('BOUNDS\n UP B y 1'), 8, /'y' is not in COLUMNS/],
  [small('BOUNDS\n UP B x'), 8, /number/],
  [small('BOUNDS\n SC B x 1'), 8, /bound type/],
  [small('BOUNDS\n LO B x 1e30'), 8, /no value/],
  [small('BOUNDZ'), 7, /section.*'BOUNDZ'/],
  [small('QUADOBJ\n x x 1'), 7, /QUADOBJ is not part of a linear program/],
  [small('QCMATRIX r\n x x 1'), 7, /QCMATRIX/],
  [small('CSECTION k 0 QUAD\n x'), 7, /CSECTION/],
  [`${small('')}NAME\nQMATRIX\n x x 1\nENDATA`, 10, /QMATRIX/],
  [FIXED.replace('2.5', 'two'), 19, /number, but found 'two'/],
])('refuses malformed file %#', (text, line, message) => {
  expect(() => parseMps(text)).toThrow(
    expect.objectContaining({ code: 'ERR_PARSE', line, message: expect.stringMatching(message) }),
  );
});
