// Every instruction set that this CPU has, on systems that reach each of its kernels.
import { readFileSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { backend, Matrix, type Solution } from 'lapack-native';
import { describe, expect, it } from 'vitest';
import { DTYPES, epsOf, isSingle } from '../../../lib/matrix/dtype.js';
import { runScript } from '../../support/child.js';
import { normwiseError, refinedSolution } from '../../support/exact.js';
import { columnOf, type Recipe, randomSystem } from '../../support/exact-systems.js';
import { seeded } from '../../support/random.js';
import { scratchFolder } from '../../support/scratch.js';

const random = seeded(5);

/** `count` right-hand sides: six or more go by tiles, and the first is the one that is judged. */
function problem(recipe: Recipe, layout: 'col' | 'row', count = 1) {
  const { n, dtype = 'float64' } = recipe;
  const condition = isSingle(dtype) ? 1e3 : n > 6 ? 1e10 : 10;
  const a = Matrix.wrap(randomSystem(random, { ...recipe, condition }).a.data, n, n, { dtype, layout });
  const b = Matrix.zeros(n, count, { dtype });
  b.data.set(b.data.map(() => random() - 0.5));
  const label = JSON.stringify({ ...recipe, layout, count });
  return { a, b, label, condition, exact: refinedSolution(a, columnOf(b, 0)) };
}

const problems = (['col', 'row'] as const).flatMap((layout) => [
  ...[2, 3, 4, 5, 6, 8, 9, 16, 31, 32, 33, 57].map((n) => problem({ n }, layout)),
  ...[2, 4, 6].map((n) => problem({ n, kind: 'definite' }, layout)),
  ...DTYPES.flatMap((dtype) => [
    problem({ n: 23, dtype, scaling: 3 }, layout),
    problem({ n: 37, dtype }, layout, 7),
    ...(layout === 'col' ? [problem({ n: 53, dtype, kind: 'definite' }, layout)] : []),
    ...(['definite', 'triangular', 'banded'] as const).map((kind) => problem({ n: 19, dtype, kind }, layout)),
  ]),
]);

const scratch = scratchFolder();

const LEVELS = ['avx512', 'avx2', 'neon', 'scalar'];
const { simd: best } = backend();
const isAvailable = (simd: string) => simd === best || simd === 'scalar' || (simd === 'avx2' && best === 'avx512');

describe('the kernels', () => {
  for (const simd of LEVELS) {
    it.skipIf(!isAvailable(simd))(`for ${simd} give every digit, and true bounds`, async () => {
      const file = scratch(simd);
      writeFileSync(file, serialize(problems.map(({ a, b }) => ({ a, b }))));
      const script = `import { readFileSync, writeFileSync } from 'node:fs';
        import { deserialize, serialize } from 'node:v8';
        import { backend, solve } from 'lapack-native';
        const file = ${JSON.stringify(file)};
        const atEachAccuracy = ({ a, b }) => ['fast', 'auto', 'extra'].map((accuracy) => solve(a, b, { accuracy }));
        writeFileSync(file, serialize(deserialize(readFileSync(file)).map(atEachAccuracy)));
        console.log(backend().simd);`;
      expect(await runScript(script, { env: { LAPACK_NATIVE_SIMD: simd } })).toMatchObject({ stdout: `${simd}\n` });
      const results: Solution<Matrix>[][] = deserialize(readFileSync(file));
      for (const [k, { a, label, condition, exact }] of problems.entries()) {
        const [fast, auto, extra] = results[k].map(({ x }) => normwiseError(columnOf(x, 0), exact));
        const eps = epsOf(a.dtype);
        if (!label.includes('scaling')) expect(fast, label).toBeLessThan(10 * a.rows * condition * eps);
        expect(auto, label).toBeLessThanOrEqual(results[k][1].errorBound);
        expect(extra, label).toBeLessThan(1.5 * eps);
        expect(results[k][2].errorBound, label).toBeLessThan(16 * eps);
      }
    });
  }
});
