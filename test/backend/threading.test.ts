import { backend } from 'lapack-native';
import { expect, it } from 'vitest';
import { runNode } from '../support/child.js';

it('overlapping jobs, calls, Workers and setThreads give no wrong result in 10,000 calls', async () => {
  const env = { OPENBLAS_NUM_THREADS: undefined, OMP_NUM_THREADS: undefined, MKL_NUM_THREADS: undefined };
  const { status, stdout, stderr } = await runNode(['test/backend/fixtures/overlap.mjs'], { env, timeout: 110_000 });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const { calls, ...rest } = JSON.parse(stdout);
  expect(calls).toBeGreaterThanOrEqual(10_000);
  expect(rest).toEqual({ threading: backend().threading, wrong: 0 });
});
