// Sweeps routines in a process that may crash. Before each call it notes what it is about to do, for its parent.
import { appendFileSync, openSync, readFileSync, writeSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { setThreads } from '../../lib/backend/backend.js';
import { bind, membersOf } from '../../lib/call/routine.js';
import { emitChecks } from '../../scripts/generate/emit-checks.js';
import { onMkl, WITHHELD_ON_MKL } from '../support/backend.js';
import { seeded } from '../support/random.js';
import { sweepExtents } from './extents.js';
import { sweepHostile } from './hostile.js';
import { sweepMisuse } from './misuse.js';
import { describeCall } from './sample.js';

const SWEEPS = { extents: sweepExtents, misuse: sweepMisuse, hostile: sweepHostile };

const folder = process.argv[2];
const { kind, routines, depth, sizes, seed, threads, shorten } = deserialize(readFileSync(`${folder}/task`));
const progress = openSync(`${folder}/progress`, 'w');
setThreads(threads);
// Most calls throw, and a stack trace would be most of their cost.
Error.stackTraceLimit = 0;

/** The routine as it would be if its declaration gave one array a column, or an element, too few. */
function shortened(routine) {
  const { shape } = routine.arguments.find(({ name }) => name === shorten).type;
  const size = shape.kind === 'matrix' ? 'cols' : 'length';
  shape[size] = { ...shape[size], js: `(${shape[size].js} - 1)` };
  const module = {};
  new Function('module', emitChecks({ members: [routine] }))(module);
  return module.exports[0];
}

for (const routine of routines) {
  if (onMkl() && WITHHELD_ON_MKL.includes(routine.family)) continue;
  const { name } = routine;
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
  await SWEEPS[kind]({ routine, bound, depth, sizes, random, announce, report });
}
writeSync(progress, 'done\n', 0);
