// What could crash or hang a process is tried in a child.
import { describe, test } from 'vitest';
import { survives } from './support.js';

const threaded = { env: { OPENBLAS_NUM_THREADS: '2' } };

describe('a buffer that goes away', () => {
  const options = { flags: ['--expose-gc'] };
  const tools = `
    const transfer = (array) => void structuredClone(array.buffer, { transfer: [array.buffer] });
    const shrink = (array) => array.buffer.resize(8);
    const resizable = (n) => system(n, ArrayBuffer, { maxByteLength: 8 * n * n });
    const owned = { code: 'ERR_BUFFER_OWNERSHIP' };`;

  test('rejects the job that had to write there, which writes nothing else', () =>
    survives(
      `${tools}
      for (const [args, remove] of [[system(300), transfer], [resizable(300), shrink]]) {
        const job = lapack.dgesv.async(args);
        remove(args.a);
        gc();
        await assert.rejects(job, { ...owned, argument: 'a' });
        assert.deepEqual(args.b, system(300).b);
      }`,
      options,
    ));

  test('does not disturb a job that only reads it', () =>
    survives(
      `${tools}
      for (const [{ n, a, b }, remove] of [[system(300), transfer], [resizable(300), shrink]]) {
        const job = solve.async(Matrix.wrap(a, n, n), b);
        remove(a);
        remove(b);
        gc();
        assert(allOnes((await job).x));
      }`,
      options,
    ));

  test('is refused before a call, and when a getter removes it', () =>
    survives(
      `${tools}
      const args = system(50);
      transfer(args.a);
      assert.throws(() => lapack.dgesv(args), owned);
      const x = new Float64Array(1e5);
      const alpha = { get re() { if (x.length) transfer(x); gc(); return 2; }, im: 0 };
      assert.throws(() => blas.zscal({ n: 5e4, x, alpha }), owned);`,
      options,
    ));

  test('is kept alive by a job that nobody else remembers', () =>
    survives(
      `const jobs = [ArrayBuffer, SharedArrayBuffer].map((Buffer) => lapack.dgesv.async(system(400, Buffer)));
      for (let k = 0; k < 5; k++) { gc(); await sleep(1); }
      for (const { b } of await Promise.all(jobs)) assert(allOnes(b));`,
      options,
    ));

  test('is safe when WebAssembly memory grows', () =>
    survives(`
      const memory = new WebAssembly.Memory({ initial: 20 });
      const args = system(300);
      const a = new Float64Array(memory.buffer, 0, 9e4);
      a.set(args.a);
      const job = lapack.dgesv.async({ ...args, a });
      memory.grow(100);
      await assert.rejects(job, { code: 'ERR_BUFFER_OWNERSHIP' });`));
});

describe('the process', () => {
  test("keeps one of libuv's threads for files", () =>
    survives(
      `import { stat } from 'node:fs/promises';
      let settled = 0;
      const jobs = [1, 2, 3, 4].map(() => system(600)).map(({ n, a }) => lapack.dgesvd.async({ jobu: 'A', jobvt: 'A', m: n, n, a }));
      for (const job of jobs) job.then(() => settled++);
      await stat('.');
      assert.equal(settled, 0);
      process.exit();`,
      { env: { UV_THREADPOOL_SIZE: '2' } },
    ));

  test('runs jobs with a single libuv thread', () =>
    survives('assert(allOnes((await lapack.dgesv.async(system(9))).b));', { env: { UV_THREADPOOL_SIZE: '1' } }));

  test('stays alive for a job, and ends after it', () =>
    survives('process.exitCode = 1; lapack.dgesv.async(system(500)).then(() => { process.exitCode = 0; });'));

  test('exits in the middle of jobs', () =>
    survives('for (let k = 0; k < 6; k++) lapack.dgesv.async(system(700)); await sleep(5); process.exit();', threaded));

  test('spawns programs in the middle of a threaded job', () =>
    survives(
      `import { execFileSync } from 'node:child_process';
      for (let k = 0; k < 3; k++) {
        let done = false;
        const job = lapack.dgesv.async(system(700)).finally(() => { done = true; });
        do { execFileSync(process.execPath, ['--version']); await sleep(0); } while (!done);
        assert(allOnes((await job).b));
      }`,
      threaded,
    ));

  test('changes its threads in the middle of jobs', () =>
    survives(`
      const jobs = Array.from({ length: 12 }, () => lapack.dgesv.async(system(250)));
      for (const [k, job] of jobs.entries()) { setThreads(1 + (k % 3)); assert(allOnes((await job).b)); }`));

  test('keeps the context of the caller across a job', () =>
    survives(`
      import { AsyncLocalStorage } from 'node:async_hooks';
      const storage = new AsyncLocalStorage();
      await Promise.all([1, 2, 3].map((id) => storage.run(id, async () => {
        await lapack.dgesv.async(system(9));
        assert.equal(storage.getStore(), id);
      })));`));

  test('loads the package by require, and evaluates no code', () =>
    survives(
      `import { createRequire } from 'node:module';
      const require = createRequire(process.cwd() + '/');
      assert.equal(require('lapack-native').solve([[2]], [4]).x[0], 2);
      assert(allOnes(require('lapack-native/lapack').dgesv(system(3)).b));`,
      { flags: ['--disallow-code-generation-from-strings', '--no-warnings'] },
    ));
});

describe('Workers', () => {
  test('load the addon and exit, before and after the main thread uses it', () =>
    survives(
      `const work = 'assert(allOnes((await lapack.dgesv.async(system(200))).b));';
      for (let k = 0; k < 2; k++) {
        assert.deepEqual(await Promise.all([inWorker(work), inWorker(work)].map((w) => once(w, 'exit'))), [[0], [0]]);
        assert(allOnes(lapack.dgesv(system(200)).b));
      }`,
      threaded,
    ));

  test.each(['ArrayBuffer', 'SharedArrayBuffer'])('are terminated in the middle of jobs on an %s', (Buffer) =>
    survives(
      `for (const delay of [0, 3, 15]) {
        const worker = inWorker(\`
          for (let k = 0; k < 8; k++) lapack.dgesv.async(system(400, ${Buffer}));
          parentPort.postMessage(0);
          for (;;) await lapack.dgesv.async(system(5));\`);
        await once(worker, 'message');
        const job = lapack.dgesv.async(system(100));
        await sleep(delay);
        await worker.terminate();
        assert(allOnes((await job).b));
      }`,
      threaded,
    ),
  );

  test('are terminated in a synchronous call, and in a selector', () =>
    survives(`
      for (const work of ['for (;;) lapack.dgesv(system(100));',
        "lapack.dgees({ jobvs: 'N', sort: 'S', n: 9, a: system(9).a, select() { for (;;); } });"]) {
        const worker = inWorker('backend(); parentPort.postMessage(0);' + work);
        await once(worker, 'message');
        await sleep(30);
        await worker.terminate();
      }
      assert(allOnes((await lapack.dgesv.async(system(9))).b));`));

  test('are at work when the process exits', () =>
    survives(
      `const worker = inWorker('backend(); parentPort.postMessage(0); for (;;) await lapack.dgesv.async(system(400));');
      await once(worker, 'message');
      await sleep(20);
      process.exit();`,
      threaded,
    ));

  test('run a threaded LU on a small stack', () =>
    survives(
      `const worker = inWorker('assert(allOnes(lapack.dgesv(system(700)).b));', { resourceLimits: { stackSizeMb: 0.5 } });
      assert.deepEqual(await once(worker, 'exit'), [0]);`,
      threaded,
    ));

  test("cannot write another thread's shared input", () =>
    survives(`
      const x = new Float64Array(new SharedArrayBuffer(80)).fill(1);
      const done = new Int32Array(new SharedArrayBuffer(4));
      const job = blas.ddot.async({ n: 10, x, y: x });
      const worker = inWorker(\`
        try { assert.throws(() => blas.dscal({ n: 10, alpha: 0, x: workerData.x }), { code: 'ERR_BUFFER_OWNERSHIP' }); }
        finally { Atomics.store(workerData.done, 0, 1); Atomics.notify(workerData.done, 0); }\`, { workerData: { x, done } });
      const exit = once(worker, 'exit');
      Atomics.wait(done, 0, 0);
      assert.equal(await job, 10);
      assert.deepEqual(await exit, [0]);`));

  test('call all at once, more than OpenBLAS has room for', () =>
    survives(
      `const gate = new Int32Array(new SharedArrayBuffer(4));
      const workers = Array.from({ length: 40 }, () => inWorker(\`
        const args = system(300);
        parentPort.postMessage(0);
        Atomics.wait(workerData, 0, 0);
        assert(allOnes(lapack.dgesv(args).b));\`, { workerData: gate }));
      const exits = Promise.all(workers.map((worker) => once(worker, 'exit')));
      await Promise.all(workers.map((worker) => once(worker, 'message')));
      Atomics.store(gate, 0, 1);
      Atomics.notify(gate, 0);
      assert.deepEqual((await exits).flat(), workers.map(() => 0));`,
      { env: { OPENBLAS_NUM_THREADS: '1' }, timeout: 110_000 },
    ));
});
