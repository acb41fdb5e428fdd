// Verified eigenvalues and singular values against exact arithmetic:
// npx tsx --tsconfig bench/tsconfig.json bench/verified-spectra.ts [PROBLEMS] [FIRST SEED] [ONE LARGE IN]
import { runBandTrial } from '../test/linalg/spectral/verified-band-experiment.js';
import { isFaulty, runTrial, TASKS, type Trial } from '../test/linalg/spectral/verified-experiment.js';

const [count = 52_000, first = 0, period = 160] = process.argv.slice(2).map(Number);
const trials = Array.from({ length: count }, (_, k) => runTrial(first + k, (first + k) % period === 0));

const total = (some: Trial[], of: (trial: Trial) => number | boolean): number =>
  some.reduce((sum, trial) => sum + Number(of(trial)), 0);
const summary = (some: Trial[]) => ({
  problems: some.length,
  proved: total(some, ({ refusal }) => refusal === undefined),
  false: total(some, ({ isFalse }) => isFalse),
  'short of the promise': total(some, ({ isLoose }) => isLoose),
  values: total(some, ({ values }) => values),
  'to 14 or 7 digits': total(some, ({ sharp }) => sharp),
});
console.table({
  ...Object.fromEntries(TASKS.map((task) => [task, summary(trials.filter((trial) => trial.task === task))])),
  all: summary(trials),
});

for (const trial of trials.filter(isFaulty)) {
  console.log(JSON.stringify(trial));
  process.exitCode = 1;
}

const bands = Array.from({ length: Math.ceil(count / 2) }, (_, k) => runBandTrial(first + k));
const among = (outcome: string): number => bands.filter((found) => found === outcome).length;
console.log(`In band storage: ${among('true')} true, ${among('false')} false, ${among('unproved')} not proved.`);
if (among('false') > 0) process.exitCode = 1;
