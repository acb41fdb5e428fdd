import { getEventListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { type LinearProgram, type LpProgress, lpCondition, lpPrimalDistance } from 'lapack-native/lp';
import { expect, it, vi } from 'vitest';
import { sparseProgram } from '../../bench/problems/lp.js';
import { Thread } from '../../lib/lp/threads/thread.js';
import { runScript } from '../support/child.js';

const small: LinearProgram = { c: [3], a: [[2]], b: [1], rowTypes: ['>='] };
const medium = sparseProgram(45, 54, 4);
/** It would take hours, so a test that is given it ends only if the work is really stopped. */
const huge = sparseProgram(10_000, 12_000, 5);

it('reports progress in order, to the end of each stage', async () => {
  const events: LpProgress[] = [];
  await lpCondition(medium, { onProgress: (event) => events.push(event) });
  for (const [stage, total] of [
    ['rhoP', 60],
    ['rhoD', 54],
  ] as const) {
    const done = events.filter((event) => event.stage === stage && event.total === total).map((event) => event.done);
    expect(done.length).toBeGreaterThan(2);
    expect(done).toEqual([...new Set(done)].sort((x, y) => x - y));
    expect([done[0], done.at(-1)]).toEqual([0, total]);
  }
});

it('spreads long work over threads, with the same result', async () => {
  const alone = await lpPrimalDistance(medium, { threads: 1 });
  // A clock that runs fast makes the work look long.
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  const calls = vi.spyOn(Thread.prototype, 'call');
  const spread = await lpPrimalDistance(medium, { threads: 2 }).finally(() => clock.mockRestore());
  const threads = new Set(calls.mock.contexts).size;
  calls.mockRestore();
  expect(threads).toBe(2);
  expect(spread.lower).toBeLessThanOrEqual(alone.upper);
  expect(spread.upper).toBeGreaterThanOrEqual(alone.lower);
  expect(spread.lower / spread.upper).toBeGreaterThan(1 - 1e-8);
});

it('stops in the middle of a solve, also calls that wait for a thread, and works afterwards', async () => {
  const reason = new Error('enough');
  const controllers = Array.from({ length: availableParallelism() + 1 }, () => new AbortController());
  const calls = controllers.map(({ signal }) => lpCondition(huge, { signal }).catch((error) => error));
  const after = lpCondition(small);
  await new Promise((resolve) => setTimeout(resolve, 300));
  for (const controller of controllers.toReversed()) controller.abort(reason);
  for (const error of await Promise.all(calls)) expect(error).toBe(reason);
  expect((await after).cond).toEqual({ lower: 1.5, upper: 1.5 });
});

it('rejects for a signal that is aborted already, or by onProgress', async () => {
  await expect(lpCondition(small, { signal: AbortSignal.abort('early') })).rejects.toBe('early');
  const controller = new AbortController();
  const onProgress = ({ stage, done }: LpProgress) => stage === 'rhoD' && done > 0 && controller.abort('late');
  await expect(lpCondition(small, { signal: controller.signal, onProgress })).rejects.toBe('late');
});

it('rejects with what onProgress throws', async () => {
  const onProgress = ({ done }: LpProgress) => {
    if (done > 0) throw new Error('mine');
  };
  await expect(lpCondition(medium, { onProgress })).rejects.toThrow('mine');
});

it('keeps many calls at once apart, and leaves no listener on their signal', async () => {
  const { signal } = new AbortController();
  const sizes = [1, 2, 3, 4, 5, 6, 7, 8];
  const results = await Promise.all(sizes.map((k) => lpPrimalDistance({ ...small, a: [[k]] }, { signal })));
  expect(results.map(({ upper }) => upper)).toEqual(sizes);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

it('reports a thread that fails', async () => {
  const thread = new Thread();
  await expect(thread.call('norm', undefined as never, 0)).rejects.toMatchObject({ code: 'ERR_BACKEND' });
  expect(thread.alive).toBe(false);
});

it('works from --eval and inside a Worker, without the addon, and lets the process end', async () => {
  const call = `lpCondition(${JSON.stringify(small)})`;
  const inWorker = `require('lapack-native/lp').${call}.then(({ cond }) => console.log(cond.upper))`;
  const source = `
    import { Worker } from 'node:worker_threads';
    import { lpCondition } from 'lapack-native/lp';
    console.log((await ${call}).cond.lower);
    new Worker(${JSON.stringify(inWorker)}, { eval: true, execArgv: [] });`;
  const result = await runScript(source, { flags: ['--no-addons', '--disallow-code-generation-from-strings'] });
  expect(result).toMatchObject({ status: 0, stdout: '1.5\n1.5\n' });
});
