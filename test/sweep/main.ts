// A longer or narrower sweep than the tests':
//   npm run sweep -- [--depth 20] [--seed 2] [--threads 2] [--kind misuse] [--sizes 3,9000] [--reference] [--trace] [PATTERN]
// PATTERN is matched against "folder/file/routine". From depth 4 on, sizes pass LAPACK's crossover to blocked code.
// --sizes draws every size from its list, --reference sweeps reference LAPACK, and --trace adds gdb's backtrace to each crash.
import { delimiter } from 'node:path';
import { parseArgs } from 'node:util';
import { referenceBuild } from '../../scripts/setup/distribution.js';
import { declarations } from './declarations.js';
import { sweep } from './run.js';

const text = (fallback) => ({ type: 'string', default: fallback });
const flag = { type: 'boolean' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    depth: text('4'),
    seed: text('1'),
    threads: text('1'),
    kind: text('extents,misuse,hostile'),
    sizes: { type: 'string' },
    reference: flag,
    trace: flag,
  },
});
const pattern = new RegExp(positionals[0] ?? '');
const routines = declarations.filter(({ path, name }) => pattern.test(`${path}/${name}`));
const settings = {
  depth: Number(values.depth),
  seed: Number(values.seed),
  threads: Number(values.threads),
  sizes: values.sizes?.split(',').map(Number),
  trace: values.trace,
  env: values.reference && { LAPACK_NATIVE_BACKEND: referenceBuild().libraries.join(delimiter) },
};
for (const kind of values.kind.split(',')) {
  const problems = await sweep(kind, routines, settings);
  console.log([...problems, `${kind}: ${routines.length} routines, ${problems.length} problems`].join('\n'));
  if (problems.length > 0) process.exitCode = 1;
}
