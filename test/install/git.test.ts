// Both start from the last commit, so they test a clean checkout too.
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { root } from '../support/child.js';
import { exercise, fail, inPackage, NPM_INSTALL, newFolder, newProject, run, succeed } from './support.js';

it('an install from a git URL has the prebuilt addon and the bundled backend', async () => {
  const project = newProject();
  await succeed([...NPM_INSTALL, `git+${pathToFileURL(root.replace(/\/$/, ''))}`], project);
  const { source, mapped } = await exercise(['node', 'by-require.cjs'], project);
  expect(source).toBe('bundled');
  expect(mapped).toContain(inPackage(project, 'prebuilds', 'linux-x64', 'lapack_native.node'));
  expect(await succeed(['ls', 'prebuilds/linux-x64', 'docs', 'dist'], inPackage(project))).toMatch(
    /index\.d\.ts.*reference.*NOTICE\.md/s,
  );
});

/** A PATH with every program of this one but conda's tools. A folder that holds one gives way to links to the rest. */
function pathWithoutConda(): string {
  const isTool = (name) => ['micromamba', 'mamba', 'conda'].includes(name);
  const folders = process.env.PATH.split(':').filter(
    (folder) => existsSync(folder) && !folder.includes('node_modules'),
  );
  const cleared = folders.map((folder) => {
    const names = readdirSync(folder);
    if (!names.some(isTool)) return folder;
    const links = newFolder();
    for (const name of names) if (!isTool(name)) symlinkSync(join(folder, name), join(links, name));
    return links;
  });
  return cleared.join(':');
}

it("without a conda tool, npm start falls back to the distribution's OpenBLAS, and a release refuses to", async () => {
  const [clone, env] = [newFolder(), { PATH: pathWithoutConda() }];
  await succeed(['git', 'clone', '--quiet', root, clone], root);
  const { status, stdout, output } = await run(['npm', 'start', '--silent'], clone, env);
  expect(output).toMatch(/falling back to the distribution's OpenBLAS.*none of micromamba, mamba, conda/);
  expect(status, output).toBe(0);
  expect(stdout.split('\n').length).toBe((await succeed(['node', 'examples/truss.js'], root)).split('\n').length);

  const onBundled = { ...env, LAPACK_NATIVE_BACKEND: 'bundled' };
  const { libraries } = await exercise(['node', 'test/install/fixtures/faults.mjs'], clone, onBundled);
  expect(libraries).toContain(join(clone, 'prebuilds', 'linux-x64', 'liblapacke.so.3'));

  await succeed(['node', 'scripts/prebuild.js'], clone, env);
  expect(readdirSync(join(clone, 'prebuilds', 'linux-x64', 'licenses'))).toContain('openblas.txt');
  expect(await fail(['node', 'scripts/prebuild.js', '--release'], clone, env)).toContain('the pinned OpenBLAS');
});
