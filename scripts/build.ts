// Bundles lib/ into dist/. A few files load much faster than many.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, transform } from 'esbuild';
import { packageFile } from '../lib/backend/package-root.js';

/** What users import, with its source under lib/. */
const MODULES = { index: 'index', lapack: 'routines/lapack', blas: 'routines/blas', io: 'io/index', lp: 'lp/index' };
const PROGRAMS = { 'lp-worker': 'lp/worker', cli: 'cli/main' };

function write(name: string, text: string): void {
  writeFileSync(resolve(packageFile('dist'), name), text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}

/** esbuild calls a class that refers to itself `_Name`, which would show in stacks and wherever one is printed. */
function restoreClassNames(code: string): string {
  const names = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  return names.reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), name), code);
}

/** esbuild turns each top-level `const` into `var`, which V8 cannot fold: that costs a tenth of a small call. */
async function restoreConstants(code: string): Promise<string> {
  const constantBut = (variables: string[]): string =>
    code.replace(/^var (\w+) = /gm, (line, name) => (variables.includes(name) ? line : `const ${name} = `));
  const options = { logLevel: 'silent', logOverride: { 'assign-to-constant': 'warning' } } as const;
  const { warnings } = await transform(constantBut([]), options);
  const restored = constantBut(warnings.map(({ text }) => text.split('"')[1]));
  await transform(restored, { logOverride: { 'assign-to-constant': 'error' } });
  return restored;
}

// The generator owns dist/routines.
for (const name of readdirSync(packageFile('dist'))) {
  if (name !== 'routines') rmSync(packageFile('dist', name), { recursive: true });
}

const { outputFiles } = await build({
  absWorkingDir: packageFile(),
  entryPoints: Object.entries({ ...MODULES, ...PROGRAMS }).map(([out, source]) => ({ out, in: `lib/${source}.ts` })),
  outdir: 'dist',
  write: false,
  bundle: true,
  splitting: true,
  // Every entry then reaches all of lib/call, which so becomes one chunk instead of five.
  inject: ['lib/routines/routine.ts'],
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  logLevel: 'warning',
});
for (const { path, text } of outputFiles) write(path, await restoreConstants(restoreClassNames(text)));

// `import` and `require` get one instance of the code and one of the types. The types count as CommonJS, because
// TypeScript lets every kind of module import those.
mkdirSync(packageFile('dist', 'types'));
write('types/package.json', '{ "type": "commonjs" }\n');
for (const [name, source] of Object.entries(MODULES)) {
  write(`${name}.cjs`, `module.exports = require('./${name}.js');\n`);
  for (const extension of ['d.ts', 'd.cts']) write(`${name}.${extension}`, `export * from './types/${source}.js';\n`);
}
