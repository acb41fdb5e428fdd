// Prints the value of LAPACK_NATIVE_BACKEND that selects the reference LAPACK.
import { delimiter } from 'node:path';
import { referenceBuild } from './setup/reference.js';

console.log(referenceBuild().libraries.join(delimiter));
