// The enclosures of eigenvalues and singular values against exact arithmetic.
import { eig, eigh, Matrix, svd } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { isSingle } from '../../../lib/matrix/dtype.js';
import { family } from '../../../lib/routines/family.js';
import { pick, seeded } from '../../support/random.js';
import { enclose, holds, isFaulty, type Problem, problemOf, runTrial, TASKS } from './verified-experiment.js';

const seeds = (first: number, count: number) => Array.from({ length: count }, (_, k) => first + k);

test('no enclosure is false, and values that are apart get every digit', () => {
  const trials = seeds(0, 900).map((seed) => runTrial(seed, false));
  expect(trials.filter(isFaulty)).toEqual([]);
  for (const task of TASKS) expect(trials.filter((t) => t.task === task && !t.refusal).length).toBeGreaterThan(180);
}, 60_000);

test.each(TASKS)(
  '%s is as true where the products run on gemm',
  (task) => {
    const suits = ({ kind, dtype, ...problem }: Problem) =>
      problem.task === task && dtype === 'float64' && ['geometric', 'clustered', 'lowRank', 'integer'].includes(kind);
    const trials = [];
    for (let seed = 0; trials.length < (task === 'pencil' ? 1 : 3); seed++) {
      if (suits(problemOf(seed, false))) trials.push(runTrial(seed, true));
    }
    expect(trials.filter(isFaulty)).toEqual([]);
  },
  60_000,
);

describe('the judge', () => {
  const a = Matrix.from([
    [1, 1],
    [1, 2],
  ]);
  const golden = [(3 - Math.sqrt(5)) / 2, (3 + Math.sqrt(5)) / 2];

  test.each(TASKS)('of %s refuses bounds that are a tenth too small', (task) => {
    const problem = {
      task,
      a,
      b:
        task === 'pencil'
          ? Matrix.from([
              [3, 1],
              [1, 7],
            ])
          : undefined,
    };
    const { values, errorBounds } = enclose(problem);
    expect(holds(problem, values, errorBounds)).toBe(true);
    for (const k of [0, 1]) expect(holds(problem, values, errorBounds.with(k, 0.9 * errorBounds[k]))).toBe(false);
  });

  test('counts the eigenvalues in order, and in each group of discs', () => {
    expect(holds({ task: 'eigh', a, b: undefined }, golden.toReversed(), [1e-9, 1e-9])).toBe(false);
    expect(holds({ task: 'eig', a, b: undefined }, [golden[1], 0, golden[0], 0], [1e-9, 1e-9])).toBe(true);
    expect(holds({ task: 'eig', a, b: undefined }, [golden[0], 0, golden[0], 0], [1e-9, 1e-9])).toBe(false);
  });
});

test('nothing rests on the pairs that are proposed, or on their refinement', () => {
  const random = seeded(7);
  let proved = 0;
  for (const seed of seeds(5000, 700)) {
    const problem = problemOf(seed, false);
    const { task, a, b, dtype } = problem;
    if (isSingle(dtype) || problem.end) continue;
    const noise = pick(random, [1e-12, 1e-6, 1e-3, 0.05, 1]);
    const spoil = (data: ArrayLike<number>) =>
      Float64Array.from(data, (x) => x + noise * (random() - 0.5) * pick(random, [x, 1]));
    const common = { n: a.cols, steps: pick(random, [0, 0, 1]), a: a.data };
    let result: { w: ArrayLike<number>; bounds: ArrayLike<number>; info: number };
    if (task === 'svd') {
      const { u, s, vt } = svd(a);
      const args = { ...common, m: a.rows, u: spoil(u.data), vt: spoil(vt.data), s: spoil(s) };
      const { s: w, bounds, info } = family('svverify').now(dtype, args);
      result = { w, bounds, info };
    } else if (task === 'eig') {
      const { values, vectors } = eig(a);
      const complex = Matrix.from(a, { dtype: 'complex128' }).data;
      const args = {
        ...common,
        side: 'N',
        isreal: 0,
        a: complex,
        w: spoil(values.data),
        vr: spoil(vectors.data),
      } as const;
      result = family('geverify').now('complex128', args);
    } else {
      const { values, vectors } = eigh(a, { b });
      result = family('heverify').now(dtype, {
        ...common,
        pencil: b ? 1 : 0,
        b: b?.data,
        x: spoil(vectors.data),
        w: spoil(values),
      });
    }
    if (result.info !== 0) continue;
    proved++;
    expect(holds(problem, result.w, result.bounds), `seed ${seed}`).toBe(true);
  }
  expect(proved).toBeGreaterThan(250);
}, 60_000);

test('an indefinite B is never proved, whatever the vectors', () => {
  const [a, b] = [Float64Array.of(2, 1, 1, 3), Float64Array.of(1, 1 + 2 ** -52, 1 + 2 ** -52, 1)];
  const x = Float64Array.of(0.5, 0.5, 2 ** 25.5, -(2 ** 25.5));
  expect(family('heverify').now('float64', { n: 2, pencil: 1, a, b, x, w: Float64Array.of(1, 1e15) }).info).toBe(1);
});
