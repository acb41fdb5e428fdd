import type { Backend } from '../backend/backend.js';

const BEFORE_AVX2 =
  /^(?:katmai|coppermine|northwood|prescott|banias|atom|core2|penryn|dunnington|nehalem|athlon|opteron\w*|barcelona|nano|sandybridge|bobcat|bulldozer|piledriver|steamroller)$/i;
const BEFORE_AVX512 = /^(?:haswell|zen|excavator)$/i;

/** What makes this backend slower than it need be. `coreType` is the user's OPENBLAS_CORETYPE. */
export function backendWarnings(
  { name, kernel, simd }: Pick<Backend, 'name' | 'kernel' | 'simd'>,
  coreType?: string,
): string[] {
  if (name === 'other') {
    return [
      'this is neither OpenBLAS nor MKL. If it is the reference build, it is slow: large problems take tens of times ' +
        'longer. Install OpenBLAS with LAPACKE, or set LAPACK_NATIVE_BACKEND=bundled',
    ];
  }
  const old = BEFORE_AVX2.test(kernel);
  const behind = simd === 'avx512' ? old || BEFORE_AVX512.test(kernel) : simd === 'avx2' && old;
  if (name !== 'openblas' || !behind) return [];
  const [instructions, best] = simd === 'avx512' ? ['AVX-512', 'SkylakeX'] : ['AVX2', 'Haswell'];
  const cause = coreType ? `OPENBLAS_CORETYPE=${coreType} asks for it` : 'It may not know this processor';
  return [
    `OpenBLAS uses its ${kernel} kernel, which is older and slower than this processor's ${instructions} allows. ` +
      `${cause}; try OPENBLAS_CORETYPE=${best}, and see that this self-check still passes`,
  ];
}
