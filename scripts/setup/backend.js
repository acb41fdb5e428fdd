// Puts the distribution's OpenBLAS and LAPACKE under prebuilds/.
import { copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ARCHITECTURES, unpackPackages } from './debian.js';
import { prebuildFolder } from './files.js';
import { say } from './run.js';

/**
 * The libraries of each package. LAPACKE is last, so that its presence means that all are there.
 * @type {Record<string, string[]>}
 */
export const LIBRARIES = {
  libquadmath0: ['libquadmath.so.0'],
  libgfortran5: ['libgfortran.so.5'],
  'libopenblas0-pthread': ['libopenblas.so.0', 'libblas.so.3', 'liblapack.so.3'].map(
    (name) => `openblas-pthread/${name}`,
  ),
  libtmglib3: ['libtmglib.so.3'],
  liblapacke: ['liblapacke.so.3'],
};

/** @param {string} arch as Node names it */
const packagesFor = (arch) => Object.keys(LIBRARIES).filter((name) => name !== 'libquadmath0' || arch === 'x64');

/** @param {string} arch */
export const unpackBackend = (arch) => unpackPackages('backend', packagesFor(arch), arch);

/** @param {string} arch */
export const isBundled = (arch) => existsSync(join(prebuildFolder(arch), 'liblapacke.so.3'));

/**
 * Copies the libraries, under the names by which they ask for each other: npm packs no symbolic links.
 * @param {string} arch
 */
export function copyBackend(arch) {
  const source = join(unpackBackend(arch), 'usr', 'lib', ARCHITECTURES[arch].triplet);
  const target = prebuildFolder(arch);
  mkdirSync(target, { recursive: true });
  for (const library of packagesFor(arch).flatMap((name) => LIBRARIES[name])) {
    copyFileSync(join(source, library), join(target, 'partial'));
    renameSync(join(target, 'partial'), join(target, basename(library)));
  }
}

/** Downloads the libraries for this machine, unless they are there. */
export function bundleBackend() {
  if (isBundled(process.arch)) return;
  say('downloading OpenBLAS and LAPACKE');
  copyBackend(process.arch);
}
