// solveBatch against numpy.linalg.solve on the same stack of systems.
import { ComplexVector, type DType, solveBatch } from 'lapack-native';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';

type Numbers = Float64Array | Float32Array;

const ROWS: { n: number; count: number; dtype?: DType; target?: number }[] = [
  { n: 2, count: 20_000 },
  { n: 3, count: 20_000 },
  { n: 4, count: 20_000, target: 1 / 8 },
  { n: 8, count: 20_000 },
  { n: 16, count: 20_000, target: 1 / 3 },
  { n: 32, count: 2000 },
  { n: 64, count: 500 },
  { n: 128, count: 100 },
  { n: 4, count: 20_000, dtype: 'float32' },
  { n: 16, count: 20_000, dtype: 'float32' },
  { n: 4, count: 20_000, dtype: 'complex128' },
  { n: 16, count: 5000, dtype: 'complex128' },
];

/** Whether every equation, stored by rows, holds to `tolerance` of the size of its terms. */
function solves(n: number, width: number, a: Numbers, b: Numbers, x: Numbers, tolerance: number): boolean {
  for (let row = 0; row < b.length / width; row++) {
    let [re, im, size] = [b[width * row], width === 2 ? b[2 * row + 1] : 0, 0];
    for (let j = 0, p = width * row * n, q = width * (row - (row % n)); j < n; j++, p += width, q += width) {
      const [ai, xi] = width === 2 ? [a[p + 1], x[q + 1]] : [0, 0];
      re -= a[p] * x[q] - ai * xi;
      im -= a[p] * xi + ai * x[q];
      size += Math.abs(x[q]) + Math.abs(xi);
    }
    if (!(Math.abs(re) + Math.abs(im) <= tolerance * size)) return false;
  }
  return true;
}

export default async function (bench: Bench): Promise<void> {
  for (const { n, count, dtype = 'float64', target } of ROWS) {
    const name = `solveBatch, ${count} ${dtype} systems, n = ${n}`;
    if (!bench.wants(name)) continue;
    const random = seeded(n);
    const [width, tolerance] = [dtype === 'complex128' ? 2 : 1, dtype === 'float32' ? 1e-6 : 1e-14];
    const [a, b] = [n * n, n].map((size) =>
      new (dtype === 'float32' ? Float32Array : Float64Array)(width * count * size).map(() => random() - 0.5),
    );
    const wrap = (data: Numbers) => (width === 2 ? ComplexVector.wrap(data) : data);
    await bench.ratio({
      name,
      target,
      ours: {
        run: () => solveBatch({ n, count, a: wrap(a), b: wrap(b), layout: 'row' }).x,
        check: (x) => solves(n, width, a, b, 'data' in x ? x.data : x, tolerance),
      },
      peer: {
        name: 'NumPy',
        data: {
          a: { data: a, dtype, layout: 'row', shape: [count, n, n] },
          b: { data: b, dtype, layout: 'row', shape: [count, n, 1] },
        },
        python: 'x = np.linalg.solve(a, b)',
        check: `np.all(np.abs(a @ x - b) <= ${tolerance} * np.abs(x).sum(axis=1, keepdims=True))`,
      },
    });
  }
}
