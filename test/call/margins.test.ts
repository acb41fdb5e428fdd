// OpenBLAS's complex kernels read a step past the end of a vector. Nothing is mapped around a WebAssembly memory.
import { test } from 'vitest';
import { survives } from './support.js';

test('complex arrays may touch the edges of mapped memory', () =>
  survives(`
    const whole = (shared) =>
      new Float64Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared }).buffer);
    const fill = (array) => array.map((_, k) => ((k * k) % 7) - 3);
    for (const shared of [false, true]) {
      const [first, last] = [(n) => whole(shared).subarray(0, n), (n) => whole(shared).subarray(-n)];
      const cases = [
        [blas.zdotu, { n: 4, incx: 3, incy: 2, y: fill(new Float64Array(14)) }, 'x', last(20)],
        [blas.zdotc, { n: 4, incx: -3, incy: 2, y: fill(new Float64Array(14)) }, 'x', first(20)],
        [blas.zgemv, { trans: 'N', m: 6, n: 3, alpha: 1, beta: 0, a: fill(new Float64Array(36)) }, 'x', last(6)],
        [lapack.zgelq2, { m: 7, n: 9 }, 'a', last(126)],
        [lapack.zlauum, { uplo: 'U', n: 7 }, 'a', last(98)],
      ];
      for (const [routine, args, key, edge] of cases) {
        const expected = JSON.stringify(routine({ ...args, [key]: fill(edge) }));
        for (const form of [routine, routine.async]) {
          edge.set(fill(edge));
          assert.equal(JSON.stringify(await form({ ...args, [key]: edge })), expected);
        }
      }
    }`));

// OpenBLAS gathers vectors in a buffer of 128 MiB. Arrays that are never written take no memory.
test('band products of any length give a result or are refused', () =>
  survives(`
    setThreads(2);
    const n = 9e6;
    const zeros = (length) => new Float64Array(length);
    const [a, x] = [zeros(n), zeros(n)];
    [a[n - 1], x[n - 1]] = [3, 5];
    assert.equal(blas.dgbmv({ trans: 'N', m: n, n, kl: 0, ku: 0, alpha: 1, a, x, beta: 0 }).y[n - 1], 15);
    if (backend().name === 'openblas') {
      const tooLarge = (argument) => ({ code: 'ERR_TOO_LARGE', argument });
      const long = { n: 2 * n, a: zeros(2 * n), x: zeros(2 * n), incx: -1 };
      assert.throws(() => blas.dtbsv({ uplo: 'U', trans: 'N', diag: 'U', k: 0, ...long }), tooLarge('incx'));
      assert.throws(() => blas.dger({ ...long, m: 2 * n, n: 1, alpha: 1, y: zeros(1) }), tooLarge('incx'));
      assert.throws(() => lapack.dgels({ trans: 'N', m: 2, n: 2 * n, a: zeros(4 * n), b: long.x }), tooLarge('lda'));
    }
    assert.throws(() => blas.caxpy({ n: 2, alpha: 1, incx: -(2 ** 30) }), { code: 'ERR_TOO_LARGE', argument: 'x' });`));

test('so does the LU factorization of a very wide matrix', () =>
  survives(`
    setThreads(2);
    const [m, n] = [34, 8e5];
    const a = new Float64Array(m * n);
    for (let i = 0; i < m; i++) a[i * (m + 1)] = 2;
    [a[1], a[m * (n - 1)]] = [1, 6];
    assert.equal(lapack.dgetrf({ m, n, a }).info, 0);
    assert.equal(a[m * (n - 1) + 1], -3);`));
