// 1-norms of the powers of a matrix, without forming them.
#include <algorithm>
#include <cmath>

#include "backend/function.h"
#include "kernels/submatrix.h"
#include "memory/scratch.h"

namespace lapack_native::functions {
namespace {

/** Up to this order a power is as cheap to form as to estimate. */
constexpr Int kExactOrder = 32;

/** X := op(A − shift·I)ᵖ·X, with Y as workspace. Both are contiguous. */
template <class T>
void applyPower(Submatrix<T> a, T shift, bool adjoint, Int p, Submatrix<T> x, Submatrix<T> y) {
  const std::size_t count = static_cast<std::size_t>(x.rows) * x.cols;
  for (Int k = 0; k < p; ++k) {
    std::copy_n(x.data, count, y.data);
    multiply<T>(1, a, adjoint, y, -shift, x);
  }
}

template <class T>
double exactNorm(Submatrix<T> a, T shift, Int p) {
  const Int n = a.rows;
  Scratch<T> scratch(2 * n * n);
  const Submatrix<T> x{scratch.data(), n, n, n}, y{scratch.data() + n * n, n, n, n};
  for (Int k = 0; k < n * n; ++k) x.data[k] = k % (n + 1) == 0 ? T{1} : T{};
  applyPower(a, shift, false, p, x, y);
  double norm = 0;
  for (Int j = 0; j < n; ++j) {
    double sum = 0;
    for (Int i = 0; i < n; ++i) sum += std::abs(x(i, j));
    norm = std::max(norm, std::isnan(sum) ? kInfinity : sum);
  }
  return norm;
}

template <class T>
double estimatedNorm(Submatrix<T> a, T shift, Int p) {
  Int n = a.rows, kase = 0, state[3] = {};
  Scratch<T> scratch(3 * static_cast<std::size_t>(n));
  Scratch<Int> signs(n);
  const Submatrix<T> x{scratch.data(), n, 1, n}, y{x.data + n, n, 1, n};
  T* const v = y.data + n;
  Real<T> estimate = 0;
  using RealStep = void(Int*, T*, T*, Int*, Real<T>*, Int*, Int*);
  using ComplexStep = void(Int*, T*, T*, Real<T>*, Int*, Int*);
  static auto* const lacn2 =
      backend::require<std::conditional_t<kComplex<T>, ComplexStep, RealStep>>(kPrecision<T> + std::string("lacn2_"));
  for (;;) {
    if constexpr (kComplex<T>) {
      lacn2(&n, v, x.data, &estimate, &kase, state);
    } else {
      lacn2(&n, v, x.data, signs.data(), &estimate, &kase, state);
    }
    if (kase == 0) return estimate;
    applyPower(a, shift, kase == 2, p, x, y);
    if (!std::all_of(x.data, x.data + n, isFinite<T>)) return kInfinity;
  }
}

template <class T>
double pownorm(Int n, Int p, double shift, T* a, Int lda) {
  if (n == 0) return 0;
  const Submatrix<T> A{a, n, n, lda};
  const T sigma = static_cast<Real<T>>(shift);
  return n <= kExactOrder ? exactNorm(A, sigma, p) : estimatedNorm(A, sigma, p);
}

/** ‖|A|ᵖ‖₁ is the largest entry of (|A|ᵀ)ᵖ·1. The vector is rescaled as it goes, so that only ‖A‖₁ need be finite. */
template <class T>
double abspownorm(Int n, Int p, T* a, Int lda) {
  using R = Real<T>;
  if (n == 0) return -kInfinity;
  Scratch<R> scratch((static_cast<std::size_t>(n) + 2) * n);
  const Submatrix<R> all{scratch.data(), n, n + 2, n};
  const Submatrix<R> moduli = all.block(0, 0, n, n), x = all.block(0, n, n, 1), y = all.block(0, n + 1, n, 1);
  const Submatrix<T> A{a, n, n, lda};
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < n; ++i) moduli(i, j) = std::abs(A(i, j));
  }
  std::fill_n(x.data, n, R{1});
  std::fill_n(y.data, n, R{0});
  double log2Norm = 0;
  for (Int k = 0; k < p; ++k) {
    multiply<R>(1, moduli, true, x, 0, y);
    const R largest = *std::max_element(y.data, y.data + n);
    if (largest == 0) return -kInfinity;
    log2Norm += std::log2(static_cast<double>(largest));
    for (Int i = 0; i < n; ++i) x(i, 0) = y(i, 0) / largest;
  }
  return log2Norm;
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "pownorm", &pownorm<T>);
  provide(letter + "abspownorm", &abspownorm<T>);
});

}  // namespace
}  // namespace lapack_native::functions
