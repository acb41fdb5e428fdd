// `solve`, `cholesky` and `eigh` at orders from 2 to 2000, to show any cliff where one path hands over to the next.
//
// From one order to the next, a smooth curve neither falls nor rises faster than the cube of the order. Each row sets
// a time beside the nearest one that such a curve allows after the row before.
import { fileURLToPath } from 'node:url';
import { cholesky, eigh, Matrix, solve } from 'lapack-native';
import { type Bench, median, type Side } from '../harness/bench.js';
import { writePlot } from '../harness/plot.js';
import { sampler } from '../harness/timing.js';
import { agree, side } from '../problems/dense.js';
import { solves, systemOf } from '../problems/systems.js';

/** The last order of each path in double precision, with AVX-512 and OpenBLAS. The order after each is swept too. */
const HANDOVERS = {
  'the solver in registers': [6],
  'small solves in JavaScript; plain loops': [16],
  "LAPACK's divide and conquer; its blocked reduction": [25, 32],
  'factors without a handle; one panel': [128],
  'LU on one thread; Cholesky on one thread': [232, 293],
  'LU, and Cholesky, in double precision': [479, 599],
  'substitution and passes over A on one thread': [724],
};

const ORDERS = [
  ...[2, 3, 4, 5, 8, 9, 10, 12, 14],
  ...[20, 24, 40, 48, 64, 80, 100, 160, 200, 380, 850, 1000, 1400, 2000],
  ...Object.values(HANDOVERS).flatMap((orders) => orders.flatMap((n) => [n, n + 1])),
].sort((p, q) => p - q);

/** A step by more than this factor, up or down, is a cliff. */
const STEEPEST = 1.5;

const SAMPLE_SECONDS = 0.01;

/** Kept factors of a new size lie on fresh pages until the collector has freed some, which takes about this long. */
const COLLECTED_SECONDS = 0.5;

function solving(n: number, kind: 'general' | 'definite'): Side<unknown> {
  const system = systemOf(n, kind);
  return side(
    () => solve(system.a, system.b.data as Float64Array),
    ({ x, digits }) => digits >= 14 && solves(system, x as Float64Array),
  );
}

const FUNCTIONS: Record<string, (n: number) => Side<unknown>> = {
  'solve, general': (n) => solving(n, 'general'),
  'solve, definite': (n) => solving(n, 'definite'),
  cholesky(n) {
    const { a } = systemOf(n, 'definite');
    return side(
      () => cholesky(a).l,
      (l) => agree([[l, l.transpose()]], [[a]]),
    );
  },
  eigh(n) {
    const { a } = systemOf(n, 'definite');
    return side(
      () => eigh(a),
      ({ values, vectors }) => agree([[a, vectors]], [[vectors, Matrix.diagonal(values)]]),
    );
  },
};

/** With no peer to make way for, the samples need no pause between them. The result is checked once. */
async function secondsOf({ run, check }: Side<unknown>, warmUp: number): Promise<number> {
  await sampler({ run, check })(1);
  const sample = sampler({ run, check: () => true });
  let calls = 1;
  while ((await sample(calls)) < SAMPLE_SECONDS) calls *= 2;
  for (let spent = 0; spent < warmUp; ) spent += await sample(calls);
  const seconds = [];
  for (let round = 0; round < (calls > 1 ? 7 : 3); round++) seconds.push((await sample(calls)) / calls);
  return median(seconds);
}

export default async function (bench: Bench): Promise<void> {
  const series = [];
  for (const [name, sideOf] of Object.entries(FUNCTIONS)) {
    if (!bench.wants(name)) continue;
    // The compiler has to have seen the function before its shortest calls are timed.
    for (const n of [4, 20, 4]) await secondsOf(sideOf(n), 0.05);
    const points: [number, number][] = [];
    let steepest = { step: 1, n: 0 };
    for (const n of ORDERS) {
      const ours = await secondsOf(sideOf(n), name === 'cholesky' && n >= 100 ? COLLECTED_SECONDS : 0);
      const [before, then] = points.at(-1) ?? [n, ours];
      const value = Math.min(Math.max(ours, then), then * (n / before) ** 3);
      const step = Math.max(ours / value, value / ours);
      if (step > steepest.step) steepest = { step, n };
      points.push([n, ours]);
      bench.record({ name: `${name}, n = ${n}`, unit: 's', ours, peer: { name: 'a smooth curve', value } });
    }
    bench.record({ name: `${name}: steepest step, at ${steepest.n}`, unit: '', ours: steepest.step, target: STEEPEST });
    series.push({ name, points });
  }
  if (!bench.plots) return;
  const plot = { title: 'Time against order', xLabel: 'order n', yLabel: 'seconds', series };
  writePlot(fileURLToPath(new URL('../../docs/sweep.svg', import.meta.url)), plot);
}
