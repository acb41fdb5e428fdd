// Sweeps routines in a process that may crash. Before each call it notes what it is about to do, for its parent.
import { appendFileSync, openSync, writeSync } from 'node:fs';
import { setThreads } from '../../lib/call/backend.js';
import { bind, membersOf } from '../../lib/call/routine.js';
import { emitChecks } from '../../scripts/generate/emit-checks.js';
import { seeded } from '../support/random.js';
import { declarations } from './declarations.js';
import { sweepExtents } from './extents.js';
import { sweepMisuse } from './misuse.js';
import { describeCall } from './sample.js';

const { kind, names, depth, seed, threads, shorten, folder } = JSON.parse(process.argv[2]);
const progress = openSync(`${folder}/progress`, 'w');
setThreads(threads);

/** The routine as it would be if its declaration gave one array a column, or an element, too few. */
function shortened(routine) {
  const { shape } = routine.arguments.find(({ name }) => name === shorten).type;
  const size = shape.kind === 'matrix' ? 'cols' : 'length';
  shape[size] = { ...shape[size], js: `(${shape[size].js} - 1)` };
  const module = {};
  new Function('module', emitChecks({ members: [routine] }))(module);
  return module.exports[0];
}

for (const name of names) {
  const routine = declarations.find((declaration) => declaration.name === name);
  const random = seeded([...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) >>> 0, seed));
  const seen = new Set();
  let [calls, current] = [0, ''];
  const announce = (args, note) => {
    current = `${name}({ ${describeCall(args)} }) [${note}]`;
    writeSync(progress, `${name}\n${calls++}\n${current}\n`, 0);
  };
  const report = (problem) => {
    const sort = problem.replace(/-?\d+/g, '');
    if (!seen.has(sort)) appendFileSync(`${folder}/problems`, `${current}: ${problem.replaceAll('\n', ' ')}\n`);
    seen.add(sort);
  };
  announce({}, 'binding');
  const bound = bind(shorten ? shortened(routine) : membersOf(routine.family).find((member) => member.name === name));
  await (kind === 'extents' ? sweepExtents : sweepMisuse)({ routine, bound, depth, random, announce, report });
}
writeSync(progress, 'done\n', 0);
