// npm clones the last commit, sets it up and packs it, so this tests a clean checkout too.
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { root } from '../support/child.js';
import { exercise, inPackage, NPM_INSTALL, newProject, succeed } from './support.js';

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
