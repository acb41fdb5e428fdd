// The 2-norm of an array. BLAS's nrm2 guards every entry against overflow, which is rarely needed and halves its speed.
#include <algorithm>
#include <cmath>

#include "backend/function.h"
#include "kernels/submatrix.h"

namespace lapack_native::functions {
namespace {

template <class R>
R frobenius(Int n, R* x) {
  if constexpr (std::is_same_v<R, double>) {
    static auto* const dot = backend::require<double(Int, R*, Int, R*, Int)>("cblas_ddot");
    // Above this, the squares that have underflowed are together less than a rounding error.
    constexpr double kLeastSafe = 0x1p-900;
    const double squares = dot(n, x, 1, x, 1);
    if (squares >= kLeastSafe && squares < kInfinity) return std::sqrt(squares);
  }
  static auto* const nrm2 = backend::require<R(Int, R*, Int)>(std::string("cblas_") + kPrecision<R> + "nrm2");
  const R norm = nrm2(n, x, 1);
  // MKL makes a NaN of two infinities.
  if (!std::isnan(norm) || std::any_of(x, x + n, [](R entry) { return std::isnan(entry); })) return norm;
  return static_cast<R>(kInfinity);
}

[[maybe_unused]] const bool provided = [] {
  provide("sfrobenius", &frobenius<float>);
  provide("dfrobenius", &frobenius<double>);
  return true;
}();

}  // namespace
}  // namespace lapack_native::functions
