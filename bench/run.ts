// Runs the suites in bench/suites/: `npm run bench [suite…] [-- --only TEXT] [--rounds N] [--plot]`.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { Bench, type Suite } from './harness/bench.js';
import { stopPython } from './harness/python.js';
import { formatRow, heading, missed } from './harness/table.js';

const folder = new URL('suites/', import.meta.url);
const known = readdirSync(folder).flatMap((file) => (file.endsWith('.ts') ? [file.slice(0, -3)] : []));
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, rounds: { type: 'string' }, plot: { type: 'boolean' } },
});

const unknown = positionals.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite '${unknown}'. The suites are: ${known.join(', ')}.`);
  process.exit(2);
}
const rounds = values.rounds === undefined ? undefined : Number(values.rounds);
if (rounds !== undefined && !(Number.isInteger(rounds) && rounds > 0)) {
  console.error(`--rounds must be a positive integer, but got '${values.rounds}'.`);
  process.exit(2);
}
if (!import.meta.resolve('lapack-native').includes('/dist/')) {
  console.error('The benchmark measures the built package. Start it with `npm run bench`.');
  process.exit(2);
}

const machine = { cpu: cpus()[0]?.model, cores: availableParallelism(), node: process.version };
const results = new URL('../.cache/bench/', import.meta.url);
mkdirSync(results, { recursive: true });
console.log(`${machine.cpu}, ${machine.cores} cores, Node ${machine.node}`);

for (const name of positionals.length > 0 ? positionals : known) {
  console.log(`\n${heading(name)}`);
  const bench = new Bench((row) => console.log(formatRow(row)), values.only, values.plot, rounds);
  try {
    const suite: Suite = (await import(new URL(`${name}.ts`, folder).href)).default;
    await suite(bench);
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
  if (bench.rows.some(missed)) process.exitCode = 1;
  const report = { date: new Date(), machine, rows: bench.rows };
  writeFileSync(new URL(`${name}.json`, results), JSON.stringify(report, null, 1));
}
stopPython();
