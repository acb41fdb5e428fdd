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
  npm(['ci', '--include=dev']);
}

/**
 * Runs an npm command that installs into a folder of the checkout, with npm's cache in the checkout too.
 * @param {string[]} args
 * @param {string} [cwd]
 */
export function npm(args, cwd = root) {
  // The options of an npm command that runs this script reach this one through the environment.
  const options = ['--no-global', '--no-dry-run', '--prefix=.', '--ignore-scripts', '--no-audit', '--no-fund'];
  const env = { ...process.env, npm_config_cache: join(root, '.cache', 'npm') };
  run('npm', [...args, ...options], { cwd, env, shell: process.platform === 'win32' });
}
