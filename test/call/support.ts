import { expect } from 'vitest';
import { runScript } from '../support/child.js';
import { seeded } from '../support/random.js';

export const f64 = (...values) => Float64Array.from(values);

/** A diagonally dominant system whose solution is all ones, on buffers of this kind. */
export function system(n, Buffer = ArrayBuffer, options = undefined) {
  const random = seeded(n);
  const [a, b] = [n * n, n].map((length) => new Float64Array(new Buffer(8 * length, options)));
  for (let k = 0; k < n * n; k++) {
    a[k] = Math.floor(8 * random()) + (k % (n + 1) === 0 ? 8 * n : 0);
    b[k % n] += a[k];
  }
  return { n, a, b };
}

export const allOnes = (x) => x.length > 0 && x.every((value) => Math.abs(value - 1) < 1e-12);

// A child's script gets these names. A Worker that `inWorker` starts gets them too, and `parentPort`.
const PRELUDE = `
  import assert from 'node:assert/strict';
  import { once } from 'node:events';
  import { parentPort, Worker, workerData } from 'node:worker_threads';
  import * as blas from 'lapack-native/blas';
  import * as lapack from 'lapack-native/lapack';
  import { backend, setThreads, solve, Matrix } from 'lapack-native';
  const system = (n, Buffer = ArrayBuffer, options) => {
    const [a, b] = [n * n, n].map((length) => new Float64Array(new Buffer(8 * length, options)));
    for (let k = 0; k < n * n; k++) b[k % n] += a[k] = ((k * k) % 11) + (k % (n + 1) === 0 ? 11 * n : 0);
    return { n, a, b };
  };
  const allOnes = (x) => x.length > 0 && x.every((value) => Math.abs(value - 1) < 1e-12);
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));`;

/** Runs a script in a process of its own, which must end by itself with status 0 and print nothing. */
export async function survives(script, options = {}) {
  const inWorker = `const inWorker = (source, options) => new Worker(${JSON.stringify(PRELUDE)} + source, { eval: true, ...options });`;
  const outcome = await runScript(`${PRELUDE}\n${inWorker}\n${script}`, options);
  expect(outcome).toEqual({ status: 0, signal: null, stdout: '', stderr: '' });
}
