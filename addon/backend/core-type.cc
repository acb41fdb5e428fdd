#include "backend/core-type.h"

#include <cstdlib>

namespace lapack_native::backend {

#if defined(__x86_64__) && !defined(_WIN32)

constexpr char kVariable[] = "OPENBLAS_CORETYPE";

const char* betterCoreType(const Identity& identity) {
  if (identity.name != "openblas" || std::getenv(kVariable)) return nullptr;
  // Ubuntu 22.04's version is reported to multiply matrices wrongly with this kernel.
  if (identity.version == "0.3.20" && identity.kernel == "Cooperlake") return "Haswell";
  // It falls back to this kernel of 2004 on a processor that is newer than itself.
  if (identity.kernel != "Prescott") return nullptr;
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return nullptr;
  return __builtin_cpu_supports("avx512vl") ? "SkylakeX" : "Haswell";
}

CoreTypeRequest::CoreTypeRequest(const char* kernel) { setenv(kVariable, kernel, 0); }
CoreTypeRequest::~CoreTypeRequest() { unsetenv(kVariable); }

#else

const char* betterCoreType(const Identity&) { return nullptr; }
CoreTypeRequest::CoreTypeRequest(const char*) {}
CoreTypeRequest::~CoreTypeRequest() = default;

#endif

}  // namespace lapack_native::backend
