// Libraries and programs from conda-forge, with the tool's state and cache kept inside the checkout.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { root, whenChanged } from './files.js';
import { run, say, succeeds } from './run.js';

export const CONDA = join(root, '.cache', 'conda');

/** @type {Record<string, string>} */
const SUBDIRS = { 'linux-x64': 'linux-64', 'linux-arm64': 'linux-aarch64' };

const TOOLS = ['micromamba', 'mamba', 'conda'];

export const condaTool = () => TOOLS.find((tool) => succeeds(tool, ['--version']));

/**
 * @param {string} specs packages and their versions, between spaces, such as `nodejs=24`
 * @param {string} [arch] as Node names it
 */
export const condaPrefix = (specs, arch = process.arch) => join(CONDA, `${specs.replace(/[^\w.]+/g, '-')}-${arch}`);

/**
 * Installs packages in a folder of their own, if they are not there yet, and returns the folder.
 * @param {string} specs
 * @param {string} [arch]
 */
export function condaInstall(specs, arch = process.arch) {
  const prefix = condaPrefix(specs, arch);
  whenChanged(`conda-${basename(prefix)}`, { inputs: [], outputs: [relative(root, prefix)] }, () => {
    const [tool, subdir] = [condaTool(), SUBDIRS[`${process.platform}-${arch}`]];
    if (!subdir) throw new Error('it is bundled only for Linux, on x64 or arm64');
    if (!tool) throw new Error(`none of ${TOOLS.join(', ')} is on the path`);
    say(`downloading ${specs} for ${subdir} with ${tool}`);
    rmSync(prefix, { recursive: true, force: true });
    const env = {
      ...process.env,
      MAMBA_ROOT_PREFIX: CONDA,
      CONDA_PKGS_DIRS: join(CONDA, 'pkgs'),
      CONDA_SUBDIR: subdir,
      // Otherwise conda lists the folder in the user's home, as micromamba does regardless.
      CONDA_REGISTER_ENVS: 'false',
      // For another processor the tool cannot ask the system.
      ...(arch !== process.arch && { CONDA_OVERRIDE_GLIBC: '2.28' }),
    };
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    run(tool, ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, ...specs.split(' ')], { env });
  });
  return prefix;
}

/**
 * The records of the packages in a folder that `condaInstall` returned.
 * @param {string} prefix
 * @returns {{ name: string, version: string, build: string, files: string[], extracted_package_dir: string }[]}
 */
export function condaRecords(prefix) {
  const folder = join(prefix, 'conda-meta');
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
}
