// scal. Several backends store zeros when α is 0, where the product with NaN or Inf is NaN.
#include <algorithm>
#include <type_traits>

#include "repairs/trial.h"

namespace lapack_native::repairs {
namespace {

/** Scales a vector of T by a Factor, which CBLAS takes by address if it is complex. */
template <class T, class Factor>
struct Scaling {
  using Passed = std::conditional_t<kComplex<Factor>, const Factor*, Factor>;

  static void scal(Int n, Passed passed, T* x, Int incx) {
    Factor alpha;
    if constexpr (kComplex<Factor>) {
      alpha = *passed;
    } else {
      alpha = passed;
    }
    if (alpha != Factor{} && isFinite(alpha)) return original<&scal>(n, passed, x, incx);
    for (Index i = 0; i < n; i++) {
      T& y = x[i * incx];
      if constexpr (kComplex<Factor>) {
        // C's complex product would recover an infinity where Fortran's gives NaN.
        y = {alpha.real() * y.real() - alpha.imag() * y.imag(), alpha.real() * y.imag() + alpha.imag() * y.real()};
      } else {
        y *= alpha;
      }
    }
  }

  static bool isSound(decltype(&scal) scale) {
    // Long enough for a vector kernel and for the loop that finishes after it.
    constexpr Int kLength = 35;
    const Factor zero{};
    for (const Int step : {1, 2}) {
      T x[2 * kLength + 1];
      for (Int i = 0; i <= 2 * kLength; i++) x[i] = i % 3 ? Limits<T>::quiet_NaN() : Limits<T>::infinity();
      if constexpr (kComplex<Factor>) {
        scale(kLength, &zero, x, step);
      } else {
        scale(kLength, zero, x, step);
      }
      for (Int i = 0; i < kLength; i++) {
        if (!hasNan(x[i * step])) return false;
      }
    }
    return true;
  }

  static void offer(const std::string& prefix) { offerRepair<&scal>("cblas_" + prefix + "scal", isSound); }
};

[[maybe_unused]] const bool offered = forEachPrecision([]<class T>(T, const std::string& letter) {
  Scaling<T, T>::offer(letter);
  if constexpr (kComplex<T>) Scaling<T, Real<T>>::offer(letter + kPrecision<Real<T>>);
});

}  // namespace
}  // namespace lapack_native::repairs
