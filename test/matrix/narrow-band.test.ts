import { ComplexVector, narrowBand } from 'lapack-native';
import { expect, test } from 'vitest';
import { expectRefusal } from '../support/errors.js';
import { seeded } from '../support/random.js';
import { scrambledGrid } from '../support/sparse.js';

test('entry (r, c) is entry (order[r], order[c]), for any pattern with duplicates and loose parts', () => {
  const random = seeded(3);
  for (let n = 0; n < 40; n++) {
    const indices = () => Array.from({ length: Math.floor(1.5 * n) }, () => Math.floor(random() * n));
    const [i, j, values] = [indices(), indices(), indices()];
    const full = Array.from({ length: n }, () => Array(n).fill(0));
    for (const [k, value] of values.entries()) full[i[k]][j[k]] += value;
    const { matrix, order } = narrowBand({ rows: n, cols: n, i, j, values });
    expect([...order.toSorted()]).toEqual([...full.keys()]);
    expect(matrix.toArray()).toEqual(Array.from(order, (r) => Array.from(order, (c) => full[r][c])));
  }
});

test('a scrambled grid gets the band of its shorter side', () => {
  const { matrix } = narrowBand(scrambledGrid(12, 50));
  expect(Math.max(matrix.kl, matrix.ku)).toBeLessThanOrEqual(13);
});

test('keeps the type, an order that is as good, and a stored zero out of the band', () => {
  const at = { rows: 3, cols: 3, i: Int32Array.of(1, 2, 0), j: Uint8Array.of(0, 1, 2) };
  const { matrix, order } = narrowBand({ ...at, values: Float32Array.of(1, 2, 0) });
  expect([matrix.dtype, matrix.kl, matrix.ku, [...order]]).toEqual(['float32', 1, 0, [0, 1, 2]]);
  const values = ComplexVector.from([{ re: 0, im: 1 }, 2, 0]);
  expect(narrowBand({ ...at, values }).matrix.get(1, 0)).toEqual({ re: 0, im: 1 });
});

test.each([
  [{ cols: 3 }, 'A'],
  [{ i: [2] }, 'i[0]'],
  [{ j: [0.5] }, 'j[0]'],
  [{ j: [0, 1] }, 'j'],
  [{ i: undefined }, 'i'],
  [{ values: [[1]] }, 'values'],
  [{ rows: -1 }, 'rows'],
])('refuses %j', (change, argument) => {
  expectRefusal(() => narrowBand({ rows: 2, cols: 2, i: [0], j: [0], values: [1], ...change } as never), argument);
});
