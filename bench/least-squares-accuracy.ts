// Judges `lstsq` and the rectangular `qr(A).solve` by exact arithmetic, and fails if any error exceeds its bound:
// `npm run accuracy:lstsq [-- --trials N] [--seed S] [--only FAMILY]`, for N problems of each family and element type.
import { parseArgs } from 'node:util';
import { backend } from 'lapack-native';
import { DTYPES, epsOf } from '../lib/matrix/dtype.js';
import { FAMILIES, judge, trialOf } from '../test/support/least-squares-trials.js';
import { seeded } from '../test/support/random.js';

const { values } = parseArgs({
  options: {
    trials: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string' },
  },
});

/** Exact arithmetic takes this much longer on the long problems. */
const COST_OF_LONG = 25;

const { name, version, simd } = backend();
console.log(`${name} ${version}, ${simd}\n`);
console.log(
  '| Family | Problems | Answers | Solvable | Every digit | Some digits | False bounds | Worst error / bound |',
);
console.log('| --- | --- | --- | --- | --- | --- | --- | --- |');
for (const family of Object.keys(FAMILIES) as (keyof typeof FAMILIES)[]) {
  if (values.only && family !== values.only) continue;
  const random = seeded(Number(values.seed));
  const problems = DTYPES.length * Math.ceil(Number(values.trials) / (family.startsWith('long') ? COST_OF_LONG : 1));
  let [answers, solvables, full, partial, wrong, worst] = [0, 0, 0, 0, 0, 0];
  for (let k = 0; k < problems; k++) {
    const dtype = DTYPES[k % DTYPES.length];
    for (const { way, solvable, error, errorBound } of judge(trialOf(family, random, dtype))) {
      answers++;
      if (solvable) solvables++;
      if (errorBound <= 16 * epsOf(dtype)) full++;
      else if (errorBound <= 0.1) partial++;
      if (errorBound > 0 && errorBound < Infinity) worst = Math.max(worst, error / errorBound);
      if (error <= errorBound) continue;
      wrong++;
      console.error(`${family}, problem ${k}, ${way}: the error ${error} exceeds the bound ${errorBound}`);
    }
  }
  console.log(`| ${[family, problems, answers, solvables, full, partial, wrong, worst.toFixed(2)].join(' | ')} |`);
  if (wrong > 0) process.exitCode = 1;
}
