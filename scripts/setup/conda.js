// Programs and libraries from conda-forge, which only the tests use.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './files.js';
import { run, say, succeeds } from './run.js';

export const CONDA = join(root, '.cache', 'conda');

export const hasMicromamba = () => succeeds('micromamba', ['--version']);

/** @param {string} spec a package and its version, such as `nodejs=24` */
export const condaPrefix = (spec) => join(CONDA, spec.replace(/[^\w.]+/g, '-'));

/**
 * Installs a package in a folder of its own, if it is not there yet, and returns the folder.
 * @param {string} spec
 */
export function condaInstall(spec) {
  const prefix = condaPrefix(spec);
  if (existsSync(join(prefix, 'lib'))) return prefix;
  say(`downloading ${spec}`);
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  run('micromamba', ['create', '--yes', '--quiet', '--root-prefix', CONDA, '--prefix', prefix, ...channel, spec]);
  return prefix;
}
