import { eigh, eighBatch, svd, svdBatch } from 'lapack-native';
import { describe, expect, it } from 'vitest';
import { DTYPES, isSingle } from '../../../lib/matrix/dtype.js';
import { seeded } from '../../support/random.js';
import {
  adjoint,
  diagonal,
  distance,
  hermitian,
  identity,
  product,
  type Rows,
  randomRows,
  rowsOf,
  SHAPES,
  Stack,
  scaled,
} from './stack.js';

const fromUnitary = (q: Rows): number => distance(product(adjoint(q), q), identity(q.length));
const ascends = (values: number[]): boolean => values.every((value, i) => i === 0 || values[i - 1] <= value);

function expectEigenpairs(stack: Stack): void {
  const { values, vectors, info } = eighBatch(stack.batch);
  expect(info.every((code, k) => code === 0 && ascends([...stack.part(k, values)]))).toBe(true);
  const error = (k: number, v = stack.rows(k, vectors)) =>
    Math.max(fromUnitary(v), distance(product(v, diagonal(stack.part(k, values)), adjoint(v)), stack.rows(k)));
  expect(stack.worst(error)).toBeLessThan(12 + 3 * stack.n);
}

function expectTriplets(stack: Stack): void {
  const { u, s, vt, info } = svdBatch(stack.batch);
  expect(info.every((code, k) => code === 0 && ascends([0, ...stack.part(k, s).reverse()]))).toBe(true);
  const error = (k: number, left = stack.rows(k, u), right = stack.rows(k, vt)) =>
    Math.max(
      fromUnitary(left),
      fromUnitary(right),
      distance(product(left, diagonal(stack.part(k, s)), right), stack.rows(k)),
    );
  // LAPACK's QR iteration, which takes the larger orders, stops at about 100·eps.
  expect(stack.worst(error)).toBeLessThan(stack.n > 8 ? 100 + 3 * stack.n : 12 + 3 * stack.n);
}

describe.each(DTYPES)('%s', (dtype) => {
  const random = seeded(6);
  const general = (n: number): Rows => randomRows(dtype, n, random);

  it.each(SHAPES)('decomposes at n = %i', (n, count, layout) => {
    const matrices = Array.from({ length: count }, () => general(n));
    expectTriplets(new Stack(dtype, matrices, layout));
    expectEigenpairs(
      new Stack(
        dtype,
        matrices.map((a) => hermitian(a)),
        layout,
      ),
    );
  });

  it.each([2, 3, 6])('keeps the vectors orthonormal for zero and repeated values at n = %i', (n) => {
    const x = scaled(general(n), (_, j) => +(j === 0));
    const outer = product(x, adjoint(x));
    const length = outer.reduce((sum, row, i) => sum + row[i].re, 0);
    const matrices = [
      rowsOf(n, () => 0),
      rowsOf(n, () => 1),
      identity(n),
      identity(n).reverse(),
      rowsOf(n, (i, j) => +(j === i + 1)),
      rowsOf(n, (i, j) => 1 + i * n + j),
      outer,
      hermitian(
        scaled(outer, () => -1),
        length,
      ),
      scaled(general(n), (i) => +(i !== 1)),
      scaled(general(n), (i, j) => +(i !== 0 && j !== 0)),
    ];
    expectTriplets(new Stack(dtype, matrices, 'row'));
    expectEigenpairs(
      new Stack(
        dtype,
        matrices.map((a) => hermitian(a)),
      ),
    );
  });

  it('decomposes at the ends of the range', () => {
    const sizes = isSingle(dtype) ? [2 ** -120, 2 ** 126] : [2 ** -1015, 2 ** -540, 2 ** 540, 2 ** 1022];
    const stack = new Stack(
      dtype,
      sizes.map((size) => scaled(hermitian(general(3)), () => size)),
    );
    expectTriplets(stack);
    expectEigenpairs(stack);
    const least = isSingle(dtype) ? 2 ** -149 : Number.MIN_VALUE;
    const { batch } = new Stack(dtype, [rowsOf(2, (i, j) => (i === j ? 2 : 1) * least)]);
    expect([...eighBatch(batch).values, ...svdBatch(batch).s]).toEqual([1, 3, 3, 1].map((value) => value * least));
  });

  it('keeps the small values of graded matrices', () => {
    const steps = isSingle(dtype) ? [2 ** -4, 2 ** -14] : [2 ** -6, 2 ** -15, 2 ** -70];
    const gradings = steps.flatMap((step) =>
      [
        [0, 1, 2, 3],
        [3, 2, 1, 0],
        [2, 0, 3, 1],
      ].map((k) => k.map((e) => step ** e)),
    );
    const even = (signs: number[]) => hermitian(rowsOf(4, (i, j, a = general(1)[0][0]) => (i === j ? signs[i] : a)));
    const [definite, indefinite] = [even([2, 2, 2, 2]), even([2, -2, -2, 2])];
    const both = gradings.flatMap((d) => [definite, indefinite].map((h) => scaled(h, (i, j) => d[i] * d[j])));
    const one = gradings.flatMap((d) => [scaled(definite, (i) => d[i]), scaled(indefinite, (_, j) => d[j])]);
    const [symmetric, any] = [new Stack(dtype, both), new Stack(dtype, [...both, ...one], 'row')];
    // The product of the values is the determinant, which scaling by powers of two changes exactly.
    const { values } = eighBatch(symmetric.batch);
    const { s } = svdBatch(any.batch);
    const unscaled = new Stack(dtype, [definite, indefinite]);
    const error = (found: ArrayLike<number>, k: number, power: number): number => {
      const [d, { values: plain }] = [
        gradings[(k % both.length) >> 1],
        eigh(unscaled.matrix(k % 2), { accuracy: 'verified' }),
      ];
      const sorted = Array.from(found, Math.abs).sort((p, q) => p - q);
      return Math.abs(
        [...d]
          .sort((p, q) => p - q)
          .reduce((ratio, size, i) => (ratio * sorted[i]) / size ** power / Math.abs(plain[i]), 1) - 1,
      );
    };
    expect(symmetric.worst((k) => error(symmetric.part(k, values), k, 2))).toBeLessThan(30);
    expect(any.worst((k) => error(any.part(k, s), k, k < both.length ? 2 : 1))).toBeLessThan(30);
    expectEigenpairs(symmetric);
    expectTriplets(any);
  });

  it('agrees with the single calls on the order of the values', () => {
    const stack = new Stack(dtype, [diagonal([2, -7, 0, 5])]);
    expect(eighBatch(stack.batch).values).toEqual(eigh(stack.matrix(0)).values);
    expect(svdBatch(stack.batch).s).toEqual(svd(stack.matrix(0)).s);
  });
});
