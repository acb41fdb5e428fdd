// Finite input that overflows inside LAPACK, which then loops for ever. A hang must not take the test runner with it.
import { expect, test } from 'vitest';
import { runScript } from '../../support/child.js';

const script = `
  import * as lapack from 'lapack-native/lapack';
  const filled = (length, value) => new Float64Array(length).fill(value);
  const report = (name, args) => {
    try {
      lapack[name](args);
      console.log(name, 'returned');
    } catch (error) {
      console.log(name, error.code, error.argument);
    }
  };
  const huge = Number.MAX_VALUE;
  report('dbdsqr', { uplo: 'L', n: 6, ncvt: 0, nru: 1, d: filled(6, huge), e: filled(5, huge), u: filled(6, 1) });
  report('dbdsdc', { uplo: 'L', compq: 'I', n: 6, d: filled(6, 1), e: filled(5, huge) });
  report('dgesvdq', { joba: 'M', jobp: 'N', jobr: 'N', jobu: 'N', jobv: 'A', m: 9, n: 6, a: filled(54, huge) });
  report('dhseqr', { job: 'E', compz: 'N', n: 500, ilo: 1, ihi: 500, h: filled(250000, huge) });
  report('zgbbrd', { vect: 'N', m: 9, n: 9, kl: 2, ku: 2, ab: filled(90, NaN) });

  // Band reductions that make NaN beside zeros. The entries are drawn from these.
  let state = 1;
  const draw = (length, values) =>
    Float64Array.from({ length }, () => values[(state = (state * 48271) % 2147483647) % values.length]);
  for (let round = 0; round < 100; round++) {
    lapack.zgbbrd({ vect: 'N', m: 12, n: 12, kl: 2, ku: 2, ab: draw(120, [0, 0, huge, -huge]) });
    lapack.zhbtrd({ vect: 'N', uplo: 'U', n: 12, kd: 2, ab: draw(72, [0, 0, huge, -huge]) });
    const [ab, bb] = [draw(72, [0, 0, 1]), draw(48, [1e-200, 1, 1e200])];
    lapack.zhbgst({ vect: 'N', uplo: 'L', n: 12, ka: 2, kb: 1, ab, bb });
  }
  console.log('bands returned');`;

test('overflow gives an error or a result, never a hang', async () => {
  const { status, stdout, stderr } = await runScript(script, { timeout: 25_000 });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout.trim().split('\n')).toEqual([
    'dbdsqr ERR_INVALID_ARGUMENT d',
    'dbdsdc ERR_INVALID_ARGUMENT e',
    'dgesvdq ERR_INVALID_ARGUMENT a',
    'dhseqr ERR_INVALID_ARGUMENT h',
    'zgbbrd ERR_NON_FINITE ab',
    'bands returned',
  ]);
}, 30_000);
