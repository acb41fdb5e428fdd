// A slice of the accuracy experiment, which `npm run accuracy` runs in full.
import { type LapackError, lu, Matrix, solve } from 'lapack-native';
import { describe, expect, it } from 'vitest';
import { epsOf } from '../../../lib/matrix/dtype.js';
import { exactSolution, exactSolutions, normwiseError, toNumbers } from '../../support/exact.js';
import { conditionAtSolution } from '../../support/exact-adversaries.js';
import { columnOf } from '../../support/exact-systems.js';
import { type FamilyName, LARGE_FAMILIES, SMALL_FAMILIES } from '../../support/experiment/families.js';
import { describeOutcome } from '../../support/experiment/tally.js';
import { REQUESTS, Trial } from '../../support/experiment/trial.js';
import { WAYS } from '../../support/experiment/ways.js';

const SMALL = Object.keys(SMALL_FAMILIES) as FamilyName[];
const trialsOf = (family: FamilyName, count: number) => Array.from({ length: count }, (_, k) => new Trial(family, k));

function refusalOf(attempt: () => unknown): LapackError | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    expect(error).toHaveProperty('code', 'ERR_SINGULAR');
    return error as LapackError;
  }
}

/** Runs the trials, and returns the outcomes that have a digit. */
function expectNoFault(trials: Trial[]) {
  return trials.flatMap((trial) => {
    const outcomes = trial.run();
    const faults = outcomes.filter(({ isFalse, refusal }) => {
      const blamesCondition = /singular to working precision/.test(refusal?.message ?? '');
      return isFalse || (blamesCondition && !(Number(refusal?.rcond) < Math.sqrt(epsOf(trial.dtype))));
    });
    expect(faults.map((outcome) => describeOutcome(trial, outcome))).toEqual([]);
    return outcomes.filter(({ errorBound }) => errorBound < 0.1);
  });
}

describe('no bound is false, and no refusal blames a moderate condition', () => {
  it.each(SMALL)('on the family %s', (family) => {
    const answers = expectNoFault(trialsOf(family, 60));
    const ways = Object.keys(WAYS).filter((way) => family === 'asymmetric' || !/cholesky|ldl/.test(way));
    expect(answers.map(({ way }) => way)).toEqual(expect.arrayContaining(ways));
    expect(answers.map(({ request }) => request)).toEqual(expect.arrayContaining(Object.keys(REQUESTS)));
  });

  it.each(Object.keys(LARGE_FAMILIES) as FamilyName[])('on the family %s', (family) => {
    const quick = trialsOf(family, 16).filter(({ a }) => a.data.length <= 8000);
    expect(expectNoFault(quick.slice(0, 4)).length).toBeGreaterThan(40);
  });
});

it('lu(A).solve(b) and solve(A, b) refuse the same systems, but for those at the edge of trust', () => {
  let [tried, refused, differing] = [0, 0, 0];
  for (const family of SMALL) {
    for (const { a, b: columns, dtype } of trialsOf(family, 400)) {
      const b = columnOf(columns, 0);
      const [once, kept] = [refusalOf(() => solve(a, b)), refusalOf(() => lu(a).solve(b))];
      tried++;
      if (once && kept) refused++;
      if (!once === !kept) continue;
      differing++;
      expect(conditionAtSolution({ a, b }) * epsOf(dtype), family).toBeGreaterThan(1e-4);
    }
  }
  expect(refused / tried).toBeGreaterThan(0.1);
  expect(differing / tried).toBeLessThan(0.01);
});

describe('the judge', () => {
  it('agrees with plain exact arithmetic', () => {
    for (const trial of SMALL.flatMap((family) => trialsOf(family, 12))) {
      const b = columnOf(trial.b, 3);
      const exact = exactSolution(trial.a, b);
      expect(exactSolutions(trial.a, trial.b)?.map(toNumbers)[3]).toEqual(exact && toNumbers(exact));
      if (!exact || refusalOf(() => solve(trial.a, b))) continue;
      const { x } = solve(trial.a, b);
      const { error } = trial.judge({ x: 'data' in x ? x.data : x, errorBound: 0 }, [3]);
      expect(Math.abs(error - normwiseError(x, exact))).toBeLessThanOrEqual(1e-14 * error + 2 ** -100);
    }
  });

  it('finds a bound that is too small, and an enclosure that misses by one unit', () => {
    const trial = new Trial('growth', 4);
    const b = Matrix.wrap(trial.b.data.slice(0, trial.a.rows), trial.a.rows, 1);
    const { x, lower, upper, errorBound } = solve(trial.a, b, { accuracy: 'verified' });
    const claim = { x: x.data, lower: lower.data, upper: upper.data, errorBound };
    const { error, isFalse } = trial.judge(claim, [0]);
    expect(isFalse).toBe(false);
    for (const change of [{ errorBound: 0.999 * error }, { lower: x.data, upper: x.data }]) {
      expect(trial.judge({ ...claim, ...change }, [0]).isFalse).toBe(true);
    }
  });
});
