// Downloads another backend to test on, and prints the value of LAPACK_NATIVE_BACKEND that selects it.
import { delimiter, join } from 'node:path';
import { condaInstall } from './setup/conda.js';
import { otherOpenBlas, pthreadsBuild, referenceBuild } from './setup/distribution.js';
import { main } from './setup/run.js';

/** @param {string} spec */
const condaOpenBlas = (spec) => [join(condaInstall(spec), 'lib', 'libopenblas.so.0')];

/** @type {Record<string, () => string[]>} */
const BACKENDS = {
  reference: () => referenceBuild().libraries,
  pthreads: () => pthreadsBuild(),
  openmp: () => otherOpenBlas('openmp'),
  serial: () => otherOpenBlas('serial'),
  mkl: () => [join(condaInstall('mkl=2026.1'), 'lib', 'libmkl_rt.so')],
  openblas: () => condaOpenBlas('libopenblas=0.3.34=pthreads*'),
  'conda-openmp': () => condaOpenBlas('libopenblas=0.3.34=openmp*'),
};

main(() => {
  const libraries = BACKENDS[process.argv[2]];
  if (!libraries) throw new Error(`Name one of: ${Object.keys(BACKENDS).join(', ')}.`);
  console.log(libraries().join(delimiter));
});
