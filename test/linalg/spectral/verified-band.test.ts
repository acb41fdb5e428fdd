// A range of a band pencil, proved in the storage of the band.
import { BandMatrix, eigh } from 'lapack-native';
import { expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { seeded } from '../../support/random.js';
import { bandOf, runBandTrial } from './verified-band-experiment.js';
import { Maker } from './verified-problems.js';

const verified = { accuracy: 'verified' } as const;
const toeplitz = (n: number, main: number, side: number) =>
  BandMatrix.fromDiagonals({ [-1]: Array(n - 1).fill(side), 0: Array(n).fill(main), 1: Array(n - 1).fill(side) });

test('no enclosure is false, whatever is proposed', () => {
  const outcomes = Array.from({ length: 1500 }, (_, seed) => runBandTrial(seed));
  expect(outcomes.indexOf('false')).toBe(-1);
  expect(outcomes.filter((outcome) => outcome === 'true').length).toBeGreaterThan(300);
}, 60_000);

test('the lowest modes of a band that is too large to expand get 15 digits', async () => {
  const n = 4200;
  const [a, b] = [toeplitz(n, 2, -1), toeplitz(n, 4, 1)];
  const pending = eigh.async(a, { b, ...verified, range: { indices: [0, 3] } });
  a.data.fill(0);
  const { values, vectors, errorBounds } = await pending;
  expect([vectors.rows, vectors.cols]).toEqual([n, 3]);
  for (const [k, value] of values.entries()) {
    const square = (2 * Math.sin(((k + 1) * Math.PI) / (2 * n + 2))) ** 2;
    expect(Math.abs(value / (square / (6 - square)) - 1)).toBeLessThan(1e-15);
    expect(errorBounds[k]).toBeLessThan(1e-15 * value);
  }
  expectError(() => eigh(b, { ...verified, range: { indices: [0, n / 2] } }), 'ERR_NOT_VERIFIED', /sixteenth/);
});

test.each([
  ['float64', 'check'],
  ['complex128', 'lower'],
  ['complex64', 'upper'],
  ['float32', 'lower'],
] as const)('an interior range in %s under %s is that of the full proof', (dtype, symmetry) => {
  const maker = new Maker(seeded(2), dtype);
  const narrow = maker.map(maker.matrix('random', 140, 140, 'eigh'), (x, i, j) => (Math.abs(i - j) <= 2 ? x : 0));
  const full = maker.finish(symmetry === 'check' ? maker.mirrored(narrow) : narrow);
  const band = bandOf(full, 2);
  const all = eigh(full, { ...verified, symmetry });
  const ends = [60, 63].map((k) => (all.values[k - 1] + all.values[k]) / 2);
  for (const range of [{ indices: [60, 63] }, { values: ends }]) {
    const { values, errorBounds } = eigh(band, { ...verified, symmetry, range });
    expect(values).toHaveLength(3);
    for (const [k, value] of values.entries()) {
      expect(Math.abs(value - all.values[60 + k])).toBeLessThanOrEqual(errorBounds[k] + all.errorBounds[60 + k]);
      expect(errorBounds[k]).toBeLessThan((values instanceof Float32Array ? 1e-7 : 1e-15) * Math.abs(value));
    }
  }
});

test('a range within a wide cluster is proved in full instead', () => {
  const a = toeplitz(150, 1, 1e-17);
  const { values, errorBounds } = eigh(a, { ...verified, range: { indices: [70, 72] } });
  expect(values).toEqual(Float64Array.of(1, 1));
  // Eigenvalue 70 is 1 − 2e-17·cos(71π / 151).
  expect(errorBounds[0]).toBeGreaterThan(1.87e-18);
  expect(Math.max(...errorBounds)).toBeLessThan(1e-15);
});
