// eigh in band storage, judged by counts of inertia in exact arithmetic and by known spectra.
import { BandMatrix, eigh, Matrix } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { gradedHermitian, gridLaplacian, gridSpectrum, scalesOf, vectorErrors } from '../../support/graded.js';
import { isEigenvalue } from '../../support/inertia.js';
import { D, precisions } from '../../support/precisions.js';
import { pick, seeded } from '../../support/random.js';

const n = 130;
const ones = Array(n).fill(1);
const filled = (length: number, value: number) => new Float64Array(length).fill(value);
const string = (order: number) =>
  BandMatrix.fromDiagonals({ [-1]: filled(order - 1, -1), 0: filled(order, 2), 1: filled(order - 1, -1) });

function expectPairs(p, a, b, { values, vectors }, floor = 0): void {
  const { orthogonality, residual } = vectorErrors(a, b, values, vectors, floor);
  expect(orthogonality).toBeLessThan(64 * p.eps);
  expect(residual).toBeLessThan(128 * p.eps);
}

describe.each(precisions)('$dtype', (p) => {
  test.each(['plain', 'pencil', 'graded', 'graded mass'])('any range of a %s band, of either sign', (kind) => {
    const random = seeded(kind.length);
    for (let trial = 0; trial < 3; trial++) {
      const scales = scalesOf(random, n, p.single ? 20 : pick(random, [20, 60, 400]));
      const a = gradedHermitian(p, random, kind === 'graded' ? scales : ones, trial ? [1, -1] : [1], 1 + trial);
      const mass = gradedHermitian(p, random, kind === 'pencil' ? ones : scales, [1], pick(random, [0, 1, 3]));
      const b = kind === 'pencil' || kind === 'graded mass' ? mass : undefined;
      const first = [0, 55, n - 20][trial];
      const pairs = eigh(a, { b, range: { indices: [first, first + 20] } });
      const k = Math.floor(random() * 20);
      expect(isEigenvalue(a, b, first + k, pairs.values[k], 8 * p.eps * Math.abs(pairs.values[k]))).toBe(true);
      expectPairs(p, a, b, pairs);
      const all = eigh(a, { b, vectors: false }).values;
      const errors = pairs.values.map((value, j) => Math.abs(all[first + j] / value - 1));
      expect(Math.max(...errors)).toBeLessThan(4096 * p.eps);
    }
  });
});

describe('a square grid, whose eigenvalues are double, and 17-fold in the middle', () => {
  const [a, exact] = [gridLaplacian(17), gridSpectrum(17)];
  const between = (k: number): number => (exact[k - 1] + exact[k]) / 2;

  test.each([
    [{ indices: [0, 6] }, 0, 6],
    [{ indices: [2, 3] }, 2, 3],
    [{ indices: [130, 160] }, 130, 160],
    [{ indices: [140, 143] }, 140, 143],
    [{ indices: [284, 289] }, 284, 289],
    [{ indices: [7, 7] }, 7, 7],
    [{ values: [-Infinity, between(6)] }, 0, 6],
    [{ values: [between(136), between(153)] }, 136, 153],
    [{ values: [between(286), Infinity] }, 286, 289],
    [{ values: [9, 10] }, 0, 0],
  ])('%j', (range, first, end) => {
    const pairs = eigh(a, { range });
    for (const { values } of [pairs, eigh(a, { range, vectors: false })]) {
      expect(values).toHaveLength(end - first);
      for (const [k, value] of values.entries()) expect(Math.abs(value - exact[first + k])).toBeLessThan(256 * D.eps);
    }
    expectPairs(D, a, undefined, pairs);
  });
});

test.each([0, 1e-16, 1e-14, 1e-11])('a cluster of all eigenvalues, %d wide', (width) => {
  const random = seeded(4);
  const off = filled(n - 1, 0).map(() => width * random());
  const a = BandMatrix.fromDiagonals({ [-1]: off, 0: ones, 1: off });
  const pairs = eigh(a, { range: { indices: [50, 75] } });
  expect(isEigenvalue(a, undefined, 60, pairs.values[10], 64 * D.eps)).toBe(true);
  expectPairs(D, a, undefined, pairs);
});

test('a zero diagonal, on which an elimination without pivoting fails', () => {
  const a = gradedHermitian(D, seeded(5), ones, [0], 3);
  const pairs = eigh(a, { range: { indices: [60, 70] } });
  expect(isEigenvalue(a, undefined, 65, pairs.values[5], 4 * D.eps)).toBe(true);
  expectPairs(D, a, undefined, pairs, 1);
});

test('a range of values excludes its lower end and includes its upper, however much it holds', () => {
  const a = BandMatrix.fromDiagonals({ 0: ones.map((_, i) => i % 10) });
  for (const [above, upTo] of [
    [2, 3],
    [0, 9],
  ]) {
    const pairs = eigh(a, { range: { values: [above, upTo] } });
    expect([pairs.values.length, pairs.values[0], pairs.values.at(-1)]).toEqual([13 * (upTo - above), above + 1, upTo]);
    expect(vectorErrors(a, undefined, pairs.values, pairs.vectors, 1).residual).toBeLessThan(128 * D.eps);
  }
});

test('a string of 100,000 nodes with penalty terms is never expanded', () => {
  const order = 100_000;
  const a = string(order)
    .set(0, 0, 1e30)
    .set(order - 1, order - 1, 1e30);
  const { values } = eigh(a, { range: { indices: [0, 2] } });
  const errors = values.map((value, k) => value / (4 * Math.sin(((k + 1) * Math.PI) / (2 * (order - 1))) ** 2) - 1);
  expect(errors.map((error) => Number(Math.abs(error) < 16 * D.eps))).toEqual(Float64Array.of(1, 1));
});

test('all the values of a band whose eigenvalues span most of the range', () => {
  const random = seeded(7);
  const [a, b] = [0, 1].map(() => gradedHermitian(D, random, scalesOf(random, n, 450), [1], 2));
  const { values } = eigh(a, { b, vectors: false });
  for (const k of [0, 40, 90, n - 1]) expect(isEigenvalue(a, b, k, values[k], 4096 * D.eps * values[k])).toBe(true);
});

test('modes in which a stiff part floats are found as well as its rounding errors allow', () => {
  const stiffness = 1e12;
  const springs = [...ones, 1].map((_, i) => (i > 43 && i < 65 ? stiffness : 1));
  const off = springs.slice(1, n).map((k) => -k);
  const a = BandMatrix.fromDiagonals({ [-1]: off, 0: ones.map((_, i) => springs[i] + springs[i + 1]), 1: off });
  const pairs = eigh(a, { range: { indices: [0, 30] } });
  for (const k of [0, 7, 29]) expect(isEigenvalue(a, undefined, k, pairs.values[k], 64 * D.eps * stiffness)).toBe(true);
  expectPairs(D, a, undefined, pairs, stiffness);
});

test('B must be positive definite', () => {
  for (const [b, minor] of [
    [string(n).set(4, 4, 0), 5],
    [string(n).set(4, 4, 0.5), 5],
  ] as const) {
    const call = () => eigh(string(n), { b, range: { indices: [0, 1] } });
    expect(call).toThrow(expect.objectContaining({ code: 'ERR_NOT_POSITIVE_DEFINITE', minor }));
  }
  expectError(() => eigh(string(n), { b: Matrix.identity(2) }), 'ERR_INVALID_ARGUMENT', /b must be 130×130/);
});

test('.async reads both bands at once, and can be aborted', async () => {
  const [a, b] = [string(n), gradedHermitian(D, seeded(6), ones, [1], 2)];
  const options = { b, range: { indices: [0, 3] } };
  const { values } = eigh(a, options);
  const controller = new AbortController();
  const [pending, aborted] = [eigh.async(a, options), eigh.async(a, { ...options, signal: controller.signal })];
  for (const { data } of [a, b]) data.fill(Number.NaN);
  controller.abort('enough');
  await expect(aborted).rejects.toBe('enough');
  for (const [k, value] of (await pending).values.entries()) expect(value / values[k]).toBeCloseTo(1, 14);
});
