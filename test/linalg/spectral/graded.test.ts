// Small eigenvalues and singular values of badly scaled matrices, judged by counts of inertia in exact arithmetic.
import { cond, eigh, Matrix, svd } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { Dense, diag, expectClose, expectUnitary, multiply } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { gradedGeneral, gradedHermitian, scalesOf, vectorErrors } from '../../support/graded.js';
import { isEigenvalue, isSingularValue } from '../../support/inertia.js';
import { D, precisions } from '../../support/precisions.js';
import { pick, seeded } from '../../support/random.js';
import { given, plain } from '../support.js';

const ones = (n: number): number[] => Array(n).fill(1);
const matrixOf = (n: number, entry: (i: number, j: number) => number) => given(D, new Dense(n, n, entry));
const spring = (i: number, j: number): number => (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0);

describe.each(precisions)('$dtype', (p) => {
  const spans = p.single ? [8, 14, 25] : [8, 14, 30, 70, 200];

  test.each(['stiffness', 'mass', 'both', 'units'])('eigh keeps every value and vector, with graded %s', (kind) => {
    const random = seeded(kind.length);
    for (let trial = 0; trial < 12; trial++) {
      const [n, bits] = [pick(random, [2, 3, 5, 8]), pick(random, spans)];
      const [first, second] = [scalesOf(random, n, bits), scalesOf(random, n, bits)];
      const a = gradedHermitian(p, random, kind === 'mass' ? ones(n) : first, pick(random, [[1], [-1], [1, -1]]));
      const b = kind === 'stiffness' ? undefined : gradedHermitian(p, random, kind === 'units' ? first : second);
      const { values, vectors } = eigh(a, { b });
      for (const [k, value] of values.entries())
        expect(isEigenvalue(a, b, k, value, 64 * p.eps * Math.abs(value))).toBe(true);
      const { orthogonality, residual } = vectorErrors(a, b, values, vectors);
      expect(Math.max(orthogonality, residual)).toBeLessThan(64 * p.eps);

      const k = Math.floor(random() * n);
      const margin = Math.abs(values[k]) / 512;
      for (const range of [{ indices: [k, k + 1] }, { values: [values[k] - margin, values[k] + margin] }]) {
        const part = eigh(a, { b, range, vectors: trial % 2 === 0 }).values;
        expect(Math.min(...part.map((value) => Math.abs(value / values[k] - 1)))).toBeLessThan(2048 * p.eps);
      }
    }
  });

  test.each(['rows', 'columns', 'both'])('svd keeps every value, with badly scaled %s', (kind) => {
    const random = seeded(kind.length);
    for (let trial = 0; trial < 10; trial++) {
      const [m, n, bits] = [pick(random, [2, 4, 7]), pick(random, [2, 4, 7]), pick(random, spans.slice(1))];
      const rows = kind === 'columns' ? ones(m) : scalesOf(random, m, bits);
      const a = gradedGeneral(p, random, rows, kind === 'rows' ? ones(n) : scalesOf(random, n, bits));
      const { u, s, vt } = svd(a, { vectors: trial % 2 ? 'thin' : 'full' });
      for (const values of [s, svd(a, { vectors: 'none' }).s, svd(a, { count: 2 }).s]) {
        for (const [k, value] of values.entries())
          expect(isSingularValue(a, k, value, 2048 * p.eps * value)).toBe(true);
      }
      expectClose(p, multiply(plain(u), diag(s, u.cols, vt.rows), plain(vt)), plain(a));
      expectUnitary(p, plain(u));
      expectUnitary(p, plain(vt));
    }
  });

  test.each([
    [40, 33],
    [33, 70],
    [5, 5],
  ])('svd gives the largest triplets of a %i×%i matrix', (m, n) => {
    const a = gradedGeneral(p, seeded(m), ones(m), ones(n));
    const all = svd(a).s;
    for (const count of [0, 1, 2, 5]) {
      const { u, s, vt } = svd(a, { count });
      expect([u.rows, u.cols, s.length, vt.rows, vt.cols]).toEqual([m, count, count, count, n]);
      expectClose(p, diag(s), diag(all.slice(0, count)));
      expectClose(p, diag(svd(a, { count, vectors: 'none' }).s), diag(s));
      expectClose(p, plain(a).times(plain(vt).H), plain(u).times(diag(s)));
      expectUnitary(p, plain(u));
      expectUnitary(p, plain(vt));
    }
  });
});

test('a string held by penalty terms has the modes of a fixed one, in any order of its nodes', () => {
  const [n, random] = [60, seeded(1)];
  const nodes = [...Array(n).keys()];
  for (const order of [nodes, nodes.toSorted(() => random() - 0.5)]) {
    const a = matrixOf(n, (i, j) => spring(order[i], order[j]) + (i === j && order[i] % (n - 1) === 0 ? 1e20 : 0));
    const { values } = eigh(a, { vectors: false, range: { indices: [0, n - 2] } });
    for (const [k, value] of values.entries())
      expectClose(D, value, 4 * Math.sin(((k + 1) * Math.PI) / (2 * (n - 1))) ** 2);
  }
});

test('a nearly massless node moves with its neighbours, also on a free string', () => {
  const free = matrixOf(3, (i, j) => (i === j && i !== 1 ? 1 : spring(i, j)));
  const { values, vectors } = eigh(free, { b: Matrix.diagonal([1, 1e-60, 1]) });
  expect(Math.abs(values[0])).toBeLessThan(D.eps ** 1.5);
  expectClose(D, values[1], 1);
  expectClose(D, vectors.get(1, 0), vectors.get(0, 0));
});

test('rows from one end of the range to the other', () => {
  const a = gradedHermitian(D, seeded(2), [2 ** -500, 2 ** 510, 1, 2 ** -499, 2 ** 300]);
  for (const [k, value] of eigh(a).values.entries())
    expect(isEigenvalue(a, undefined, k, value, 8 * D.eps * value)).toBe(true);
  expectError(() => eigh(a, { b: Matrix.diagonal([1, 1e-9, 1, 1, 1]) }), 'ERR_NON_FINITE', /overflows/);
});

test("'fast' is the driver, which loses what the default keeps", () => {
  const a = [
    [1e40, 1e29, 1e19],
    [1e29, 1e20, 1e9],
    [1e19, 1e9, 1],
  ]
    .toReversed()
    .map((row) => row.toReversed());
  expectClose(D, eigh(a).values[0], 54 / 55);
  expectClose(D, cond(a), 1e40 / (54 / 55));
  expect(Math.abs(eigh(a, { accuracy: 'fast' }).values[0] - 54 / 55)).toBeGreaterThan(1e-6);
});

test('a graded diagonal matrix has its entries as values', () => {
  const entries = Float64Array.from({ length: 40 }, (_, i) => 7 ** (20 - i));
  const a = Matrix.diagonal(entries);
  expect(svd(a, { vectors: 'none' }).s).toEqual(entries);
  for (const [k, value] of svd(a).s.entries()) expectClose(D, value, entries[k]);
  expect(eigh(a).values).toEqual(entries.toReversed());
});

test('bad options are named', () => {
  const a = Matrix.identity(2);
  for (const count of [3, -1, 0.5, '1' as never])
    expectError(() => svd(a, { count }), 'ERR_INVALID_ARGUMENT', /^count must/);
  expectError(() => svd(a, { count: 1, vectors: 'full' }), 'ERR_INVALID_ARGUMENT', /^count cannot/);
  expectError(() => eigh(a, { symmetry: 'L' as never }), 'ERR_INVALID_ARGUMENT', /'check', 'lower' or 'upper'/);
  expectError(() => eigh(a, { accuracy: 'high' as never }), 'ERR_INVALID_ARGUMENT', /^accuracy/);
});
