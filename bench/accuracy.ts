// Judges `solve` by exact arithmetic on seeded systems, and fails if any error exceeds its bound:
// `npm run accuracy [-- --trials N] [--plot]`. With --plot it redraws docs/solve-error.svg.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { backend, type DType, solve } from 'lapack-native';
import { DTYPES, epsOf, isComplex, isSingle } from '../lib/matrix/dtype.js';
import { normwiseError, refinedSolution } from '../test/support/exact.js';
import { ADVERSARIES, adversary, conditionAtSolution } from '../test/support/exact-adversaries.js';
import { judge, judgeUnrefined, KINDS, randomSystem, type System } from '../test/support/exact-systems.js';
import { seeded } from '../test/support/random.js';
import { writePlot } from './harness/plot.js';

const { values } = parseArgs({ options: { trials: { type: 'string', default: '1000' }, plot: { type: 'boolean' } } });
const trials = Number(values.trials);
const random = seeded(1);
const between = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
const smallOrder = (dtype: DType) => between(2, isComplex(dtype) ? 5 : 8);

function ordinary(n: number, dtype: DType, kinds: readonly (typeof KINDS)[number][] = KINDS, decades = 18): System {
  return randomSystem(random, {
    n,
    dtype,
    kind: kinds[between(0, kinds.length - 1)],
    condition: 10 ** (random() * decades * (isSingle(dtype) ? 0.5 : 1)),
    scaling: random() < 0.5 ? 0 : 12 * random(),
    solutionSpan: random() < 0.5 ? undefined : 20 * random(),
  });
}

/** Prints one row: `count` systems of each element type. */
function experiment(name: string, count: number, make: (dtype: DType) => System, verdictOn = judge, dtypes = DTYPES) {
  let [refused, needlessly, wrong, worst] = [0, 0, 0, 0];
  const systems = Math.ceil(count) * dtypes.length;
  for (let trial = 0; trial < systems; trial++) {
    const dtype = dtypes[trial % dtypes.length];
    const system = make(dtype);
    const verdict = verdictOn(system);
    if (verdict) {
      if (!(verdict.error <= verdict.errorBound)) wrong++;
      worst = Math.max(worst, verdict.error / verdict.errorBound);
    } else {
      refused++;
      if (system.a.rows <= 8 && conditionAtSolution(system) * epsOf(dtype) < 1e-4) needlessly++;
    }
  }
  console.log(`| ${[name, systems, refused, needlessly, wrong, worst.toFixed(2)].join(' | ')} |`);
  if (wrong > 0) process.exitCode = 1;
}

function plotErrors(): void {
  const [fast, extra, bounds]: [number, number][][] = [[], [], []];
  for (let decades = 0; decades <= 18; decades += 0.05) {
    const condition = 10 ** decades;
    const system = randomSystem(random, { n: 50, condition });
    const verdict = judge(system, { accuracy: 'extra' });
    if (!verdict) continue;
    extra.push([condition, verdict.error]);
    bounds.push([condition, verdict.errorBound]);
    const { x } = solve(system.a, system.b, { accuracy: 'fast' });
    fast.push([condition, normwiseError(x, refinedSolution(system.a, system.b))]);
  }
  writePlot(fileURLToPath(new URL('../docs/solve-error.svg', import.meta.url)), {
    title: 'Error of solve on random systems of order 50',
    xLabel: 'condition number',
    yLabel: 'max|x − x*| / max|x*|',
    series: [
      { name: "'fast'", points: fast, style: 'scatter' },
      { name: "'extra'", points: extra, style: 'scatter' },
      { name: "errorBound of 'extra'", points: bounds, style: 'dashed' },
    ],
  });
}

const { name, version, simd } = backend();
console.log(`${name} ${version}, ${simd}\n`);
console.log('| Systems | Tried | Refused | Needlessly | False bounds | Worst error / bound |');
console.log('| --- | --- | --- | --- | --- | --- |');
experiment('order 2 to 8', 4 * trials, (dtype) => ordinary(smallOrder(dtype), dtype));
experiment('order 9 to 80', trials / 4, (dtype) => ordinary(between(9, 80), dtype));
const large = (dtype: DType) => ordinary(520, dtype, ['general', 'definite', 'indefinite'], 7);
experiment('order 520', trials / 100, large, judge, ['float64']);
experiment('five right-hand sides', trials / 4, (dtype) => ordinary(between(2, 30), dtype), judgeUnrefined);
for (const family of ADVERSARIES) {
  const order = (dtype: DType) => (family === 'classic' ? between(2, isComplex(dtype) ? 10 : 20) : smallOrder(dtype));
  experiment(family, trials, (dtype) => adversary(random, family, order(dtype), dtype));
}
if (values.plot) plotErrors();
