// Programs and libraries from conda-forge, which only the tests use.
import { rmSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { root, whenChanged } from './files.js';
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
  whenChanged(`conda-${basename(prefix)}`, { inputs: [], outputs: [relative(root, prefix)] }, () => {
    say(`downloading ${spec}`);
    rmSync(prefix, { recursive: true, force: true });
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    run('micromamba', ['create', '--yes', '--quiet', '--root-prefix', CONDA, '--prefix', prefix, ...channel, spec]);
  });
  return prefix;
}
