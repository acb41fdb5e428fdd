// What the checks and the bridge add to a routine.
import { dgemm } from 'lapack-native/blas';
import { dgesv, dgetrf } from 'lapack-native/lapack';
import { seeded } from '../../test/support/random.js';
import { type Bench, median } from '../harness/bench.js';
import { runNode } from '../harness/child.js';
import { directCalls } from '../harness/direct.js';

const random = seeded(1);
const uniform = (length: number): Float64Array => Float64Array.from({ length }, () => random() - 0.5);
const close = (x: Float64Array, y: Float64Array): boolean => x.every((value, k) => Math.abs(value - y[k]) < 1e-9);

/** A·x, from the entries of each column that `rows` keeps. */
function times(a: Float64Array, x: Float64Array, rows = (_: number) => [0, x.length]): Float64Array {
  const y = new Float64Array(x.length);
  for (const [j, factor] of x.entries()) {
    for (let [i, end] = rows(j); i < end; i++) y[i] += a[i + j * x.length] * factor;
  }
  return y;
}

/** Whether P·A·x = L·U·x for a random x. */
function isLuOf(a: Float64Array, lu: Float64Array, ipiv: Int32Array): boolean {
  const x = uniform(ipiv.length);
  const pax = times(a, x);
  for (const [i, pivot] of ipiv.entries()) [pax[i], pax[pivot - 1]] = [pax[pivot - 1], pax[i]];
  const ux = times(lu, x, (j) => [0, j + 1]);
  const lux = times(lu, ux, (j) => [j + 1, x.length]).map((value, i) => value + ux[i]);
  return close(pax, lux);
}

async function tinySolve(bench: Bench): Promise<void> {
  const [a0, b0, a, b] = [16, 4, 16, 4].map(uniform);
  await bench.ratio({
    name: 'dgesv, n = 4, with every check',
    target: 0.7,
    ours: {
      // SciPy copies its inputs too.
      run() {
        a.set(a0);
        b.set(b0);
        return dgesv({ n: 4, a, b });
      },
      check: ({ b: x }) => close(times(a0, x), b0),
    },
    peer: {
      name: 'scipy lapack.dgesv',
      data: { a: { data: a0, rows: 4, cols: 4 }, b: b0 },
      setup: 'dgesv = scipy.linalg.lapack.dgesv',
      python: 'lu, ipiv, x, info = dgesv(a, b)',
      check: 'np.allclose(a @ x, b)',
    },
  });
}

async function againstC(bench: Bench): Promise<void> {
  const direct = directCalls();
  for (const n of [256, 1000, 2000]) {
    const [a, b, c] = [0, 1, 2].map(() => uniform(n * n));
    const x = uniform(n);
    const isProduct = () => close(times(c, x), times(a, times(b, x)));
    const product = { transa: 'N', transb: 'N', m: n, n, k: n, alpha: 1, a, b, beta: 0, c } as const;
    await bench.ratio({
      name: `dgemm, n = ${n}`,
      target: 1.02,
      rounds: 15,
      ours: { prepare: () => c.fill(0, 0, n), run: () => dgemm(product), check: isProduct },
      peer: { name: 'C', prepare: () => c.fill(0, 0, n), run: () => direct.dgemm(n, a, b, c), check: isProduct },
    });
    const ipiv = new Int32Array(n);
    const both = { prepare: () => c.set(a), check: () => isLuOf(a, c, ipiv) };
    await bench.ratio({
      name: `dgetrf, n = ${n}`,
      target: 1.02,
      rounds: 15,
      ours: { ...both, run: () => dgetrf({ m: n, n, a: c, ipiv }) },
      peer: { ...both, name: 'C', run: () => direct.dgetrf(n, c, ipiv) },
    });
  }
}

function importTime(bench: Bench): void {
  const name = 'import lapack-native/lapack';
  if (!bench.wants(name)) return;
  const source = `const start = performance.now();
    const { dgesv } = await import('lapack-native/lapack');
    console.log(typeof dgesv === 'function' ? (performance.now() - start) / 1000 : NaN);`;
  bench.record({
    name,
    unit: 's',
    ours: median(Array.from({ length: 11 }, () => Number(runNode(source)))),
    target: 0.025,
  });
}

export default async function (bench: Bench): Promise<void> {
  await tinySolve(bench);
  await againstC(bench);
  importTime(bench);
}
