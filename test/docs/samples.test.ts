// Every ```js block of the manual and of the doc comments is a program that runs, and that strict TypeScript accepts.
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as main from 'lapack-native';
import * as io from 'lapack-native/io';
import * as lp from 'lapack-native/lp';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root, runNode, runScript } from '../support/child.js';
import { pages, read } from './support.js';

/** What an editor shows on hover comes from the built declarations. */
const declarations = readdirSync(join(root, 'dist/types'), { recursive: true })
  .filter((name) => name.endsWith('.d.ts') && !name.includes('generated'))
  .map((name) => `dist/types/${name}`);

/** The samples of a file, each under a file name that tells where it starts. */
function samplesIn(path) {
  const text = path.endsWith('.md') ? read(path) : read(path).replace(/^ *\* ?/gm, '');
  return [...text.matchAll(/^```js\n(.*?)^```/gms)].map(({ 1: source, index }) => ({
    name: `${path.replace('dist/types/', '').replaceAll('/', '.')}.line-${text.slice(0, index).split('\n').length}`,
    source,
  }));
}

const samples = [...pages, ...declarations].flatMap(samplesIn);
let cwd: string;

beforeAll(() => {
  cwd = mkdtempSync(join(tmpdir(), 'lapack-native-'));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules', 'lapack-native'), 'junction');
  for (const name of ['@types', 'mathjs', 'ml-matrix']) {
    symlinkSync(join(root, 'node_modules', name), join(cwd, 'node_modules', name), 'junction');
  }
  for (const { name, source } of samples) {
    for (const extension of ['mjs', 'mts']) writeFileSync(join(cwd, `${name}.${extension}`), source);
  }
});

afterAll(() => rmSync(cwd, { recursive: true }));

test('every public function and class has an example that uses it', () => {
  const documented = declarations.flatMap((path) =>
    [...read(path).matchAll(/@example((?:(?!\*\/).)*)\*\/\nexport declare (?:function|class|const) (\w+)/gs)]
      .filter(([, example, name]) => new RegExp(`import {[^}]*\\b${name}\\b`).test(example))
      .map(([, , name]) => name),
  );
  expect(Object.keys({ ...main, ...io, ...lp }).filter((name) => !documented.includes(name))).toEqual([]);
});

test('the samples run', async () => {
  expect(samples.length).toBeGreaterThan(80);
  // One process runs them all, each in an empty folder.
  const runner = `
    import { mkdtempSync } from 'node:fs';
    for (const name of ${JSON.stringify(samples.map(({ name }) => name))}) {
      process.chdir(mkdtempSync(${JSON.stringify(join(cwd, 'run-'))}));
      await import(new URL(name + '.mjs', import.meta.url)).catch((error) => {
        console.error(name, error);
        process.exitCode = 1;
      });
    }
    console.log('all have run');`;
  const { status, stdout, stderr } = await runScript(runner, { cwd });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/all have run\n$/);
});

test('the samples pass as strict TypeScript', async () => {
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', types: ['node'] };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['*.mts'] }));
  const { status, stdout } = await runNode([join(root, 'node_modules/typescript/bin/tsc')], { cwd });
  expect(stdout).toBe('');
  expect(status).toBe(0);
});
