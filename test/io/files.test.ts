import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { BandMatrix, Matrix } from 'lapack-native';
import { parseMatrix, readMatrix, readTable, writeMatrix } from 'lapack-native/io';
import { describe, expect, test } from 'vitest';
import { writeAtomically } from '../../lib/io/atomic.js';
import { refusal } from '../support/errors.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const HARD = [
  [0.1, -0, 5e-324, Number.MAX_VALUE],
  [1 / 3, 2 ** 53 + 2, -Infinity, Number.NaN],
];

test.each(['csv', 'tsv', 'txt', 'mtx', 'npy', 'json', 'csv.gz', 'MTX.GZ', 'npy.gz', 'json.gz'])(
  'numbers survive .%s',
  async (extension) => {
    const path = scratch(`hard.${extension}`);
    const complex = HARD.map((row) => row.map((re, j) => ({ re, im: HARD[0][j] })));
    const single = Matrix.wrap(Float32Array.of(0.1, 1e-40), 1, 2);
    for (const a of [
      Matrix.from(HARD),
      Matrix.from(complex),
      single,
      BandMatrix.fromDiagonals({ 0: [1, -0], 1: [3] }),
    ]) {
      await writeMatrix(path, a);
      expect((await readMatrix(path)).toArray()).toEqual(a.toArray());
    }
    expect(readFileSync(path)[0] === 0x1f).toBe(/gz$/i.test(extension));
  },
);

test('reads URLs and streams, and goes by content before extension', async () => {
  await writeMatrix(pathToFileURL(scratch('really.csv')), [[1, 2]], { format: 'mtx' });
  expect((await readMatrix(pathToFileURL(scratch('really.csv')))).toArray()).toEqual([[1, 2]]);
  const bytes = gzipSync('[[1, 2]]');
  expect((await readMatrix(Readable.from([bytes.subarray(0, 1), bytes.subarray(1)]))).toArray()).toEqual([[1, 2]]);
  expect(parseMatrix(new TextEncoder().encode('1 2').buffer).toArray()).toEqual([[1, 2]]);
});

test('errors name the file', async () => {
  const file = scratch('bad.csv');
  writeFileSync(file, '1,2\n3,x\n');
  await expect(readMatrix(file)).rejects.toMatchObject({
    code: 'ERR_PARSE',
    file,
    line: 2,
    column: 2,
    message: expect.stringContaining(`${file}, line 2`),
  });
  await expect(readMatrix(scratch('absent.csv'))).rejects.toMatchObject({
    code: 'ERR_INVALID_ARGUMENT',
    cause: { code: 'ENOENT' },
  });
  await expect(readMatrix(scratch())).rejects.toThrow(/folder/);
  await expect(readMatrix(7 as never)).rejects.toMatchObject({ argument: 'path' });
  await expect(readMatrix(file, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  await expect(writeMatrix(scratch('a.xlsx'), [[1]])).rejects.toThrow(/must end in/);
});

describe('JSON', () => {
  test.each<[string, unknown]>([
    ['[1, 2]', [[1], [2]]],
    ['[]', []],
    ['{"columns": ["a"], "index": [0], "data": [[5]]}', [[5]]],
    ['{"x": [1, {"re": 2, "im": 3}]}', [[{ re: 1, im: 0 }], [{ re: 2, im: 3 }]]],
  ])('reads %s', (text, expected) => expect(parseMatrix(text).toArray()).toEqual(expected));

  test.each<[string, RegExp]>([
    ['[[1, 2], [3]]', /row 2 has 1/],
    ['[[1, null]]', /row 1, column 2.*null/],
    ['[["1"]]', /row 1, column 1/],
    ['[[1e999]]', /range/],
    ['[{"re": 1}]', /undefined/],
    ['{"rows": 2, "data": [1, 2, 3, 4]}', /array of rows/],
    ['[[1,\n2 3]]', /line 2: this is not valid JSON/],
  ])('refuses %s', (text, message) => expect(refusal(() => parseMatrix(text)).message).toMatch(message));
});

describe('limits', () => {
  test('a gzip bomb is refused on its opening and its last bytes', () => {
    const member = gzipSync(Buffer.alloc(2 ** 24, '0,'), { level: 4 });
    const bomb = Buffer.from(member);
    bomb.writeUInt32LE(2 ** 31, bomb.length - 4);
    expect(refusal(() => parseMatrix(bomb)).code).toBe('ERR_TOO_LARGE');
    expect(refusal(() => parseMatrix(member, { maxBytes: 2 ** 20 })).code).toBe('ERR_TOO_LARGE');
  });

  test('one that understates its size stops at the limit', () => {
    const bomb = Buffer.concat(Array(100).fill(gzipSync('0\n'.repeat(5000))));
    expect(refusal(() => parseMatrix(bomb, { maxBytes: 1e5 })).code).toBe('ERR_TOO_LARGE');
  });

  test('truncated gzip is refused', () => {
    expect(refusal(() => parseMatrix(gzipSync('1,2\n3,4\n').subarray(0, -5))).message).toMatch(/truncated/);
  });

  test('a file or a stream beyond the limit is not read', async () => {
    writeFileSync(scratch('huge.csv'), '');
    truncateSync(scratch('huge.csv'), 2 ** 33);
    await expect(readMatrix(scratch('huge.csv'))).rejects.toMatchObject({ code: 'ERR_TOO_LARGE' });
    const endless = (async function* () {
      for (;;) yield '1,2\n';
    })();
    await expect(readMatrix(endless, { maxBytes: 1000 })).rejects.toMatchObject({ code: 'ERR_TOO_LARGE' });
    expect(refusal(() => parseMatrix('1,2\n3,4', { maxElements: 3 })).code).toBe('ERR_TOO_LARGE');
  });
});

describe('writing', () => {
  test('a failure or an abort leaves the old file, and nothing else', async () => {
    mkdirSync(scratch('keep'));
    const path = scratch('keep', 'old.csv');
    writeFileSync(path, 'old');
    function* failing(): Generator<string> {
      yield 'new';
      throw new Error('disk full');
    }
    await expect(writeAtomically(path, failing())).rejects.toThrow('disk full');
    const controller = new AbortController();
    const aborted = writeMatrix(path, Matrix.zeros(300), { signal: controller.signal });
    controller.abort('stop');
    await expect(aborted).rejects.toBe('stop');
    await expect(writeMatrix(`${path}.gz`, [[1]], { columnNames: [] })).rejects.toMatchObject({
      argument: 'columnNames',
    });
    await expect(writeMatrix(scratch('keep', 'no', 'a.csv.gz'), [[1]])).rejects.toThrow(/cannot write/);
    expect([readdirSync(scratch('keep')), readFileSync(path, 'utf8')]).toEqual([['old.csv'], 'old']);
  });

  test.skipIf(process.platform === 'win32')('keeps a link and the permissions', async () => {
    writeFileSync(scratch('target.csv'), 'old');
    chmodSync(scratch('target.csv'), 0o600);
    symlinkSync('target.csv', scratch('link.csv'));
    await writeMatrix(scratch('link.csv'), [[7]]);
    expect(lstatSync(scratch('link.csv')).isSymbolicLink()).toBe(true);
    expect([readFileSync(scratch('target.csv'), 'utf8'), statSync(scratch('target.csv')).mode & 0o777]).toEqual([
      '7\n',
      0o600,
    ]);
  });

  test('takes the matrix as it was at the call', async () => {
    const x = Float64Array.of(1, 2);
    const done = writeMatrix(scratch('x.json'), x);
    x.fill(0);
    await done;
    expect(readFileSync(scratch('x.json'), 'utf8')).toBe('[1,2]\n');
  });

  test('labels stay text in a spreadsheet', async () => {
    await writeMatrix(
      scratch('named.csv'),
      [
        [1, -2],
        [3, 4],
      ],
      { columnNames: ['=1+1', 'a, "b"'], rowNames: ['@cmd', '-x'] },
    );
    expect(readFileSync(scratch('named.csv'), 'utf8')).toBe(`"","'=1+1","a, ""b"""\n"'@cmd",1,-2\n"'-x",3,4\n`);
    expect((await readTable(scratch('named.csv'))).matrix.toArray()).toEqual([
      [1, -2],
      [3, 4],
    ]);
  });

  test.each([
    [{ columnNames: ['2019', '1.5'] }],
    [{ columnNames: ['NA', '10%'] }],
    [{ rowNames: ['10', '20'] }],
    [{ columnNames: ['a', ''], rowNames: ['10', ''] }],
  ])('names that look like numbers do not join the matrix: %j', async (names) => {
    await writeMatrix(
      scratch('numeric.csv'),
      [
        [1, 2],
        [3, 4],
      ],
      names,
    );
    const table = await readTable(scratch('numeric.csv'));
    expect(table).toMatchObject(names);
    expect(table.matrix.toArray()).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });
});
