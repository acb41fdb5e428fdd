import { getEventListeners } from 'node:events';
import { Matrix, solve } from 'lapack-native';
import { dcopy, ddot, dscal } from 'lapack-native/blas';
import { dgesv, dgetrf, dgetrs } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/errors.js';
import { allOnes, f64, system } from './support.js';

const OWNED = { code: 'ERR_BUFFER_OWNERSHIP' };

describe('on ordinary buffers', () => {
  test('a job gives the arrays of the synchronous call', async () => {
    const args = system(30);
    const result = await dgesv.async(args);
    expect(result.b).toBe(args.b);
    expect(allOnes(args.b)).toBe(true);
    expect(result.ipiv).toEqual(dgesv(system(30)).ipiv);
  });

  test('inputs are read as they were at the call', async () => {
    const { n, a, b } = system(200);
    const solution = solve.async(Matrix.wrap(a.slice(), n, n), b);
    const { ipiv } = dgetrf({ m: n, n, a });
    const x = b.slice();
    const job = dgetrs.async({ trans: 'N', n, a, ipiv, b: x });
    dscal({ n: n * n, alpha: 0, x: a });
    ipiv.fill(-7);
    b.fill(Number.NaN);
    expect(allOnes((await job).b)).toBe(true);
    expect(allOnes((await solution).x)).toBe(true);
  });

  test('what a job writes is its own until it settles', async () => {
    const args = system(20);
    const job = dgesv.async(args);
    const part = args.a.subarray(399);
    expect(refusal(() => ddot({ n: 1, x: f64(1), y: part }))).toMatchObject({ ...OWNED, argument: 'y' });
    expect(refusal(() => solve([[1]], part))).toMatchObject(OWNED);
    expect(refusal(() => solve(Matrix.wrap(args.a, 20, 20), new Float64Array(20)))).toMatchObject(OWNED);
    const second = dscal.async({ n: 1, alpha: 2, x: part });
    await expect(second).rejects.toMatchObject(OWNED);
    await job;
    expect(ddot({ n: 20, x: args.b, y: args.b })).toBeCloseTo(20, 10);
  });

  test('jobs may write interleaved parts of one buffer', async () => {
    const x = f64(1, 1, 1, 1, 1, 1);
    await Promise.all([0, 1, 2].map((k) => dscal.async({ n: 2, alpha: k + 2, x: x.subarray(k), incx: 3 })));
    expect(x).toEqual(f64(2, 3, 4, 2, 3, 4));
  });

  test('many jobs each get their own result', async () => {
    const jobs = Array.from({ length: 2000 }, (_, k) => dcopy.async({ n: 2, x: f64(k, -k) }));
    expect((await Promise.all(jobs)).map(({ y }) => y[0] - y[1])).toEqual(jobs.map((_, k) => 2 * k));
  });
});

describe('on shared memory', () => {
  test('a job works in place', async () => {
    const args = system(20, SharedArrayBuffer);
    const job = dgesv.async(args);
    // This thread does not yield, so nothing could copy the answer back.
    const end = Date.now() + 30_000;
    while (!allOnes(args.b) && Date.now() < end);
    expect(allOnes(args.b)).toBe(true);
    await job;
  });

  test('others may read its inputs, but not write them', async () => {
    const x = new Float64Array(new SharedArrayBuffer(16)).fill(3);
    const job = ddot.async({ n: 2, x, y: f64(1, 1) });
    expect(ddot({ n: 2, x, y: x })).toBe(18);
    expect(refusal(() => dscal({ n: 2, alpha: 0, x }))).toMatchObject(OWNED);
    expect(await job).toBe(6);
    expect(dscal({ n: 2, alpha: 2, x }).x[0]).toBe(6);
  });

  test('pivots are copied all the same', async () => {
    const { n, a, b } = system(100, SharedArrayBuffer);
    const { ipiv } = dgetrf({ m: n, n, a, ipiv: new Int32Array(new SharedArrayBuffer(4 * n)) });
    const job = dgetrs.async({ trans: 'N', n, a, ipiv, b });
    ipiv.fill(2 ** 30);
    expect(allOnes((await job).b)).toBe(true);
  });

  test('an aborted job settles only once it has stopped', async () => {
    const args = system(900, SharedArrayBuffer);
    const controller = new AbortController();
    const second = args.a[1];
    const job = dgesv.async(args, { signal: controller.signal });
    const end = Date.now() + 30_000;
    while (args.a[1] === second && args.a[2] === Math.round(args.a[2]) && Date.now() < end);
    controller.abort('enough');
    await expect(job).rejects.toBe('enough');
    expect(allOnes(args.b)).toBe(true);
  });
});

describe('aborting', () => {
  test('a signal that has fired rejects with its reason', async () => {
    const reason = new Error('too late');
    await expect(dgesv.async(system(2), { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    await expect(solve.async([[1]], [1], { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  });

  test('running and waiting jobs leave their outputs as they were, and free', async () => {
    const controller = new AbortController();
    const all = Array.from({ length: 12 }, () => system(150));
    const jobs = all.map((args) => dgesv.async(args, { signal: controller.signal }));
    controller.abort('enough');
    expect(await Promise.allSettled(jobs)).toEqual(jobs.map(() => ({ status: 'rejected', reason: 'enough' })));
    await dgesv.async(system(300));
    const { a } = system(150);
    for (const args of all) {
      expect(args.a.every((value, k) => value === a[k])).toBe(true);
      expect(allOnes(dgesv(args).b)).toBe(true);
    }
  });

  test('a job that has settled no longer listens', async () => {
    const { signal } = new AbortController();
    await Promise.all(Array.from({ length: 30 }, () => dgesv.async(system(2), { signal })));
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test.each([[{ signal: 1 }], [{ singal: undefined }], [new AbortController().signal], [null]])(
    'bad options reject, case %#',
    async (options) => {
      await expect(dgesv.async(system(2), options)).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
    },
  );
});
