import { Matrix, nullSpace, orth, pinv, rank } from 'lapack-native';
import { expect, test } from 'vitest';

const m = 100_000;
const tall = (second: (i: number) => number) =>
  Matrix.wrap(
    Float32Array.from({ length: 2 * m }, (_, k) => (k < m ? 0.1 : second(k))),
    m,
    2,
  );

test('many rows in single precision keep a condition number of 100', () => {
  const a = tall((i) => (i % 2 ? 0.001 : -0.001));
  expect([rank(a), orth(a).cols, nullSpace(a).cols, orth(a).dtype]).toEqual([2, 2, 0, 'float32']);
  // The columns are orthogonal, so each row of the pseudoinverse is a column over its squared length.
  expect(pinv(a).get(1, 1) * 0.001 * m).toBeCloseTo(1, 5);
  expect(rank(a, { tolerance: 0.02 })).toBe(1);
});

test('the rounding errors of long equal columns add nothing to the rank', () => {
  const a = tall(() => 0.3);
  expect([rank(a), orth(a).cols, nullSpace(a).cols]).toEqual([1, 1, 1]);
});
