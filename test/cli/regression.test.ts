import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { hasShared, sharedPath } from '../support/shared.js';
import { commandIn } from './support.js';

const cli = commandIn(scratchFolder()());
const near = (values: number[], digits = 12) => values.map((value) => expect.closeTo(value, digits));

function regress(flags: string, table: string | Uint8Array) {
  const { status, stdout, stderr } = cli(`lstsq - --json ${flags}`, table);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

test.skipIf(!hasShared).each([
  ['longley', ''],
  ['filip', ' --degree 10'],
])("NIST's certified values for %s, to 11 digits", (name, flags) => {
  const file = (extension: string) => readFileSync(sharedPath('data', 'regression', `${name}.${extension}`), 'utf8');
  const { coefficients, coefficientStdDev, rSquared, residualStdDev } = JSON.parse(file('json'));
  const got = regress(`--target y${flags}`, file('csv'));
  const ours = [...got.x, ...got.standardErrors, got.rSquared, got.residualStandardError];
  const certified = [...coefficients, ...coefficientStdDev, rSquared, residualStdDev];
  expect(ours.map((value, k) => value / certified[k])).toEqual(
    near(
      certified.map(() => 1),
      11,
    ),
  );
});

test('the statistics of a weighted line, by their closed forms', () => {
  // Σw = 5, x̄ = 1, ȳ = 8/5, Sxx = 2 and Sxy = 3, and one degree of freedom is left.
  const got = regress('--target y --weights w', 'x,w,y\n0,1,0\n1,3,1.6666666666666667\n2,1,3\n9,0,-50\n');
  const [sxy, syy] = [3, 3 * (5 / 3 - 1.6) ** 2 + 1.6 ** 2 + 1.4 ** 2];
  const rss = syy - sxy ** 2 / 2;
  const errors = [Math.sqrt(rss * (1 / 5 + 1 / 2)), Math.sqrt(rss / 2)];
  expect(got).toMatchObject({
    names: ['intercept', 'x'],
    x: near([0.1, 1.5]),
    standardErrors: near(errors),
    tValues: near([0.1 / errors[0], 1.5 / errors[1]]),
    rSquared: expect.closeTo(1 - rss / syy, 12),
    adjustedRSquared: expect.closeTo(1 - (2 * rss) / syy, 12),
    degreesOfFreedom: 1,
  });
  expect(got.stderr).toMatch(
    /standard error +t value\nintercept .*\nx +1\.50000 .*R squared +0\.99.*adjusted R squared/s,
  );
});

test('categories, logicals and missing values', () => {
  // y = 1 + 2x, plus 10 in the south, 20 in the west and 100 if treated.
  const rows =
    'west,1,TRUE,123\nnorth,2,FALSE,5\nsouth,NA,TRUE,0\nsouth,3,FALSE,17\nnorth,4,TRUE,109\n,1,TRUE,0\nwest,7,FALSE,35\nsouth,0,TRUE,\nsouth,1,TRUE,113\nTotal,NA,FALSE,402';
  const got = regress('--target y --categorical region,treated --drop-missing -q', `region,x,treated,y\n${rows}\n`);
  expect(got).toMatchObject({
    names: ['intercept', 'region=south', 'region=west', 'x', 'treated=TRUE'],
    x: near([1, 10, 20, 2, 100]),
    droppedRows: 4,
  });
  expect(got.stderr).toMatch(
    /^warning: .*'Total'.*\nwarning: .*left out 4 incomplete rows of 10 \(missing: 'region' in 1, 'x' in 2, 'y' in 1\)\n$/,
  );
});

test('a bare matrix has its columns chosen, its numbers coded and its NaN dropped', () => {
  const rows = '[[5,"NaN",10],[1,0,9],[7,0,10],["NaN",0,9],[3,0,9]]';
  const got = regress('--target 1 --columns 3 --categorical 3 --no-intercept --drop-missing', gzipSync(rows));
  expect(got).toMatchObject({ names: ['column 3=9', 'column 3=10'], x: near([2, 6]), droppedRows: 1 });
});

test('what changes the fit is told under -q, with the flag that decides', () => {
  const { stderr } = regress(
    '--target 2 -q',
    'site,y,a,b,ok\np,3,1,7,no\np,5,2,1,yes\nq,7,3,4,no\nq,9,4,2,no\nMean,6,2.5,3.5,\n',
  );
  expect(stderr.trimEnd().split('\n')).toEqual(
    [
      /'site'.*--categorical site/,
      /'ok'.*--categorical ok/,
      /'Mean'.*--total-row/,
      /--target 2 .*it is 'a'.*--target y/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('the units of a column are no loss of digits, and R² shows its distance from 1', () => {
  const rows = Array.from({ length: 20 }, (_, k) => `${150_000 * (k + 1)},${0.11 * (k + 1) + (k % 2) * 1e-5}`);
  const { stderr } = regress('--target y --degree 2', `load,y\n${rows.join('\n')}`);
  expect(stderr).toMatch(/R squared +0\.9999999999\d+\n.*condition +\d\d(\.\d)? .*1 digit less/s);
});

test.each([
  ['--target y', 'x,y\n1,NA\n2,5\n', /line 2, column 2: .*--drop-missing/],
  ['--target y', 'name,x,y\na,1,3\nb,NaN,5\nc,3,7\n', /line 3, column 2: .*--drop-missing/],
  ['--target y --weights w', 'w,y\n1,3\n-1,5\n', /not negative, but row 2 of 'w'/],
  ['--target y', 'x,y\n1,low\n2,high\n', /'low' under 'y' is not a number/],
  ['--drop-missing', '1\n', /needs --target/],
])('%s on %j is a mistake', (flags, table, message) => {
  expect(cli(`lstsq - ${flags}`, table)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
