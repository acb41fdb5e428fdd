// Puts an OpenBLAS with LAPACKE under prebuilds/: conda-forge's, pinned, or failing that the distribution's.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { crossTool } from './addon.js';
import { condaInstall } from './conda.js';
import { describePackages } from './debian.js';
import { pthreadsBuild, unpackBackend } from './distribution.js';
import { removeSoname } from './elf.js';
import { prebuildFolder } from './files.js';
import { say, succeeds } from './run.js';

const OPENBLAS = '0.3.34';
export const PINNED = `libopenblas=${OPENBLAS}=pthreads* libgfortran5=16.2.0`;

/** Written last, so its presence means that all the libraries are there. lib/backend reads the version. */
const MANIFEST = 'backend.json';

/**
 * What is bundled, if anything is. `packages` is what conda-forge was asked for, and absent for the distribution's.
 * @param {string} arch as Node names it
 * @returns {{ version: string, packages?: string } | undefined}
 */
export function bundled(arch) {
  const [manifest, library] = [MANIFEST, 'libopenblas.so.0'].map((name) => join(prebuildFolder(arch), name));
  return existsSync(manifest) && existsSync(library) ? JSON.parse(readFileSync(manifest, 'utf8')) : undefined;
}

/** @param {string} arch */
export const isPinned = (arch) => bundled(arch)?.packages === PINNED;

/**
 * Copies the libraries in place of those that are there, under the names by which they ask for each other: npm packs
 * no symbolic links. The old ones are unlinked and not overwritten, since a process may be running them.
 * @param {string} arch
 * @param {string[]} libraries
 */
function replaceLibraries(arch, libraries) {
  const folder = prebuildFolder(arch);
  mkdirSync(folder, { recursive: true });
  const stale = readdirSync(folder).filter((name) => name.includes('.so.'));
  for (const name of [MANIFEST, ...stale]) rmSync(join(folder, name), { force: true });
  for (const library of libraries) copyFileSync(library, join(folder, basename(library)));
  return folder;
}

/** @param {string} arch */
export function bundlePinned(arch) {
  const prefix = condaInstall(PINNED, arch);
  const runtime = ['libquadmath.so.0', 'libgfortran.so.5'].filter((name) => existsSync(join(prefix, 'lib', name)));
  const libraries = [...runtime, 'libopenblas.so.0'].map((name) => join(prefix, 'lib', name));
  const folder = replaceLibraries(arch, libraries);
  // Three quarters of the Fortran run time are debugging information.
  const strip = arch === process.arch ? 'strip' : crossTool(arch, 'strip');
  succeeds(strip, ['--strip-unneeded', ...runtime.map((name) => join(folder, name))]);
  removeSoname(join(folder, 'libopenblas.so.0'));
  writeFileSync(join(folder, MANIFEST), `${JSON.stringify({ version: OPENBLAS, packages: PINNED })}\n`);
}

/** @param {string} arch */
function bundleDistribution(arch) {
  const folder = replaceLibraries(arch, pthreadsBuild(arch));
  const openblas = describePackages(unpackBackend(arch)).find(({ Package }) => Package === 'libopenblas0-pthread');
  const [version] = /\d+\.\d+\.\d+/.exec(openblas?.Version ?? '') ?? ['0'];
  writeFileSync(join(folder, MANIFEST), `${JSON.stringify({ version })}\n`);
}

/**
 * Bundles the pinned OpenBLAS if it can be had, and otherwise the distribution's.
 * @param {string} arch
 */
export function bundleBackend(arch) {
  try {
    bundlePinned(arch);
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    say(`falling back to the distribution's OpenBLAS, since ${OPENBLAS} from conda-forge cannot be had: ${message}`);
    bundleDistribution(arch);
  }
}
