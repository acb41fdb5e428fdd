// The memory of native objects, and the refusal of more than the machine has. Each runs in a process of its own.
import { expect, test } from 'vitest';
import { runScript } from '../support/child.js';

// The sanitizer holds freed memory back, and has memory of its own for every array.
const measurable = process.platform === 'linux' && !process.env.LD_PRELOAD?.includes('asan');

async function printedBy(body: string, flags: string[] = []) {
  const source = `import { lu, Matrix } from 'lapack-native';
    const n = 500, a = Matrix.identity(n).set(0, n - 1, 0.5).set(n - 1, 0, 0.25), b = new Float64Array(n).fill(1);
    ${body}`;
  const { stdout, stderr, status } = await runScript(source, { flags });
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

test.runIf(measurable)('a loop that never yields gets the memory of its dead factorizations back', async () => {
  // Together they take 1.6 GB.
  const peak = await printedBy(`let peak = 0;
    const kept = lu(a);
    for (let k = 0; k < 400; k++) lu(a), peak = Math.max(peak, process.memoryUsage.rss());
    if (kept.solve(b).digits < 15) throw 0;
    console.log(peak)`);
  expect(peak).toBeLessThan(800e6);
});

test.runIf(measurable)('an idle process frees the memory of its dead factorizations', async () => {
  const [held, left] = await printedBy(
    `import { setTimeout } from 'node:timers/promises';
    let all = Array.from({ length: 10 }, () => lu(a));
    const rss = process.memoryUsage.rss();
    all = Array.from({ length: 200 }, () => lu(a));
    const held = process.memoryUsage.rss() - rss;
    all = undefined;
    for (let k = 0; k < 3; k++) gc(), await setTimeout(10);
    console.log(JSON.stringify([held, process.memoryUsage.rss() - rss]))`,
    ['--expose-gc'],
  );
  expect(held).toBeGreaterThan(700e6);
  // Up to 256 MiB of scratch is kept for reuse.
  expect(left).toBeLessThan(300e6);
});

test('jobs outlive their factorization, their abort and their Worker', async () => {
  const digits = await printedBy(
    `import { Worker } from 'node:worker_threads';
    import { once } from 'node:events';
    const controller = new AbortController(), { signal } = controller;
    const aborted = [lu.async(a, { signal }), lu(a).solve.async(b, { signal })].map((job) => job.catch(() => 0));
    const pending = lu(a).solve.async(b);
    controller.abort();
    gc(), lu(a);
    const worker = new Worker(\`import('lapack-native').then(({ lu }) => {
      globalThis.kept = lu([[1, 2], [3, 4]]);
      kept.solve.async([1, 1]);
      process.exit();
    })\`, { eval: true, execArgv: [] });
    await Promise.all([once(worker, 'exit'), ...aborted]);
    console.log((await pending).digits)`,
    ['--expose-gc'],
  );
  expect(digits).toBe(15);
});

test.runIf(measurable)('arrays that together exceed the memory are refused before any is touched', async () => {
  const { code, message, granted, most } = await printedBy(`import { readFileSync } from 'node:fs';
    const meminfo = readFileSync('/proc/meminfo', 'utf8');
    const most = [...meminfo.matchAll(/(?:Mem|Swap)Total: *(\\d+)/g)].reduce((sum, [, kB]) => sum + 1024 * kB, 0);
    const all = [];
    try {
      while (all.length * 2 ** 32 < 2 * most) all.push(Matrix.zeros(2 ** 15, 2 ** 14));
    } catch ({ code, message }) {
      console.log(JSON.stringify({ code, message, granted: all.length * 2 ** 32, most }));
    }`);
  expect([code, granted < most]).toEqual(['ERR_TOO_LARGE', true]);
  expect(message).toMatch(/4.29 GB/);
});
