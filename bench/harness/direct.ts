import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { backend } from 'lapack-native';

/** Plain C calls on n×n matrices. Each returns the matrix that it wrote. */
interface Direct {
  dgemm(n: number, a: Float64Array, b: Float64Array, c: Float64Array): Float64Array;
  dgetrf(n: number, a: Float64Array, ipiv: Int32Array): Float64Array;
}

/** Compiles direct.c against the backend that is in use. */
export function directCalls(): Direct {
  const source = fileURLToPath(new URL('direct.c', import.meta.url));
  const output = fileURLToPath(new URL('../../.cache/bench/direct.node', import.meta.url));
  const headers = join(dirname(process.execPath), '..', 'include', 'node');
  const library = `-DLIBRARY=${JSON.stringify(backend().libraries.at(-1))}`;
  execFileSync('cc', ['-O2', '-shared', '-fPIC', '-Wall', '-Werror', '-I', headers, library, source, '-o', output]);
  return createRequire(import.meta.url)(output);
}
