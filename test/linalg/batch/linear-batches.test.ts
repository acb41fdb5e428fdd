import { cholesky, choleskyBatch, det, detBatch, inv, invBatch, matmulBatch } from 'lapack-native';
import { describe, expect, it } from 'vitest';
import { DTYPES, isSingle, widthOf } from '../../../lib/matrix/dtype.js';
import { seeded } from '../../support/random.js';
import {
  adjoint,
  dataOf,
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
  wilkinson,
} from './stack.js';

const refuses = (call: () => unknown): boolean => {
  try {
    return call() === undefined;
  } catch {
    return true;
  }
};

describe.each(DTYPES)('%s', (dtype) => {
  const random = seeded(5);
  const general = (n: number): Rows => randomRows(dtype, n, random);
  const several = (count: number, make: (k: number) => Rows): Rows[] =>
    Array.from({ length: count }, (_, k) => make(k));
  const [tiny, huge] = isSingle(dtype) ? [2 ** -120, 2 ** 120] : [2 ** -1010, 2 ** 1010];

  /** The error of each determinant, in units of eps, given the true ones. */
  function detError(stack: Stack, exact: (k: number) => { re: number; im: number } | number): number {
    const found = detBatch(stack.batch).det;
    return stack.worst((k) => {
      const [re, im = 0] = stack.part(k, found);
      return distance(
        [[{ re, im }]],
        rowsOf(1, () => exact(k)),
      );
    });
  }

  it.each(SHAPES)('holds to the identities at n = %i', (n, count, layout) => {
    const [a, b] = [0, 1].map(
      () =>
        new Stack(
          dtype,
          several(count, () => general(n)),
          layout,
        ),
    );
    const { c } = matmulBatch({ ...a.batch, b: b.batch.a });
    expect(a.worst((k) => distance(a.rows(k, c), product(a.rows(k), b.rows(k))))).toBeLessThan(4 + n);

    const { inverse, info } = invBatch(a.batch);
    expect(info).toEqual(new Int32Array(count));
    const residual = (k: number, x = a.rows(k, inverse)) =>
      distance(product(x, a.rows(k), x), x) / Math.max(...a.part(k, inverse).map(Math.abs));
    expect(a.worst(residual)).toBeLessThan(20 * n);

    const definite = new Stack(
      dtype,
      several(count, () => hermitian(general(n), 2 * n)),
      layout,
    );
    const { l } = choleskyBatch(definite.batch);
    const lower = (k: number): Rows => scaled(definite.rows(k, l), (i, j) => +(i >= j));
    expect(definite.worst((k) => distance(definite.rows(k, l), lower(k)))).toBe(0);
    expect(definite.worst((k) => distance(product(lower(k), adjoint(lower(k))), definite.rows(k)))).toBeLessThan(6 + n);

    // Turning the rows upside down takes ⌊n/2⌋ exchanges.
    const reversed = new Stack(
      dtype,
      several(count, (k) => scaled(definite.rows(k), () => 0.5 / n).reverse()),
      layout,
    );
    const fromFactor = (k: number) => lower(k).reduce((d, row, i) => (d * row[i].re ** 2 * 0.5) / n, (-1) ** (n >> 1));
    expect(detError(reversed, fromFactor)).toBeLessThan(8 * n);
  });

  it('inverts to the last digit whatever the scaling, and survives pivot growth', () => {
    // The inverse of this Pascal matrix, whose condition number is 1e4, has integer entries.
    const binomial = (n: number, k: number): number => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);
    const [l, undone] = [1, -1].map((sign) => rowsOf(5, (i, j) => (i < j ? 0 : sign ** (i + j) * binomial(i, j))));
    const far = isSingle(dtype) ? 2 ** 10 : 2 ** 60;
    const scalings: ((i: number, j: number) => number)[] = [
      () => 1,
      () => tiny,
      () => huge,
      (i) => far ** i,
      (_, j) => far ** -j,
      (i, j) => far ** (i - j),
    ];
    const stack = new Stack(
      dtype,
      scalings.map((factor) => scaled(product(l, adjoint(l)), factor)),
      'row',
    );
    const { inverse } = invBatch(stack.batch);
    const unscaled = (k: number) => scaled(stack.rows(k, inverse), (i, j) => scalings[k](j, i));
    expect(stack.worst((k) => distance(unscaled(k), product(adjoint(undone), undone)))).toBeLessThanOrEqual(2);

    const grown = new Stack(dtype, [wilkinson(general(60))]);
    const x = grown.rows(0, invBatch(grown.batch).inverse);
    expect(distance(product(grown.rows(0), x), identity(60))).toBeLessThan(Math.sqrt(grown.eps));
  });

  it('marks what inv refuses', () => {
    const digits = isSingle(dtype) ? 24 : 53;
    const nearlySingular = (k: number) => product(general(3), diagonal([1, 1, 2 ** (12 - digits - k / 2)]), general(3));
    const exact = [rowsOf(3, () => 0), rowsOf(3, (i, j) => (j === 1 ? 0 : i + j)), diagonal([1, tiny * 2 ** -20, 1])];
    const stack = new Stack(dtype, [...exact, rowsOf(3, (i, j) => 1 + 3 * i + j), ...several(40, nearlySingular)]);
    const { inverse, info } = invBatch(stack.batch);
    expect([...info.subarray(0, 4)]).toEqual([1, 2, 6, 3]);
    expect(Array.from(info, Boolean)).toEqual(Array.from(info, (_, k) => refuses(() => inv(stack.matrix(k)))));
    expect(Array.from(info, Boolean)).toEqual(Array.from(info, (_, k) => stack.part(k, inverse).every(Number.isNaN)));
  });

  it('finds determinants whose partial products are out of range', () => {
    const h = rowsOf(4, (i, j) => (i === j ? 3 : 1));
    const far = isSingle(dtype) ? 2 ** 100 : 2 ** 290;
    const sizes = [huge, tiny, far, 1 / far].map((size) => [size, size, 1 / size, 1 / size]);
    const stack = new Stack(
      dtype,
      sizes.flatMap((d) => [scaled(h, (i) => d[i]), scaled(h, (_, j) => d[j])]),
    );
    expect(detError(stack, () => 48)).toBeLessThan(8);
    const beyond = new Stack(dtype, [
      scaled(h, () => far),
      scaled(h, () => 1 / far),
      scaled(h, (i) => (i ? far : -far)),
    ]);
    const found = dataOf(detBatch(beyond.batch).det).filter((_, p) => p % widthOf(dtype) === 0);
    expect([...found]).toEqual([Infinity, 0, -Infinity]);
  });

  it('gives exact determinants of triangles and of equal rows, and survives pivot growth', () => {
    const lower = rowsOf(5, (i, j) => (i === j ? i + 1 : i > j ? 1e6 * random() : 0));
    const twice = rowsOf(5, (i, j) => (i < 2 ? 49 + j : random()));
    const stack = new Stack(dtype, [lower, adjoint(lower), twice, rowsOf(5, () => 0)]);
    expect(detError(stack, (k) => (k < 2 ? 120 : 0))).toBe(0);
    // The last two columns both grow, and their difference is what counts.
    const dense = general(30);
    const grown = new Stack(dtype, [rowsOf(30, (i, j) => (j >= 28 ? dense[i][j] : i === j ? 1 : i > j ? -1 : 0))]);
    expect(detError(grown, () => det(grown.matrix(0), { accuracy: 'verified' }))).toBeLessThan(2000);
  });

  it('factors at the ends of the range, and names the block that is not definite', () => {
    const l = rowsOf(3, (i, j) => (i < j ? 0 : 1 + i));
    const roots = [[tiny / 2 ** 20], [huge], [1], [huge, 1, tiny]].map(
      (d) => (i: number) => Math.sqrt(d[i % d.length]),
    );
    const stack = new Stack(
      dtype,
      roots.map((d) => scaled(product(l, adjoint(l)), (i, j) => d(i) * d(j))),
    );
    const found = choleskyBatch(stack.batch).l;
    expect(
      stack.worst((k) =>
        distance(
          scaled(stack.rows(k, found), (i) => 1 / roots[k](i)),
          l,
        ),
      ),
    ).toBeLessThan(4);

    const indefinite = [
      [-1, 1, 1],
      [1, 0, 1],
      [1, 1, -tiny],
    ].map(diagonal);
    const failing = new Stack(dtype, [...indefinite, rowsOf(3, () => 1), rowsOf(3, (i, j) => (i === j ? 1 : -0.75))]);
    const result = choleskyBatch(failing.batch);
    expect([...result.info]).toEqual([1, 2, 3, 2, 3]);
    expect(dataOf(result.l).every(Number.isNaN)).toBe(true);
  });

  it('allows the asymmetry that cholesky allows', () => {
    const skewed = (k: number) => scaled(hermitian(general(3), 4), (i, j) => (i > j ? 1 + 2 ** -k : 1));
    const stack = new Stack(dtype, several(32, skewed));
    const { l, info } = choleskyBatch(stack.batch);
    expect([...info]).toEqual(Array.from(info, (_, k) => (refuses(() => cholesky(stack.matrix(k))) ? 5 : 0)));
    expect([info[0], info[31]]).toEqual([5, 0]);
    const mean = (k: number) => scaled(hermitian(stack.rows(k)), () => 0.5);
    const error = (k: number) => distance(product(stack.rows(k, l), adjoint(stack.rows(k, l))), mean(k));
    expect(stack.worst((k) => (info[k] ? 0 : error(k)))).toBeLessThan(8);
  });
});
