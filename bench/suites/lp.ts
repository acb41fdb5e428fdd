import { existsSync, readFileSync } from 'node:fs';
import { type Enclosure, type LpCondition, lpCondition } from 'lapack-native/lp';
import type { Bench } from '../harness/bench.js';
import { peakMemory, runNode } from '../harness/child.js';
import { sparseProgram } from '../problems/lp.js';

const NETLIB = new URL('../../../shared/data/lp/', import.meta.url);
const IMPORT = "import { lpCondition, readMps } from 'lapack-native/lp';";

const isTight = ({ lower, upper }: Enclosure): boolean => lower >= upper * (1 - 1e-6);

/** Whether an enclosure overlaps a value that was computed in floating point, and is tight unless that is 0. */
function agrees(enclosure: Enclosure, value: number): boolean {
  if (value === 0) return enclosure.lower === 0 && enclosure.upper < 1e-10;
  return isTight(enclosure) && enclosure.lower <= value * (1 + 1e-7) && enclosure.upper >= value * (1 - 1e-7);
}

/** Each problem in a fresh process, so that the time includes starting Node and compiling the solver. */
async function netlib(bench: Bench): Promise<void> {
  if (!existsSync(NETLIB)) return console.log('NETLIB rows skipped: there is no shared/data/lp beside the checkout.');
  const expected = JSON.parse(readFileSync(new URL('expected.json', NETLIB), 'utf8'));
  for (const [name, { rhoP, rhoD }] of Object.entries<{ rhoP: number; rhoD: number }>(expected)) {
    const source = `${IMPORT}
      console.log(JSON.stringify(await lpCondition(await readMps(new URL('${new URL(`${name}.mps`, NETLIB)}')))));`;
    await bench.time({
      name: `${name}, in a fresh process`,
      target: 2,
      rounds: 1,
      ours: {
        run: (): LpCondition => JSON.parse(runNode(source)),
        check: (result) => agrees(result.rhoP, rhoP) && agrees(result.rhoD, rhoD),
      },
    });
  }
}

/** The peak memory of a process that settles the first members of an order-n program with two nonzeros a row. */
function memory(n: number): number {
  return peakMemory(`${IMPORT}
    const n = ${n}, k = Array.from({ length: n }, (_, k) => k), ones = k.map(() => 1);
    const a = { rows: n, cols: n, i: [...k, ...k], j: [...k, ...k.map((i) => (i + 1) % n)], values: [...ones, ...ones] };
    const onProgress = ({ done }) => { if (done >= 30) throw 'enough'; };
    const end = await lpCondition({ a, b: ones, c: ones, rowTypes: k.map(() => '>=') }, { onProgress, threads: 1 })
      .catch((error) => error);
    if (end !== 'enough') throw end`);
}

async function abortDelay(): Promise<number> {
  const signal = AbortSignal.timeout(1000);
  let abortedAt = Number.NaN;
  signal.addEventListener('abort', () => {
    abortedAt = performance.now();
  });
  await lpCondition(sparseProgram(5000, 6000, 5), { signal }).catch((error) => {
    if (error !== signal.reason) throw error;
  });
  return (performance.now() - abortedAt) / 1000;
}

export default async function (bench: Bench): Promise<void> {
  await netlib(bench);

  const lp = sparseProgram(500, 600, 5);
  const check = ({ rhoP, rhoD }: LpCondition) => [rhoP, rhoD].every((rho) => rho.lower > 0 && isTight(rho));
  const name = '500×600 with 3000 nonzeros';
  await bench.time({ name, target: 60, rounds: 1, ours: { run: () => lpCondition(lp), check } });
  await bench.time({
    name: `${name}, one thread`,
    target: 60,
    rounds: 1,
    ours: { run: () => lpCondition(lp, { threads: 1 }), check },
  });

  // Stored in full, the larger matrix alone would take 3.2 GB.
  for (const n of [2000, 20_000]) {
    const name = `peak memory, ${n}×${n}, ${2 * n} nonzeros`;
    if (bench.wants(name)) bench.record({ name, unit: 'B', ours: memory(n), target: 320e6 });
  }

  if (bench.wants('abort'))
    bench.record({ name: 'abort during a long solve', unit: 's', ours: await abortDelay(), target: 0.05 });
}
