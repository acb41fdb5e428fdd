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
