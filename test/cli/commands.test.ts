import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { backend, Matrix } from 'lapack-native';
import { parseMatrix, readMatrix, writeMatrix } from 'lapack-native/io';
import { describe, expect, test } from 'vitest';
import { root } from '../support/child.js';
import { scratchFolder } from '../support/scratch.js';
import { hasShared, sharedPath } from '../support/shared.js';
import { CLI, commandIn, optionsIn } from './support.js';

const scratch = scratchFolder();
const [cli, options] = [commandIn(scratch()), optionsIn(scratch())];

const numbers = (text: string) => parseMatrix(text, { delimiter: ',' }).toArray().flat();
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12));

for (const [name, content] of Object.entries({
  'A.csv': '4,1\n2,3\n',
  'b.csv': '6\n8\n',
  'german.csv': 'p;q\n0,5;0\n1;0,25\n',
  'singular.csv': '1,2,3\n4,5,6\n7,8,9\n',
  'line.csv': 'x,Y,remark\n0,1,good\n1,3,bad\n2,5,good\n',
  'tiny.mps': 'NAME T\nROWS\n N C\n G R\nCOLUMNS\n X C 3 R 2\nRHS\n B R 1\nENDATA\n',
})) {
  writeFileSync(scratch(name), content);
}

describe('solve', () => {
  test('prints x, and reports on standard error', () => {
    const { status, stdout, stderr } = cli('solve A.csv b.csv');
    expect([status, stdout]).toEqual([0, '1\n2\n']);
    expect(stderr).toMatch(/2 x 2.*\nstructure .*\nmethod .*\ncondition .*\ndigits +15.*as given.*magnified/s);
  });

  test('takes gzip on standard input and ones for b, and gives a file and JSON', async () => {
    const { stdout, stderr } = cli('solve - -o x.npy --json', gzipSync('[[2, 0], [0, 4]]'));
    expect(JSON.parse(stdout)).toMatchObject({ x: [0.5, 0.25], method: 'diagonal', digits: 15 });
    expect(stderr).toMatch(/all ones/);
    expect((await readMatrix(scratch('x.npy'))).toArray()).toEqual([[0.5], [0.25]]);
  });

  test('reads a lone column with the decimal commas of A', () => {
    expect(cli('solve german.csv - -q', '1,5\n4\n')).toMatchObject({ stdout: '3\n4\n', stderr: '' });
  });

  test('proves its bound on request', () => {
    const { stdout, stderr } = cli('solve - --accuracy verified --json', '3\n');
    const { lower, upper } = JSON.parse(stdout);
    // The double nearest to a third lies below it.
    expect([lower[0] <= 1 / 3, upper[0] > 1 / 3, upper[0] - lower[0] < 1e-15]).toEqual([true, true, true]);
    expect(stderr).toMatch(/digits +15 .*proved/);
  });

  test('a singular matrix ends with status 1 and no result', () => {
    expect(cli('solve singular.csv -q')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^error: .*singular/),
    });
  });

  test.skipIf(!hasShared)('west0479', () => {
    const { x, digits } = JSON.parse(cli(['solve', sharedPath('data', 'matrices', 'west0479.mtx'), '--json']).stdout);
    expect([x.length, digits >= 14]).toEqual([479, true]);
  });
});

test.each<[string, string, RegExp]>([
  ['sovle A.csv', '', /Did you mean solve/],
  ['solve absent.csv', '', /cannot read absent.csv: no such file/],
  ['solve -', '1,2,3\n4,5,6\n', /must be square.*lstsq/],
  ['solve A.csv -', '1\n2\n3\n', /A.csv has 2 rows.*standard input has 3/],
  ['solve A.csv -', '1O\n2\n', /standard input, line 1, column 1: .*--b-header.*--b-skip-rows 1/],
  ['det -', '1,2\nNaN,4\n', /row 2, column 1 of the matrix is NaN/],
  ['solve tiny.mps', '', /linear program.*lp-cond/],
  ['inv absent.csv -o x.xlsx', '', /must end in/],
  ['lstsq line.csv --target z', '', /no column is named 'z'; the names are 'x', 'Y'/],
])('%s is a mistake, told without a stack', (args, input, message) => {
  const { status, stdout, stderr } = cli(args, input);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('lstsq regresses a named column, with an intercept unless told otherwise', () => {
  const { stdout } = cli('lstsq line.csv --target y');
  expect(stdout).toMatch(/\nintercept,.*\nx,/);
  expect(numbers(stdout)).toEqual(near([1, 2]));
  const { coefficients } = JSON.parse(cli('lstsq line.csv --target Y --no-intercept --json').stdout);
  expect(coefficients).toEqual({ x: expect.closeTo(13 / 5, 12) });
});

test.skipIf(!hasShared)("lstsq gives NIST's coefficients for Longley's data", () => {
  const file = (name: string) => sharedPath('data', 'regression', name);
  const { x } = JSON.parse(cli(['lstsq', file('longley.csv'), '--target', 'y', '--json']).stdout);
  const { coefficients } = JSON.parse(readFileSync(file('longley.json'), 'utf8'));
  expect(x.map((value: number, k: number) => value / coefficients[k])).toEqual(near(Array(7).fill(1)));
});

test('lstsq fits a polynomial', () => {
  const { coefficients } = JSON.parse(cli('lstsq - --target y --degree 2 --json', 't,y\n0,1\n1,2\n2,9\n3,22\n').stdout);
  expect(Object.entries(coefficients).flat()).toEqual(['intercept', 1, 't', -2, 't^2', 3]);
});

test('inv, det and cond', () => {
  expect(JSON.parse(cli('inv A.csv --json').stdout)).toEqual([near([0.3, -0.1]), near([-0.2, 0.4])]);
  expect(cli('det A.csv').stdout).toBe('10\n');
  expect(cli('det - --json', '1e200,0\n0,-2e200\n')).toMatchObject({
    stdout: '"-Infinity"\n',
    stderr: expect.stringContaining('-2.000e+400'),
  });
  expect(cli('det -', '1e200,0\n0,1e200\n').stderr).toContain('about 1.000e+400');
  expect(numbers(cli('cond A.csv --norm 1').stdout)).toEqual(near([3]));
});

test('solve and inv escalate on request, as their refusal says', () => {
  const a = '308061521170129,190392490709135\n190392490709135,117669030460994\n';
  expect(cli('solve -', a)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--on-ill-conditioned escalate'),
  });
  expect(numbers(cli('inv - --on-ill-conditioned escalate', a).stdout)).toEqual([
    117669030460994, -190392490709135, -190392490709135, 308061521170129,
  ]);
});

test('det proves its digits on request', () => {
  // Cassini's identity, whose products a double cannot hold.
  const fibonacci = '308061521170129,190392490709135\n190392490709135,117669030460994\n';
  expect(cli('det -', fibonacci).stderr).toMatch(/digits +about 0 /);
  expect(cli('det - --accuracy verified', fibonacci)).toMatchObject({
    stdout: '1\n',
    stderr: expect.stringMatching(/digits +at least 14 \(proved\)/),
  });
  expect(cli('det - --accuracy verified --log', fibonacci).stderr).toMatch(/digits +14 \(logAbs errs by at most/);
  expect(cli('det singular.csv --accuracy verified').stderr).toContain('proved singular');
});

test('eig and svd, with their vectors and plots', async () => {
  expect(numbers(cli('eig - --vectors v.csv', '2,1\n1,2\n').stdout)).toEqual(near([1, 3]));
  expect((await readMatrix(scratch('v.csv'))).data.map(Math.abs)[0]).toBeCloseTo(Math.SQRT1_2, 12);
  const { values, vectors } = JSON.parse(cli('eig - --json --plot e.svg', '0,-1\n1,0\n').stdout);
  expect([values.map(({ im }) => im).sort(), vectors.length]).toEqual([near([-1, 1]), 2]);
  const { u, s, vt } = JSON.parse(cli('svd - --json --plot s.svg', '3,0,0\n0,-4,0\n').stdout);
  expect([s, u.length, vt[0].length]).toEqual([near([4, 3]), 2, 3]);
  for (const name of ['e.svg', 's.svg']) expect(readFileSync(scratch(name), 'utf8').match(/<circle/g)).toHaveLength(2);
});

test('eig and svd report digits, and prove them on request', () => {
  expect(cli('svd A.csv').stderr).toMatch(/digits +about 14 to 15 \(an estimate/);
  const exact = cli('eig A.csv --accuracy verified');
  expect([numbers(exact.stdout).sort(), exact.stderr]).toEqual([
    [2, 5],
    expect.stringMatching(/digits +15 \(proved\)/),
  ]);
  const { stdout, stderr } = cli('svd singular.csv --accuracy verified --json --values-only');
  const { s, errorBounds } = JSON.parse(stdout);
  expect(s[2]).toBeLessThanOrEqual(errorBounds[2]);
  expect(stderr).toMatch(/digits +15, but none in 1 value of modulus at most \S+e-\d\d \(proved\)/);
  expect(cli('eig A.csv A.csv --accuracy verified')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/exactly symmetric/),
  });
});

test('lp-cond encloses a case that is known by hand', () => {
  const { stdout, stderr } = cli('lp-cond tiny.mps --json');
  const { lower, upper } = JSON.parse(stdout).cond;
  expect([lower <= 1.5, upper >= 1.5, upper - lower < 1e-9]).toEqual([true, true, true]);
  expect(stderr).toMatch(/condition number is about 1.5/);
});

test('convert', () => {
  expect(cli('convert german.csv --keep-names').stdout).toBe('p,q\n0.5,0\n1,0.25\n');
});

test('info, --version and --help', () => {
  // Reference LAPACK has no variable for its threads.
  const { name, threads } = backend();
  expect(JSON.parse(cli('info --json').stdout)).toMatchObject({
    threads: name === 'other' ? threads : 1,
    selfCheck: { passed: true, checks: 16 },
  });
  expect(cli('--version').stdout.trim()).toBe(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version);
  expect(cli('solve --help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
});

describe.skipIf(process.platform === 'win32')('ending early', () => {
  test('a closed pipe is quiet', async () => {
    await writeMatrix(scratch('large.npy'), Matrix.zeros(1500));
    const child = spawn(process.execPath, [CLI, 'convert', 'large.npy'], options);
    child.stdout.once('data', () => child.stdout.destroy());
    const [[status], said] = await Promise.all([once(child, 'exit'), child.stderr.toArray()]);
    expect([status, said]).toEqual([0, []]);
  });

  test('Ctrl-C during a write leaves the old file, and no other', async () => {
    await writeMatrix(scratch('larger.npy'), Matrix.zeros(2000));
    mkdirSync(scratch('out'));
    writeFileSync(scratch('out', 'old.csv'), 'old');
    const watcher = watch(scratch('out'));
    const child = spawn(process.execPath, [CLI, 'convert', 'larger.npy', 'out/old.csv'], options);
    await once(watcher, 'change');
    watcher.close();
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect([readdirSync(scratch('out')), readFileSync(scratch('out', 'old.csv'), 'utf8')]).toEqual([
      ['old.csv'],
      'old',
    ]);
  });
});
