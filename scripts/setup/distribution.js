// The distribution's builds of LAPACK: the fall-back for the bundled one, and others to test on.
import { join } from 'node:path';
import { ARCHITECTURES, unpackPackages } from './debian.js';

/**
 * The libraries of each package, in the order in which they are opened.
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

/**
 * @param {string} unpacked
 * @param {string} arch
 */
const libraryFolder = (unpacked, arch) => join(unpacked, 'usr', 'lib', ARCHITECTURES[arch].triplet);

/**
 * The paths of OpenBLAS's pthreads build and of LAPACKE, after those of the libraries that they need.
 * @param {string} [arch]
 */
export function pthreadsBuild(arch = process.arch) {
  const folder = libraryFolder(unpackBackend(arch), arch);
  return packagesFor(arch).flatMap((name) => LIBRARIES[name].map((library) => join(folder, library)));
}

/**
 * The same, with these libraries in OpenBLAS's place.
 * @param {string[]} libraries
 */
function inPlaceOfOpenBlas(libraries) {
  const paths = pthreadsBuild();
  const first = paths.findIndex((path) => path.endsWith('libopenblas.so.0'));
  paths.splice(first, LIBRARIES['libopenblas0-pthread'].length, ...libraries);
  return paths;
}

/** @param {'openmp' | 'serial'} threading */
export function otherOpenBlas(threading) {
  const runtime = threading === 'openmp' ? { libgomp1: 'libgomp.so.1' } : {};
  const unpacked = unpackPackages(threading, [`libopenblas0-${threading}`, ...Object.keys(runtime)]);
  const own = LIBRARIES['libopenblas0-pthread'].map((path) => path.replace('pthread', threading));
  const folder = libraryFolder(unpacked, process.arch);
  return inPlaceOfOpenBlas([...Object.values(runtime), ...own].map((path) => join(folder, path)));
}

/**
 * Reference LAPACK and its headers.
 * @returns {{ libraries: string[], headers: string[] }}
 */
export function referenceBuild() {
  const unpacked = unpackPackages('reference', ['libblas3', 'liblapack3', 'libblas-dev', 'liblapacke-dev']);
  const folder = libraryFolder(unpacked, process.arch);
  const headers = ['lapacke.h', 'lapack.h', `${ARCHITECTURES[process.arch].triplet}/cblas-netlib.h`];
  return {
    libraries: inPlaceOfOpenBlas([join(folder, 'blas', 'libblas.so.3'), join(folder, 'lapack', 'liblapack.so.3')]),
    headers: headers.map((name) => join(unpacked, 'usr', 'include', name)),
  };
}

/** An OpenBLAS with 64-bit integers under the usual names, after the libraries that it needs. */
export function wideOpenBlas() {
  const folder = libraryFolder(unpackPackages('ilp64', ['libopenblas64-0-pthread']), process.arch);
  const runtime = pthreadsBuild().filter((path) => /libquadmath|libgfortran/.test(path));
  return [...runtime, join(folder, 'openblas64-pthread', 'libopenblas64.so.0')];
}
