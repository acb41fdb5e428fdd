// Chooses the vector kernels for this CPU, once.
#pragma once

namespace lapack_native::kernels {

struct Table;

enum class Simd { kScalar, kNeon, kAvx2, kAvx512 };

/** The widest instruction set that the CPU runs and LAPACK_NATIVE_SIMD allows. */
Simd simd();

/** Its name: avx512, avx2, neon or scalar. */
const char* simdName();

/** The solver's kernels for it. */
const Table& table();

}  // namespace lapack_native::kernels
