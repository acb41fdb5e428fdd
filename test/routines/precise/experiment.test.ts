import { expect, test } from 'vitest';
import { runNode } from '../../support/child.js';
import { isEasy, isFalse, isSolved, runTrial } from './experiment.js';

test('no trusted bound is false, and easy systems get the least bound', () => {
  const trials = Array.from({ length: 936 }, (_, seed) => runTrial(seed, seed >= 900));
  expect(trials.filter(isFalse)).toEqual([]);
  expect(trials.filter((trial) => isEasy(trial) && !isSolved(trial))).toEqual([]);
  expect(trials.filter(isEasy).length).toBeGreaterThan(60);
  expect(trials.filter(({ componentwise }) => componentwise.trusted).length).toBeGreaterThan(450);
}, 60_000);

test.each(['avx2', 'scalar'])(
  'the products and the bounds hold on the %s path',
  async (simd) => {
    const source = `
    import { backend } from 'lapack-native';
    import { isEasy, isFalse, isSolved, runTrial } from './test/routines/precise/experiment.ts';
    import { familiesOf, wrongProducts } from './test/routines/precise/products.ts';
    import { precisions } from './test/support/precisions.ts';
    const products = precisions.flatMap((p) => familiesOf(p).flatMap((family) => wrongProducts(p, family)));
    const trials = Array.from({ length: 198 }, (_, k) => runTrial(1000 + k, k >= 180));
    const wrong = trials.filter((trial) => isFalse(trial) || (isEasy(trial) && !isSolved(trial)));
    console.log(JSON.stringify({ simd: backend().simd, wrong: [...products, ...wrong] }));`;
    const env = { LAPACK_NATIVE_SIMD: simd, TSX_TSCONFIG_PATH: 'bench/tsconfig.json' };
    const { stdout, stderr } = await runNode(['--import=tsx', '--input-type=module', '--eval', source], { env });
    expect(stderr).toBe('');
    const report = JSON.parse(stdout);
    expect(report.wrong).toEqual([]);
    // A CPU without AVX2 takes the best path that it has.
    expect(simd === 'scalar' ? ['scalar'] : ['avx2', 'neon', 'scalar']).toContain(report.simd);
  },
  60_000,
);
