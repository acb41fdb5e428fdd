import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './files.js';
import { run, say } from './run.js';

/** @param {string} path */
const readJson = (path) => (existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), 'utf8')) : {});

/** Installs the locked dependencies, unless they are there. */
export function installDependencies() {
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages = {} } = readJson('package-lock.json');
  const current = Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const { version } = readJson(`node_modules/${name}/package.json`);
    return version !== undefined && version === (packages[`node_modules/${name}`]?.version ?? version);
  });
  if (current) return;
  say('installing the dependencies');
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--cache', '.cache/npm'];
  run('npm', args, { shell: process.platform === 'win32' });
}
