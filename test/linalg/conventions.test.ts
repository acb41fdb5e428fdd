// What holds for every high-level function alike.
import * as la from 'lapack-native';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expectClose, randomMatrices } from '../support/dense.js';
import { expectError } from '../support/errors.js';
import { D } from '../support/precisions.js';
import { given, plain } from './support.js';

type Call = (...args: unknown[]) => unknown;

const unary = [
  'svd',
  'eig',
  'eigh',
  'schur',
  'hessenberg',
  'balance',
  'inv',
  'lu',
  'cholesky',
  'ldl',
  'qr',
  'pinv',
  'det',
  'slogdet',
  'norm',
  'cond',
  'rank',
  'nullSpace',
  'orth',
  'polar',
  'expm',
  'logm',
  'sqrtm',
  'cosm',
  'sinm',
  'signm',
] as const;
const functions = [
  ...unary.map((name) => [name, 1] as const),
  ['matmul', 2],
  ['lstsq', 2],
  ['procrustes', 2],
  ['expmFrechet', 2],
  ['subspaceAngles', 2],
  ['qz', 2],
  ['solveLyapunov', 2],
  ['solveSylvester', 3],
  ['solveDiscreteLyapunov', 2],
  ['solveRiccati', 4],
  ['solveDiscreteRiccati', 4],
] as const;
const a = randomMatrices(D).positiveDefinite(4);

describe.each(functions)('%s', (name, arity) => {
  const f = Reflect.get(la, name) as Call & { async: Call };
  const inputs = (): la.Matrix[] => Array.from({ length: arity }, () => given(D, a));

  test('leaves its inputs alone, and reads them when .async is called', async () => {
    // Jobs share the backend's threads, and the rounding depends on how many each gets.
    const { threads } = la.backend();
    onTestFinished(() => la.setThreads(threads));
    la.setThreads(1);
    const matrices = inputs();
    const expected = f(...matrices);
    expect(matrices).toEqual(inputs());
    const pending = [f.async(...matrices), f.async(...matrices, { signal: new AbortController().signal })];
    for (const { data } of matrices) data.fill(Number.NaN);
    // Each factorization has a `solve` of its own.
    const comparable = Object.hasOwn(Object(expected), 'solve')
      ? { ...(expected as object), solve: expect.any(Function) }
      : expected;
    expect(await Promise.all(pending)).toEqual([comparable, comparable]);
  });

  test('can be aborted', async () => {
    const controller = new AbortController();
    const pending = f.async(...inputs(), { signal: controller.signal });
    controller.abort('enough');
    await expect(pending).rejects.toBe('enough');
  });

  test('refuses unknown options and detached inputs', async () => {
    expectError(() => f(...inputs(), { typo: 1 }), 'ERR_INVALID_ARGUMENT', /no option 'typo'/);
    await expect(f.async(...inputs(), { typo: 1 })).rejects.toThrow(/no option 'typo'/);
    const matrices = inputs();
    structuredClone(matrices[0].data, { transfer: [matrices[0].data.buffer as ArrayBuffer] });
    expectError(() => f(...matrices), 'ERR_BUFFER_OWNERSHIP');
  });

  test.skipIf(name === 'matmul' || name === 'norm')('names an entry that is not finite', () => {
    const matrices = inputs();
    matrices[arity - 1] = given(D, a).transpose().set(3, 1, Number.NaN);
    expectError(() => f(...matrices), 'ERR_NON_FINITE', /\[3\]\[1\] holds NaN/);
  });
});

test('B of a pencil is read when .async is called', async () => {
  const b = given(D, a);
  const pending = la.eigh.async(given(D, a.scale(2)), { b });
  b.data.fill(0);
  expectClose(D, plain(la.Matrix.diagonal((await pending).values)), plain(la.Matrix.diagonal([2, 2, 2, 2])));
});

test('an array that a job is writing is not read', async () => {
  const { dgetrf } = await import('lapack-native/lapack');
  const matrix = given(D, a);
  const job = dgetrf.async({ m: 4, n: 4, a: matrix.data as Float64Array });
  expectError(() => la.svd(matrix), 'ERR_BUFFER_OWNERSHIP');
  await job;
});

test('a synchronous call takes a signal that is undefined, as it does any option', () => {
  expect(la.det([[2]], { signal: undefined } as never)).toBe(2);
});

test('a band matrix that is too large to expand is pointed to what keeps the band', () => {
  const band = la.BandMatrix.fromDiagonals({ 0: new Float64Array(1e6) });
  expectError(() => la.svd(band), 'ERR_TOO_LARGE', /band matrix in full.*solve, det/);
});
