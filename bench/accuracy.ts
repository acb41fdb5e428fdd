// Sends seeded systems every way into the solver, judges each answer by exact arithmetic, and fails on a false bound:
// `npm run accuracy [-- --trials N] [--seed S] [--only FAMILY] [--plot]`. With --plot it redraws docs/solve-error.svg.
// Each family of small matrices gets the N trials from seed S on, so `--seed S+N` continues a run and `--trials 1`
// repeats one trial. Without --only, the experiment on least squares follows, with a tenth as many trials.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { backend } from 'lapack-native';
import { COLUMNS, FAMILIES, type FamilyName, SMALL_FAMILIES } from '../test/support/experiment/families.js';
import { describeOutcome, isBenign, Tally } from '../test/support/experiment/tally.js';
import { type Outcome, Trial } from '../test/support/experiment/trial.js';
import { plotErrors } from './accuracy/plot.js';

const { values } = parseArgs({
  options: {
    trials: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '0' },
    only: { type: 'string', default: '' },
    plot: { type: 'boolean' },
  },
});
const [trials, firstSeed] = [Number(values.trials), Number(values.seed)];

/** A family of large matrices gets one trial for so many of a small one. */
const COST_OF_LARGE = 200;

// Recording where a refusal was thrown takes longer than solving.
Error.stackTraceLimit = 0;

const printRow = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);
const figuresOf = (tally: Tally) => [tally.answers, tally.refusals, tally.falseBounds, tally.worst.toFixed(2)];

function printHead(...names: string[]): void {
  console.log();
  printRow(...names);
  printRow(...names.map(() => '---'));
}

function tallyOf(tallies: Map<string, Tally>, name: string): Tally {
  if (!tallies.has(name)) tallies.set(name, new Tally());
  return tallies.get(name) as Tally;
}

const hashOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView, start = [0, 0]): number[] => {
  let [p, q] = start;
  for (const word of new Int32Array(buffer, byteOffset, byteLength / 4)) {
    p = Math.imul(p ^ (p >>> 15) ^ word, 0x85ebca6b) + 1;
    q = Math.imul(q ^ (q >>> 13) ^ p, 0xc2b2ae35);
  }
  return [p, q];
};

/** A hash of each pair of A and b, so that one which is drawn again counts once. */
function systemsOf({ a, b }: Trial): number[] {
  const [ofA, length] = [hashOf(a.data), b.data.length / COLUMNS];
  return Array.from({ length: COLUMNS }, (_, k) => {
    const [p, q] = hashOf(b.data.subarray(k * length, (k + 1) * length), ofA);
    return (p >>> 0) * 2 ** 21 + (q >>> 11);
  });
}

const [total, byWay, byRequest] = [new Tally(), new Map<string, Tally>(), new Map<string, Tally>()];
const systems = new Set<number>();
let allNeedless = 0;

function runFamily(family: FamilyName): void {
  const [tally, before, isSmall] = [new Tally(), systems.size, family in SMALL_FAMILIES];
  let needless = 0;
  for (let seed = firstSeed; seed < firstSeed + trials / (isSmall ? 1 : COST_OF_LARGE); seed++) {
    const trial = new Trial(family, seed);
    let outcomes: Outcome[];
    try {
      outcomes = trial.run();
    } catch (error) {
      console.error(`${family}, seed ${seed}: ${error}`);
      process.exitCode = 1;
      continue;
    }
    for (const system of systemsOf(trial)) systems.add(system);
    if (isSmall && outcomes[0].refusal && isBenign(trial, 0)) needless++;
    for (const outcome of outcomes) {
      const tallies = [total, tally, tallyOf(byWay, outcome.way), tallyOf(byRequest, outcome.request)];
      for (const each of tallies) each.add(outcome);
      if (outcome.isFalse) console.error(`${family}, seed ${seed}, ${describeOutcome(trial, outcome)}`);
    }
  }
  allNeedless += needless;
  printRow(family, systems.size - before, ...figuresOf(tally), isSmall ? needless : '');
}

const { name, version, simd } = backend();
console.log(`${name} ${version}, ${simd}`);
const FIGURES = ['Answers', 'Refusals', 'False bounds', 'Worst error / bound'];
printHead('Family', 'Systems', ...FIGURES, 'Needless refusals');
for (const family of Object.keys(FAMILIES) as FamilyName[]) if (family.includes(values.only)) runFamily(family);
printRow('all', systems.size, ...figuresOf(total), allNeedless);
for (const [title, tallies] of Object.entries({ Way: byWay, Request: byRequest })) {
  printHead(title, ...FIGURES);
  for (const key of [...tallies.keys()].sort()) printRow(key, ...figuresOf(tallyOf(tallies, key)));
}
if (total.falseBounds > 0) process.exitCode = 1;
if (values.plot) plotErrors();

if (values.only === '') {
  console.log();
  const script = fileURLToPath(new URL('least-squares-accuracy.ts', import.meta.url));
  const args = [...process.execArgv, script, `--trials=${Math.ceil(trials / 10)}`, `--seed=${firstSeed + 1}`];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
