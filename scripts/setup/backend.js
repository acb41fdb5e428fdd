// Puts the distribution's OpenBLAS and LAPACKE under prebuilds/.
import { copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ARCHITECTURES, unpackPackages } from './debian.js';
import { root } from './files.js';
import { say } from './run.js';

/**
 * The libraries of each package. LAPACKE is last, so that its presence means that all are there.
 * @type {Record<string, string[]>}
 */
const LIBRARIES = {
  libquadmath0: ['libquadmath.so.0'],
  libgfortran5: ['libgfortran.so.5'],
  'libopenblas0-pthread': ['libopenblas.so.0', 'libblas.so.3', 'liblapack.so.3'].map(
    (name) => `openblas-pthread/${name}`,
  ),
  libtmglib3: ['libtmglib.so.3'],
  liblapacke: ['liblapacke.so.3'],
};

/** @param {string} [arch] as Node names it */
export function bundleBackend(arch = process.arch) {
  const target = join(root, 'prebuilds', `${process.platform}-${arch}`);
  if (existsSync(join(target, 'liblapacke.so.3'))) return;
  say('downloading OpenBLAS and LAPACKE');
  const packages = Object.keys(LIBRARIES).filter((name) => name !== 'libquadmath0' || arch === 'x64');
  const unpacked = unpackPackages('backend', packages, arch);
  mkdirSync(target, { recursive: true });
  for (const library of packages.flatMap((name) => LIBRARIES[name])) {
    copyFileSync(join(unpacked, 'usr', 'lib', ARCHITECTURES[arch].triplet, library), join(target, 'partial'));
    renameSync(join(target, 'partial'), join(target, basename(library)));
  }
}
