// Bundles lib/ into dist/. A few files load much faster than many.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { type BuildOptions, build, transform } from 'esbuild';
import { packageFile } from '../lib/backend/package-root.js';
import { exportsOf, toCommonJs } from './commonjs.js';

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

/** esbuild numbers a public function whose name a private one has too. */
const RESTORE_FUNCTION_NAMES = `for (const name in module.exports) {
  if (module.exports[name].name !== name) Object.defineProperty(module.exports[name], "name", { value: name });
}
`;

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

const options = {
  absWorkingDir: packageFile(),
  write: false,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  logLevel: 'warning',
} satisfies BuildOptions;

// The code is CommonJS, which Jest can load too.
const { outputFiles } = await build({
  ...options,
  entryPoints: Object.entries({ ...MODULES, ...PROGRAMS }).map(([out, source]) => ({ out, in: `lib/${source}.ts` })),
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  splitting: true,
  // Every entry then reaches all of lib/call, which so becomes one chunk instead of five.
  inject: ['lib/routines/routine.ts'],
});
const built = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
for (const [name, code] of built) {
  const footer = basename(name, '.cjs') in MODULES ? RESTORE_FUNCTION_NAMES : '';
  write(name, toCommonJs(await restoreConstants(restoreClassNames(code))) + footer);
}

// This library comes only as an ES module, which Jest could not load.
const saxen = (file: string): string => readFileSync(packageFile('node_modules', 'saxen', file), 'utf8');
write(
  'saxen.cjs',
  `/*! saxen\n${saxen('LICENSE')}*/\n${(await transform(saxen('dist/index.js'), { format: 'cjs' })).code}`,
);

/** An ES module on the same instance of the code. To `import` that would make Node scan all of it for its exports. */
async function esModule(name: string): Promise<string> {
  const names = exportsOf(built.get(`${name}.cjs`) as string);
  const contents = `import { requireBuilt } from './lib/backend/package-root.js';
    ${names.length > 0 ? `export const { ${names} } =` : ''} requireBuilt('${name}.cjs');`;
  return (await build({ ...options, stdin: { contents, resolveDir: packageFile() } })).outputFiles[0].text;
}

write('cli.js', `#!/usr/bin/env node\n${await esModule('cli')}`);

// `import` and `require` also get one instance of the types. They count as CommonJS, because TypeScript lets every
// kind of module import those.
mkdirSync(packageFile('dist', 'types'));
write('types/package.json', '{ "type": "commonjs" }\n');
for (const [name, source] of Object.entries(MODULES)) {
  write(`${name}.js`, await esModule(name));
  for (const extension of ['d.ts', 'd.cts']) write(`${name}.${extension}`, `export * from './types/${source}.js';\n`);
}
