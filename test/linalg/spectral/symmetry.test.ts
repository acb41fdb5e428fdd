// Which triangles eigh reads, in full and in band storage.
import { BandMatrix, eigh, Matrix, pinv } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { Dense, diag, expectClose } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { gradedHermitian } from '../../support/graded.js';
import { D, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  describe.each([
    ['full', 9, undefined],
    ['band', 130, 2],
  ])('%s', (_, n, kd) => {
    const fresh = () => gradedHermitian(p, seeded(1), Array(n).fill(1), [1], kd);
    const valuesOf = (a, options = {}) =>
      diag(eigh(a, { range: { indices: [0, 9] }, vectors: false, ...options }).values);
    const nudged = (a, i: number, j: number, by: number) => {
      const z = a.get(i, j);
      return a.set(i, j, p.complex ? { re: z.re + by, im: z.im } : z + by);
    };
    const expected = valuesOf(fresh());

    test('the default works on the mean', () => {
      const by = Math.sqrt(p.eps) / 4;
      expectClose(p, valuesOf(nudged(nudged(fresh(), 3, 2, by), 2, 3, -by)), expected, 0.2);
      expectError(
        () => valuesOf(nudged(fresh(), 2, 3, 16 * by)),
        'ERR_NOT_SYMMETRIC',
        /A\[3\]\[2\].*symmetry: 'lower'/,
      );
      expectError(() => valuesOf(fresh(), { b: nudged(fresh(), 2, 3, 16 * by) }), 'ERR_NOT_SYMMETRIC', /^b must/);
      expectError(() => valuesOf(fresh().set(2, 3, Infinity)), 'ERR_NON_FINITE', /A\[2\]\[3\] holds Infinity/);
    });

    test.each([
      ['lower', 3, 2],
      ['upper', 2, 3],
    ])("'%s' reads that triangle alone", (symmetry, i, j) => {
      const a = fresh()
        .set(j, i, Number.NaN)
        .set(1, 1, { re: 1, im: p.complex ? 7 : 0 });
      expectClose(p, valuesOf(a, { symmetry }), expected);
      expectClose(p, valuesOf(fresh(), { symmetry, b: a }), diag(Array(9).fill(1)));
      const message = new RegExp(`A\\[${i}\\]\\[${j}\\] holds NaN`);
      expectError(() => valuesOf(fresh().set(i, j, Number.NaN), { symmetry }), 'ERR_NON_FINITE', message);
    });
  });
});

test('a band may hold one half only, and a matrix may be row-major', () => {
  const half = BandMatrix.fromDiagonals({ 0: Array(199).fill(2), 1: Array(198).fill(-1) });
  const options = { range: { indices: [99, 100] }, symmetry: 'upper' } as const;
  expectClose(D, eigh(half, options).values[0], 2);
  expectError(() => eigh(half, { range: options.range }), 'ERR_NOT_SYMMETRIC');
  const byRows = Matrix.wrap(Float64Array.of(2, 1, 9, 2), 2, 2, { layout: 'row' });
  expectClose(D, diag(eigh(byRows, { symmetry: 'upper' }).values), diag([1, 3]));
});

test('a computed inverse is accepted, and so is an asymmetry below the rounding of the largest entry', () => {
  const inverse = pinv(given(D, new Dense(5, 5, (i, j) => 1 / (i + j + 1))));
  expect(eigh(inverse).values[0]).toBeCloseTo(1 / 1.5670506910982311, 8);
  expect(
    eigh([
      [1e20, 0, 0],
      [0, 2, 2],
      [0, 0, 2],
    ]).values,
  ).toEqual(Float64Array.of(1, 3, 1e20));
});
