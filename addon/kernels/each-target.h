// Compiles the file that KERNELS_FILE names once for each instruction set, in a namespace of its own that has Vector
// and Lane. That file has no include guard, and whatever it needs from outside is included before this.
// `FOR_THIS_CPU(name)` is then its definition of `name` for the instruction set in use. Where there are vectors,
// it may include KERNELS_PACKS for registers of single precision too.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "kernels/dispatch.h"
#include "kernels/table.h"
#include "kernels/target.h"

#if defined(LAPACK_NATIVE_X64)
#include <immintrin.h>
#elif defined(LAPACK_NATIVE_ARM64)
#include <arm_neon.h>
#endif

// clang-format off
#define KERNELS_FUSED 0
namespace lapack_native::kernels::scalar { namespace {
#include "kernels/vectors/scalar.h"
#include KERNELS_FILE
}}
#undef KERNELS_FUSED
#define KERNELS_FUSED 1

#if defined(LAPACK_NATIVE_X64)

TARGET_BEGIN("avx2,fma")
namespace lapack_native::kernels::avx2 { namespace {
#include "kernels/vectors/avx2.h"
#define KERNELS_PACKS "kernels/vectors/avx2-packs.h"
#include KERNELS_FILE
#undef KERNELS_PACKS
}}
TARGET_END

TARGET_BEGIN("avx512f,avx2,fma")
namespace lapack_native::kernels::avx512 { namespace {
#include "kernels/vectors/avx512.h"
#define KERNELS_PACKS "kernels/vectors/avx512-packs.h"
#include KERNELS_FILE
#undef KERNELS_PACKS
}}
TARGET_END

#define FOR_THIS_CPU(...)                                           \
  (kernels::simd() == kernels::Simd::kAvx512 ? kernels::avx512::__VA_ARGS__ \
   : kernels::simd() == kernels::Simd::kAvx2 ? kernels::avx2::__VA_ARGS__   \
                                             : kernels::scalar::__VA_ARGS__)

#elif defined(LAPACK_NATIVE_ARM64)

namespace lapack_native::kernels::neon { namespace {
#include "kernels/vectors/neon.h"
#define KERNELS_PACKS "kernels/vectors/neon-packs.h"
#include KERNELS_FILE
#undef KERNELS_PACKS
}}

#define FOR_THIS_CPU(...) \
  (kernels::simd() == kernels::Simd::kNeon ? kernels::neon::__VA_ARGS__ : kernels::scalar::__VA_ARGS__)

#else
#define FOR_THIS_CPU(...) (kernels::scalar::__VA_ARGS__)
#endif
// clang-format on
