// Downloads another backend to test on, and prints the value of LAPACK_NATIVE_BACKEND that selects it.
import { delimiter, join } from 'node:path';
import { condaInstall } from './setup/conda.js';
import { referenceBuild } from './setup/reference.js';
import { main } from './setup/run.js';

/** @type {Record<string, () => string[]>} */
const BACKENDS = {
  reference: () => referenceBuild().libraries,
  mkl: () => [join(condaInstall('mkl=2026.1'), 'lib', 'libmkl_rt.so')],
  openblas: () => [join(condaInstall('libopenblas=0.3.34=pthreads*'), 'lib', 'libopenblas.so.0')],
};

main(() => {
  const libraries = BACKENDS[process.argv[2]];
  if (!libraries) throw new Error(`Name one of: ${Object.keys(BACKENDS).join(', ')}.`);
  console.log(libraries().join(delimiter));
});
