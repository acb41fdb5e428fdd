// A verified solve against a 'fast' one of the same system.
import { BandMatrix, Matrix, type MatrixLike, solve, type VectorLike } from 'lapack-native';
import { type Recipe, randomSystem } from '../../test/support/exact-systems.js';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';

type System = { a: MatrixLike; b: VectorLike | Matrix };

const random = seeded(1);
const uniform = (length: number, shift = 0) => new Float64Array(length).map(() => random() - 0.5 + shift);
const full = (recipe: Recipe) => () => randomSystem(random, recipe);

const band = (n: number, side: number, main: number) => () => {
  const offsets = Array.from({ length: 2 * side + 1 }, (_, k) => k - side);
  const diagonals = offsets.map((d) => [d, uniform(n - Math.abs(d), d === 0 ? main : 0)]);
  return { a: BandMatrix.fromDiagonals(Object.fromEntries(diagonals)), b: uniform(n) };
};

const ROWS: [name: string, system: () => System, target?: number][] = [
  ['n = 1000, condition 1e3', full({ n: 1000, condition: 1e3 }), 10],
  ['n = 1000, condition 1e13', full({ n: 1000, condition: 1e13 })],
  ['n = 1000, complex', full({ n: 1000, condition: 1e3, dtype: 'complex128' }), 10],
  ['n = 1000, float32', full({ n: 1000, condition: 1e3, dtype: 'float32' })],
  ['n = 1000, positive definite', full({ n: 1000, condition: 1e3, kind: 'definite' })],
  ['n = 1000, 100 columns', () => ({ ...full({ n: 1000 })(), b: Matrix.wrap(uniform(100_000), 1000, 100) })],
  ['n = 300, condition 1e12', full({ n: 300, condition: 1e12 })],
  ['n = 10, condition 1e3', full({ n: 10, condition: 1e3 })],
  ['3 diagonals, n = 1e6', band(1e6, 1, 1)],
  ['41 diagonals, n = 20000', band(20_000, 20, 3)],
];

export default async function (bench: Bench): Promise<void> {
  for (const [title, system, target] of ROWS) {
    const name = `verified, ${title}`;
    if (!bench.wants(name)) continue;
    const { a, b } = system();
    await bench.ratio({
      name,
      target,
      ours: {
        run: () => solve(a, b, { accuracy: 'verified' }),
        check: ({ digits }) => digits === (b instanceof Float32Array ? 7 : 15),
      },
      peer: { name: "'fast'", run: () => solve(a, b, { accuracy: 'fast' }), check: ({ method }) => method !== 'qr' },
    });
  }
}
