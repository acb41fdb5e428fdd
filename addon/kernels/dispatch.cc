#include "kernels/dispatch.h"

#include <cstdlib>
#include <string_view>

#include "kernels/table.h"

#if defined(LAPACK_NATIVE_X64) && defined(_MSC_VER)
#include <intrin.h>
#endif

namespace lapack_native::kernels {
namespace {

#ifdef LAPACK_NATIVE_X64
struct Features {
  bool avx2, avx512;
};

Features features() {
#ifdef _MSC_VER
  int basic[4], extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  // The system must save the wide registers too.
  const auto saved = (basic[2] >> 27 & 1) ? _xgetbv(0) : 0;
  const bool avx2 = (saved & 0x6) == 0x6 && (basic[2] >> 12 & 1) && (extended[1] >> 5 & 1);
  return {avx2, avx2 && (saved & 0xe0) == 0xe0 && (extended[1] >> 16 & 1)};
#else
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  return {avx2, avx2 && __builtin_cpu_supports("avx512f")};
#endif
}
#endif

Simd choose() {
  const char* variable = std::getenv("LAPACK_NATIVE_SIMD");
  const std::string_view ceiling = variable ? variable : "";
  if (ceiling == "scalar") return Simd::kScalar;
#if defined(LAPACK_NATIVE_X64)
  const auto [avx2, avx512] = features();
  if (avx512 && ceiling != "avx2") return Simd::kAvx512;
  return avx2 ? Simd::kAvx2 : Simd::kScalar;
#elif defined(LAPACK_NATIVE_ARM64)
  return Simd::kNeon;
#else
  return Simd::kScalar;
#endif
}

}  // namespace

Simd simd() {
  static const Simd chosen = choose();
  return chosen;
}

const char* simdName() {
  constexpr const char* kNames[] = {"scalar", "neon", "avx2", "avx512"};
  return kNames[static_cast<int>(simd())];
}

}  // namespace lapack_native::kernels
