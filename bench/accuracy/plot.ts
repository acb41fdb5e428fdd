// Draws docs/solve-error.svg.
import { fileURLToPath } from 'node:url';
import { solve } from 'lapack-native';
import { normwiseError, refinedSolution } from '../../test/support/exact.js';
import { judge, randomSystem } from '../../test/support/exact-systems.js';
import { seeded } from '../../test/support/random.js';
import { writePlot } from '../harness/plot.js';

export function plotErrors(): void {
  const random = seeded(1);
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
  writePlot(fileURLToPath(new URL('../../docs/solve-error.svg', import.meta.url)), {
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
