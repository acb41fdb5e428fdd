// How `solve` and `det` pair and order the rows of their files.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seeded } from '../support/random.js';
import { scratchFolder } from '../support/scratch.js';
import { marketText, scrambledGrid, sparseProduct } from '../support/sparse.js';
import { commandIn } from './support.js';

const scratch = scratchFolder();
const cli = commandIn(scratch());

test('labels of b in another order are a warning, or are matched', () => {
  writeFileSync(scratch('A.csv'), ',a,b\na,2,0\nb,0,4\n');
  const b = ',load\nb,40\na,2\n';
  expect(cli('solve A.csv - -q', b)).toMatchObject({
    stdout: '20\n0.5\n',
    stderr: expect.stringMatching(/label 'b'.*--match-labels/),
  });
  expect(cli('solve A.csv - -q --match-labels', b)).toMatchObject({ stdout: '1\n10\n', stderr: '' });
});

test("a scrambled grid is solved as a band, and x comes back in the file's order", () => {
  const a = scrambledGrid(8, 200);
  const unsymmetric = { ...a, values: a.values.map((value, k) => (a.i[k] < a.j[k] ? value / 2 : value)) };
  const sides = [7, 11].map((period) => Array.from({ length: a.rows }, (_, k) => 1 + (k % period)));
  const [b, c] = sides.map((x) => sparseProduct(unsymmetric, x));
  writeFileSync(scratch('b.txt'), b.map((value, k) => `${value} ${c[k]}`).join('\n'));
  const { x, method } = JSON.parse(cli('solve - b.txt --json', marketText(unsymmetric, 'general')).stdout);
  expect([method, x]).toEqual(['banded', sides[0].map((value, k) => [value, sides[1][k]])]);
});

test('its determinant is the product of the known eigenvalues', () => {
  const [m, n] = [8, 200];
  let expected = 0;
  for (let p = 1; p <= m; p++) {
    for (let q = 1; q <= n; q++)
      expected += Math.log(4 - 2 * Math.cos((p * Math.PI) / (m + 1)) - 2 * Math.cos((q * Math.PI) / (n + 1)));
  }
  const { stdout, stderr } = cli('det - --log --json', marketText(scrambledGrid(m, n), 'symmetric'));
  expect(JSON.parse(stdout)).toEqual({ sign: 1, logAbs: expect.closeTo(expected, 9) });
  expect(stderr).toMatch(/reordered.*stored as a band/s);
});

test('where no order gives a narrow band, the error says what the full matrix takes', () => {
  const [n, random] = [2048, seeded(5)];
  const [i, j] = [0, 1].map(() => Array.from({ length: 5 * n }, () => Math.floor(random() * n)));
  const text = marketText({ rows: n, cols: n, i, j, values: i.map(() => 1) }, 'general');
  expect(cli('solve - --max-elements 1000000', text)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/narrow band.*in full it takes 32 MiB.*--max-elements/),
  });
});
