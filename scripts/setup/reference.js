// The distribution's reference LAPACK and its headers, which the tests use.
import { join } from 'node:path';
import { bundleBackend } from './backend.js';
import { ARCHITECTURES, unpackPackages } from './debian.js';
import { prebuildFolder } from './files.js';

/**
 * Downloads them if need be. `libraries` are in the order for LAPACK_NATIVE_BACKEND.
 * @returns {{ libraries: string[], headers: string[] }}
 */
export function referenceBuild() {
  bundleBackend();
  const usr = join(unpackPackages('reference', ['libblas3', 'liblapack3', 'libblas-dev', 'liblapacke-dev']), 'usr');
  const { triplet } = ARCHITECTURES[process.arch];
  /** @param {string} name */
  const bundled = (name) => join(prebuildFolder(process.arch), name);
  return {
    libraries: [
      ...(process.arch === 'x64' ? [bundled('libquadmath.so.0')] : []),
      bundled('libgfortran.so.5'),
      join(usr, 'lib', triplet, 'blas', 'libblas.so.3'),
      join(usr, 'lib', triplet, 'lapack', 'liblapack.so.3'),
      bundled('libtmglib.so.3'),
      bundled('liblapacke.so.3'),
    ],
    headers: ['lapacke.h', 'lapack.h', `${triplet}/cblas-netlib.h`].map((name) => join(usr, 'include', name)),
  };
}
