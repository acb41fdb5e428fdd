// Chooses the vector kernels for this CPU, once.
#pragma once

namespace lapack_native::kernels {

struct Table;

/** The widest kernels that the CPU runs and LAPACK_NATIVE_SIMD allows. */
const Table& table();

/** Their instruction set: avx512, avx2, neon or scalar. */
const char* simdName();

}  // namespace lapack_native::kernels
