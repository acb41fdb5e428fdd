// A longer or narrower sweep than the tests': npm run sweep -- [--depth 20] [--seed 2] [--threads 2] [--kind misuse] [PATTERN]
// PATTERN is matched against "folder/file/routine".
import { parseArgs } from 'node:util';
import { declarations } from './declarations.js';
import { sweep } from './run.js';

const text = (fallback) => ({ type: 'string', default: fallback });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { depth: text('4'), seed: text('1'), threads: text('1'), kind: text('extents,misuse') },
});
const pattern = new RegExp(positionals[0] ?? '');
const names = declarations.filter(({ path, name }) => pattern.test(`${path}/${name}`)).map(({ name }) => name);
const settings = { depth: Number(values.depth), seed: Number(values.seed), threads: Number(values.threads) };
for (const kind of values.kind.split(',')) {
  const problems = await sweep(kind, names, settings);
  console.log([...problems, `${kind}: ${names.length} routines, ${problems.length} problems`].join('\n'));
  if (problems.length > 0) process.exitCode = 1;
}
