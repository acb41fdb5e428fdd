// What the package holds, and what the tools that judge packages make of it.
import { copyFileSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PINNED } from '../../scripts/setup/backend.js';
import { brokenLinks, pages } from '../docs/support.js';
import { root } from '../support/child.js';
import { copyOfInstalled, inPackage, installed, succeed, tarball, tool } from './support.js';

const inInstalled = (...parts: string[]) => inPackage(installed(), ...parts);

it('holds the library, its types, its manual and the sources of the addon, and nothing of development', async () => {
  const files = (await succeed(['tar', '--list', '--file', tarball()], root))
    .replaceAll(/^package\//gm, '')
    .split('\n');
  const wanted = [
    'README.md',
    'LICENSE',
    'dist/index.js',
    'dist/index.d.ts',
    'docs/reference/README.md',
    'binding.gyp',
  ];
  expect(files).toEqual(expect.arrayContaining([...wanted, 'addon/generated/prototypes.inc']));
  expect(files.filter((file) => /^(lib|test|bench|build|\.cache|node_modules)\//.test(file))).toEqual([]);
});

it('has no dead link in its manual', () => {
  expect(pages.flatMap((page) => brokenLinks(page, inInstalled()))).toEqual([]);
});

describe.each(readdirSync(inInstalled('prebuilds')).filter((name) => name !== 'README.md'))('prebuilds/%s', (name) => {
  const folder = inInstalled('prebuilds', name);
  const libraries = readdirSync(folder).filter((file) => file.includes('.so'));

  it('needs nothing but glibc and libgcc', async () => {
    const binaries = ['lapack_native.node', ...libraries];
    const needed = [...(await succeed(['readelf', '--dynamic', ...binaries], folder)).matchAll(/NEEDED.*\[(.*)\]/g)];
    const foreign = needed.map(([, file]) => file).filter((file) => !libraries.includes(file));
    expect(foreign).toContain('libc.so.6');
    expect(foreign.filter((file) => !/^(libc|libm|libpthread|libgcc_s|ld-linux[\w-]*)\.so/.test(file))).toEqual([]);
  });

  it.runIf(process.env.CI)('holds the pinned OpenBLAS', () => {
    expect(JSON.parse(readFileSync(join(folder, 'backend.json'), 'utf8')).packages).toBe(PINNED);
  });

  it('states the newest glibc that it needs', async () => {
    const versions = await succeed(['readelf', '--version-info', 'lapack_native.node', ...libraries], folder);
    const newest = Math.max(...[...versions.matchAll(/Name: GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor)));
    expect(JSON.parse(readFileSync(join(folder, 'requirements.json'), 'utf8'))).toEqual({ glibc: `2.${newest}` });
  });

  it("gives each library's version, terms and source", () => {
    const rows = readFileSync(join(folder, 'NOTICE.md'), 'utf8').split('\n');
    for (const library of libraries) {
      const row = rows.find((line) => line.includes(`\`${library}\``));
      const [, terms] = /\| \S+ \d\S+ \| \[.*\]\((.*)\) \| <https:\S+> \|$/.exec(row);
      expect(readFileSync(join(folder, terms), 'utf8')).toMatch(/Redistribution and use|GCC RUNTIME LIBRARY EXCEPTION/);
    }
    expect(existsSync(join(folder, 'licenses', 'GPL-3.txt'))).toBe(true);
    expect(existsSync(join(folder, 'licenses', 'LGPL-2.1.txt'))).toBe(libraries.includes('libquadmath.so.0'));
  });
});

it('is clean to publint', async () => {
  const report = await succeed([process.execPath, tool('publint/src/cli.js'), 'run', tarball(), '--strict'], root);
  expect(report).not.toMatch(/Errors|Warnings/);
});

it('is clean to arethetypeswrong', async () => {
  const report = await succeed([process.execPath, tool('@arethetypeswrong/cli/dist/index.js'), tarball()], root);
  expect(report).toContain('No problems found');
});

describe('a strict TypeScript project compiles', () => {
  const current = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  const old = tool('typescript-5/bin/tsc');
  const node = { lib: ['es2022'], types: ['node'] };

  it.each([
    ['today, as nodenext', current, { module: 'nodenext', verbatimModuleSyntax: true, ...node }, ['mts']],
    ['today, as node16', current, { module: 'node16', ...node }, ['mts', 'cts']],
    ["today, for a bundler and without Node's types", current, { module: 'preserve', types: [] }, ['ts']],
    ['in 5.4, as node16', old, { module: 'node16', types: [] }, ['mts', 'cts']],
    ['in 5.4, as commonjs', old, { module: 'commonjs', types: [] }, ['ts']],
  ])('%s', async (_, compiler, options, extensions) => {
    const project = copyOfInstalled('prebuilds');
    symlinkSync(dirname(join(root, 'node_modules', '@types', 'node')), join(project, 'node_modules', '@types'));
    const files = extensions.map((extension) => `use.${extension}`);
    for (const file of files) copyFileSync(join(project, 'typed.ts'), join(project, file));
    const strict = { strict: true, exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true };
    const compilerOptions = { ...strict, skipLibCheck: false, noEmit: true, target: 'es2022', ...options };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
    expect(await succeed([process.execPath, compiler], project)).toBe('');
  });

  it('with declarations that name our types', async () => {
    const project = copyOfInstalled('prebuilds');
    const listing =
      "Object.entries(require('lapack-native')).map(([name, f]) => f.async ? name + '.async' : name).join()";
    const names = (await succeed([process.execPath, '--print', listing], installed())).trim().split(',');
    const wrapped = names.filter((name) => /^[a-z]/.test(name)).map((name) => `wrap(la.${name})`);
    const source = `${readFileSync(join(project, 'wrappers.ts'))}\nexport const all = [${wrapped}] as const;\n`;
    writeFileSync(join(project, 'wrappers.mts'), source);
    const flags = '--ignoreConfig --strict --declaration --emitDeclarationOnly --skipLibCheck --module nodenext';
    expect(await succeed([process.execPath, current, ...flags.split(' '), 'wrappers.mts'], project)).toBe('');
  });
});
