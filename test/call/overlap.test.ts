import { daxpy, ddot, dgemm, dswap } from 'lapack-native/blas';
import { dgesv, dlacpy } from 'lapack-native/lapack';
import { expect, test } from 'vitest';
import { refusal } from '../support/errors.js';
import { seeded } from '../support/random.js';
import { f64 } from './support.js';

test('an array that is written shares no element with another', async () => {
  const data = f64(4, 1, 1, 3, 5);
  const args = { n: 2, a: data.subarray(0, 4), b: data.subarray(3) };
  expect(refusal(() => dgesv(args))).toMatchObject({ code: 'ERR_BUFFER_OWNERSHIP', argument: 'b' });
  await expect(dgesv.async(args)).rejects.toMatchObject({ code: 'ERR_BUFFER_OWNERSHIP' });
  expect(data).toEqual(f64(4, 1, 1, 3, 5));
});

test('not even one of another type', () => {
  const a = f64(4, 1, 1, 3);
  const ipiv = new Int32Array(a.buffer, 20, 2);
  expect(refusal(() => dgesv({ n: 2, a, ipiv, b: f64(5, 4) })).code).toBe('ERR_BUFFER_OWNERSHIP');
});

test('nor one on another handle of the same shared memory', () => {
  const x = new Float64Array(new SharedArrayBuffer(16));
  expect(refusal(() => daxpy({ n: 2, alpha: 1, x, y: structuredClone(x) })).code).toBe('ERR_BUFFER_OWNERSHIP');
});

test('arrays that are only read may be the same', () => {
  const x = f64(3, 4);
  expect(ddot({ n: 2, x, y: x })).toBe(25);
});

test.each(['sync', 'async'])('blocks of one matrix may interleave: %s', async (form) => {
  const call = (routine, args) => (form === 'sync' ? routine(args) : routine.async(args));
  // The Schur complement of the first entry of a 3×3 matrix.
  const a = f64(1, 2, 3, 4, 5, 6, 7, 8, 10);
  const blocks = { a: a.subarray(1), lda: 3, b: a.subarray(3), ldb: 3, c: a.subarray(4), ldc: 3 };
  await call(dgemm, { transa: 'N', transb: 'N', m: 2, n: 2, k: 1, alpha: -1, beta: 1, ...blocks });
  expect(a).toEqual(f64(1, 2, 3, 4, -3, -6, 7, -6, -11));
  await call(dswap, { n: 3, x: a, incx: 3, y: a.subarray(1), incy: 3 });
  expect(a).toEqual(f64(2, 1, 3, -3, 4, -6, -6, 7, -11));
});

test('two blocks are refused exactly when they share an element', () => {
  const random = seeded(1);
  const upTo = (limit) => Math.floor(random() * (limit + 1));
  const data = new Float64Array(120);
  const verdicts = new Set();
  for (let trial = 0; trial < 3000; trial++) {
    const [m, n] = [1 + upTo(3), 1 + upTo(5)];
    const [a, b] = [0, 1].map(() => ({ start: upTo(25), ld: m + upTo(9) }));
    const places = ({ start, ld }) => Array.from({ length: m * n }, (_, k) => start + (k % m) + ld * Math.floor(k / m));
    const shared = places(a).some((place) => places(b).includes(place));
    const copy = () =>
      dlacpy({ uplo: 'A', m, n, a: data.subarray(a.start), lda: a.ld, b: data.subarray(b.start), ldb: b.ld });
    if (shared) expect(refusal(copy).code).toBe('ERR_BUFFER_OWNERSHIP');
    else copy();
    verdicts.add(shared);
  }
  expect(verdicts.size).toBe(2);
});
