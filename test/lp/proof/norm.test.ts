import { lpNorm } from 'lapack-native/lp';
import { expect, it } from 'vitest';
import { seeded } from '../../support/random.js';
import { exactNorm, expectEncloses } from '../support/oracle.js';
import { entries } from '../support/programs.js';

const random = seeded(1);
const matrix = (m: number, n: number, entry: (i: number, j: number) => number) =>
  Array.from({ length: m }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
const around = (a: number[][]) => ({ a, b: a.map(() => 0), c: a[0].map(() => 0), rowTypes: a.map(() => '=' as const) });

it('is exact when either side of A is small', async () => {
  const a = matrix(40, 9, entries.decimals(random));
  for (const side of [a, matrix(9, 40, (i, j) => a[j][i])]) {
    const norm = await lpNorm(around(side));
    expectEncloses(norm, exactNorm(around(a)));
    expect(norm.upper / norm.lower).toBeLessThan(1 + 1e-15);
  }
});

it('finds the signs of a large matrix that has a consistent choice', async () => {
  const [y, x] = matrix(2, 60, () => (random() < 0.5 ? -1 : 1));
  expect(await lpNorm(around(matrix(60, 60, (i, j) => 2 * y[i] * x[j])))).toEqual({ lower: 7200, upper: 7200 });
});

it("encloses a Hadamard matrix's norm, n^(3/2)", async () => {
  const parity = (k: number): number => (k === 0 ? 1 : -parity(k & (k - 1)));
  const norm = await lpNorm(around(matrix(64, 64, (i, j) => parity(i & j))));
  expectEncloses(norm, [512n, 1n]);
  expect(norm.lower).toBeGreaterThan(400);
});

it('survives overflow', async () => {
  const norm = await lpNorm(around(matrix(30, 30, () => 1e308)));
  expect(norm).toEqual({ lower: Number.MAX_VALUE, upper: Infinity });
});
