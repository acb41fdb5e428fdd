// The default of eigh and svd against their 'fast', and the lowest modes of a large band.
import { eigh, type Matrix, svd } from 'lapack-native';
import { gradedGeneral, gradedHermitian, gridLaplacian, gridSpectrum } from '../../test/support/graded.js';
import { D } from '../../test/support/precisions.js';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';
import { peakMemory } from '../harness/child.js';

type Solver = (accuracy: 'auto' | 'fast') => Float32Array | Float64Array;

const random = seeded(1);
const scales = (n: number, span = 1): number[] => Array.from({ length: n }, () => span ** random());
const definite = (n: number, span = 1) => gradedHermitian(D, random, scales(n, span));
const general = (n: number, span = 1) => gradedGeneral(D, random, scales(n), scales(n, span));

function symmetric(n: number): Matrix {
  const a = general(n);
  for (let j = 0; j < n; j++) for (let i = 0; i < j; i++) a.set(i, j, a.get(j, i));
  return a;
}

const ofEigh =
  (a: Matrix | ReturnType<typeof definite>, options = {}): Solver =>
  (accuracy) =>
    eigh(a, { ...options, accuracy }).values;
const ofSvd =
  (a: Matrix, options = {}): Solver =>
  (accuracy) =>
    svd(a, { ...options, accuracy }).s;

const ROWS: [name: string, solver: () => Solver, target?: number][] = [
  ['eigh, n = 100', () => ofEigh(symmetric(100)), 1.05],
  ['eigh, n = 100, values', () => ofEigh(symmetric(100), { vectors: false }), 1.05],
  ['eigh, n = 100, values with b', () => ofEigh(symmetric(100), { b: definite(100), vectors: false }), 1.05],
  ['eigh, n = 500', () => ofEigh(symmetric(500)), 1.05],
  ['svd, n = 100', () => ofSvd(general(100)), 1.05],
  ['svd, n = 100, values', () => ofSvd(general(100), { vectors: 'none' }), 1.05],
  ['svd, n = 500', () => ofSvd(general(500)), 1.05],
  [
    'eigh, n = 500, three penalty terms',
    () => ofEigh(symmetric(500).set(0, 0, 1e20).set(9, 9, 1e20).set(499, 499, 1e20)),
  ],
  ['eigh, n = 500, diagonal from 1 to 1e20', () => ofEigh(definite(500, 1e10))],
  ['svd, n = 500, columns from 1 to 1e10', () => ofSvd(general(500, 1e10))],
];

const [SIDE, MODES] = [200, 6];

async function bandModes(bench: Bench): Promise<void> {
  const exact = gridSpectrum(SIDE).slice(0, MODES);
  const range = { indices: [0, MODES] };
  const matches = (values: Iterable<number>, of: (value: number) => number): boolean =>
    [...values].filter((value, k) => Math.abs(value / of(exact[k]) - 1) < 1e-14).length === MODES;
  const name = '6 modes, band 40000 by 200';
  if (bench.wants(name)) {
    const a = gridLaplacian(SIDE);
    const ours = { run: () => eigh(a, { range }).values, check: (values: Float64Array) => matches(values, Number) };
    await bench.time({ name, target: 10, rounds: 1, ours });
  }
  if (bench.wants(`${name}, with b`)) {
    // B is 12·I − A.
    const [a, b] = [gridLaplacian(SIDE), gridLaplacian(SIDE, 8, 1)];
    const check = (values: Float64Array): boolean => matches(values, (value) => value / (12 - value));
    await bench.time({
      name: `${name}, with b`,
      target: 10,
      rounds: 1,
      ours: { run: () => eigh(a, { b, range }).values, check },
    });
  }
  for (const [title, b] of [
    [`${name}, peak memory`, 'undefined'],
    [`${name}, with b, peak memory`, 'grid(8, 1)'],
  ]) {
    if (!bench.wants(title)) continue;
    const ours = peakMemory(`import { BandMatrix, eigh } from 'lapack-native';
      const k = ${SIDE}, n = k * k;
      function grid(center, side) {
        const a = BandMatrix.zeros({ rows: n, cols: n, kl: k, ku: k });
        a.data.fill(0);
        for (let i = 0; i < n; i++) {
          a.set(i, i, center);
          for (const j of [i % k > 0 ? i - 1 : -1, i - k]) if (j >= 0) a.set(i, j, side).set(j, i, side);
        }
        return a;
      }
      if (eigh(grid(4, -1), { b: ${b}, range: ${JSON.stringify(range)} }).vectors.cols !== ${MODES}) throw 0`);
    bench.record({ name: title, unit: 'B', ours, target: 600e6 });
  }
}

export default async function (bench: Bench): Promise<void> {
  for (const [name, solver, target] of ROWS) {
    if (!bench.wants(name)) continue;
    const solve = solver();
    const expected = solve('fast');
    const size = Math.max(...expected.map(Math.abs));
    const check = (values: ReturnType<Solver>): boolean =>
      values.every((value, k) => Math.abs(value - expected[k]) <= 1e-12 * size);
    await bench.ratio({
      name,
      target,
      ours: { run: () => solve('auto'), check },
      peer: { name: "'fast'", run: () => solve('fast'), check },
    });
  }
  await bandModes(bench);
}
