// Where the prebuilt binaries cannot serve, the package is built from source or says what to install.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root } from '../support/child.js';
import {
  bare,
  copyOfInstalled,
  exercise,
  fail,
  inPackage,
  installed,
  NPM_INSTALL,
  newFolder,
  newProject,
  succeed,
  tarball,
} from './support.js';

const USE = ['node', 'by-import.mjs'];
const ADDON = 'prebuilds/linux-x64/lapack_native.node';
const TOOLS = 'sudo apt-get install g++ make python3';
const LAPACK = 'sudo apt-get install libopenblas0-pthread liblapacke';

it('with a prebuilt addon, the install script needs no compiler', async () => {
  const project = newProject();
  await succeed([...NPM_INSTALL, tarball()], project, bare());
  expect(existsSync(inPackage(project, 'build'))).toBe(false);
  expect((await exercise(USE, project)).source).toBe('bundled');
});

describe('with no prebuilds', () => {
  async function tarballWithoutPrebuilds(): Promise<string> {
    const folder = newFolder();
    await succeed(['tar', '--extract', '--file', tarball(), '--exclude=package/prebuilds/*'], folder);
    await succeed(['tar', '--create', '--gzip', '--file', 'source.tgz', 'package'], folder);
    return join(folder, 'source.tgz');
  }

  it('and no compiler, the install fails with the commands to run', async () => {
    const output = await fail([...NPM_INSTALL, await tarballWithoutPrebuilds()], newProject(), bare());
    for (const command of [TOOLS, LAPACK]) expect(output).toContain(command);
  });

  it('and no scripts, the first call names the command that builds the addon, and that command works', async () => {
    const project = copyOfInstalled('prebuilds');
    const output = await fail(USE, project, bare());
    for (const command of [TOOLS, LAPACK]) expect(output).toContain(command);
    await succeed(['sh', '-c', /npm run install --prefix ".*"/.exec(output)[0]], project);

    const withoutLapack = await fail(USE, project, bare());
    expect(withoutLapack).toContain('the bundled OpenBLAS: the package has none for linux-x64');
    expect(withoutLapack).toContain(LAPACK);

    const LD_LIBRARY_PATH = inPackage(installed(), 'prebuilds', 'linux-x64');
    const { source, mapped } = await exercise(USE, project, { LD_LIBRARY_PATH });
    expect(source).toBe('system');
    expect(mapped).toContain(inPackage(project, 'build', 'Release', 'lapack_native.node'));
  });
});

describe('the error is clear', () => {
  /** Stands in for a build from source, which runs on any C library. */
  function compileHere(project: string): void {
    mkdirSync(inPackage(project, 'build', 'Release'), { recursive: true });
    copyFileSync(inPackage(installed(), ADDON), inPackage(project, 'build', 'Release', 'lapack_native.node'));
  }

  it('below the floor of glibc', async () => {
    // Binaries that need a version from the future are refused by this loader as ours are by an old one.
    const project = copyOfInstalled();
    for (const name of ['lapack_native.node', 'libopenblas.so.0', 'requirements.json']) {
      const path = inPackage(project, 'prebuilds', 'linux-x64', name);
      const text = readFileSync(path, 'latin1');
      writeFileSync(path, text.replace(/(?<=GLIBC_|"glibc":")2\.[13]\d/g, '2.99'), 'latin1');
    }
    const refusal = `it needs glibc 2.99 or later, and this system has ${process.report.getReport().header.glibcVersionRuntime}`;
    const output = await fail(USE, project, bare());
    expect(output).toContain(`a prebuilt one for linux-x64: ${refusal}`);
    expect(output).toContain(TOOLS);
    compileHere(project);
    expect(await fail(USE, project, bare())).toContain(`the bundled OpenBLAS: ${refusal}`);
  });

  it('on musl', async () => {
    // musl is known by its loader among the process's files.
    const LD_PRELOAD = join(newFolder(), 'ld-musl-x86_64.so.1');
    await succeed(['cc', '-shared', '-x', 'c', '/dev/null', '-o', LD_PRELOAD], root);
    const [project, env] = [copyOfInstalled(), { ...bare(), LD_PRELOAD }];
    expect(await fail(USE, project, env)).toMatch(/prebuilt one .*: it needs glibc 2\.\d+ or later, .* has musl/);
    compileHere(project);
    expect(await fail(USE, project, env)).toMatch(/bundled OpenBLAS: it needs glibc .* has musl/);
  });
});

it('a build that does not load gives way to the prebuilt addon, but not in a checkout', async () => {
  const project = copyOfInstalled();
  mkdirSync(inPackage(project, 'build', 'Release'), { recursive: true });
  writeFileSync(inPackage(project, 'build', 'Release', 'lapack_native.node'), '');
  expect((await exercise(USE, project)).mapped).toContain(inPackage(project, ADDON));
  mkdirSync(inPackage(project, 'lib'));
  expect(await fail(USE, project, bare())).toContain('npm run setup');
});

it('a checkout that has been packed loads its own build', async () => {
  expect(existsSync(join(root, ADDON))).toBe(true);
  const { mapped } = await exercise(['node', 'test/install/fixtures/by-import.mjs'], root);
  expect(mapped.filter((path) => path.endsWith('.node'))).toEqual([join(root, 'build/Release/lapack_native.node')]);
});
