import { setTimeout as sleep } from 'node:timers/promises';

/** One side of a comparison, in JavaScript. */
export interface Side<T> {
  /** The work to time. A promise is awaited. */
  run(): T | Promise<T>;
  /** Judges the last result of every sample, by throwing or by returning false. */
  check(result: T): unknown;
  /** Runs before each call and is not timed, to restore what `run` overwrites. Too coarse below about 10 µs. */
  prepare?(): void;
}

/** Makes `calls` calls, checks the result, and gives the seconds that they took together. */
export type Sampler = (calls: number) => Promise<number>;

const SAMPLE_SECONDS = 0.03;
// OpenBLAS's idle threads spin for 2²⁸ cycles, and would take cores from the other side.
const SETTLE_MS = 150;

export function sampler<T>(side: Side<T>): Sampler {
  return async (calls) => {
    let result: T | Promise<T> | undefined;
    let untimed = 0;
    const start = performance.now();
    for (let k = 0; k < calls; k++) {
      if (side.prepare) {
        const pause = performance.now();
        side.prepare();
        untimed += performance.now() - pause;
      }
      result = side.run();
      if (result instanceof Promise) result = await result;
    }
    const elapsed = performance.now() - start - untimed;
    if ((await side.check(result as T)) === false) throw new Error(`A result failed its check: ${side.check}`);
    return elapsed / 1000;
  };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The number of calls that fills a sample. Finding it also warms up the JIT and the caches. */
async function calibrate(sample: Sampler): Promise<number> {
  if ((await sample(1)) > 1) return 1;
  let calls = 1;
  while ((await sample(calls)) < SAMPLE_SECONDS) calls *= 2;
  return calls;
}

/** The median seconds a call of each side, sampled in turn so that a drifting machine affects all alike. */
export async function alternate(samplers: Sampler[], rounds = 7): Promise<number[]> {
  const sides = [];
  for (const sample of samplers) {
    await sleep(SETTLE_MS);
    sides.push({ sample, calls: await calibrate(sample), seconds: [] as number[] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const { sample, calls, seconds } of sides) {
      await sleep(SETTLE_MS);
      // A short call should not pay for waking the threads and refilling the caches.
      if (calls > 1) await sample(Math.ceil(calls / 4));
      seconds.push((await sample(calls)) / calls);
    }
  }
  return sides.map(({ seconds }) => median(seconds));
}
