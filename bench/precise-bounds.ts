// The extra-precise drivers against exact arithmetic:
// npx tsx --tsconfig bench/tsconfig.json bench/precise-bounds.ts [SYSTEMS] [FIRST SEED]
import { isEasy, isFalse, isSolved, leastBound, runTrial, type Trial } from '../test/routines/precise/experiment.js';
import { precisions } from '../test/support/precisions.js';

const [count = 36_000, first = 0] = process.argv.slice(2).map(Number);
// 23 shares no factor with the number of drivers, so each gets its share of large systems.
const trials = Array.from({ length: count }, (_, k) => runTrial(first + k, k % 23 === 22));

const countOf = (some: Trial[], test: (trial: Trial) => boolean): number => some.filter(test).length;
const summary = (some: Trial[]) => {
  const trusted = some.flatMap((trial) =>
    [trial.normwise, trial.componentwise].flatMap(({ error, bound }) =>
      error === undefined ? [] : [{ share: error / bound, least: bound <= 1.001 * leastBound(trial) }],
    ),
  );
  return {
    systems: some.length,
    'trusted normwise': countOf(some, ({ normwise }) => normwise.trusted),
    componentwise: countOf(some, ({ componentwise }) => componentwise.trusted),
    'least bound, %': Math.round((100 * trusted.filter(({ least }) => least).length) / trusted.length),
    false: countOf(some, isFalse),
    'most error / bound': Number(trusted.reduce((most, { share }) => Math.max(most, share), 0).toFixed(3)),
    easy: countOf(some, isEasy),
    'of them solved': countOf(some, (trial) => isEasy(trial) && isSolved(trial)),
  };
};
console.table({
  ...Object.fromEntries(precisions.map((p) => [p.letter, summary(trials.filter((trial) => trial.p === p))])),
  all: summary(trials),
});

for (const { p: _, ...trial } of trials.filter((trial) => isFalse(trial) || (isEasy(trial) && !isSolved(trial)))) {
  console.log(JSON.stringify(trial));
  process.exitCode = 1;
}
