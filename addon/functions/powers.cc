#include "functions/powers.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "backend/function.h"
#include "kernels/small-product.h"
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
    adjoint ? multiply<T>(1, a, true, y, -shift, x) : kernels::product(1, a, y, -std::real(shift), x);
  }
}

template <class T>
double exactNorm(Submatrix<T> a, T shift, Int p) {
  const Int n = a.rows;
  Scratch<T> scratch(2 * n * n);
  const Submatrix<T> x{scratch.data(), n, n, n}, y{scratch.data() + n * n, n, n, n};
  for (Int k = 0; k < n * n; ++k) x.data[k] = k % (n + 1) == 0 ? T{1} : T{};
  applyPower(a, shift, false, p, x, y);
  return norm1(x);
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
  return normOfPower<T>({a, n, n, lda}, p, shift);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "pownorm", &pownorm<T>); });

}  // namespace

template <class T>
double norm1(Submatrix<T> a) {
  // Sums by lanes, which a compiler can keep in vectors.
  constexpr Index kLanes = 8;
  const Index length = a.rows * kParts<T>;
  double norm = 0;
  for (Int j = 0; j < a.cols; ++j) {
    const Real<T>* column = partsOf(&a(0, j));
    double lanes[kLanes] = {}, sum = 0;
    Index i = 0;
    for (; i + kLanes <= length; i += kLanes) {
      for (Index k = 0; k < kLanes; ++k) lanes[k] += std::fabs(column[i + k]);
    }
    if (i > 0) sum = std::accumulate(lanes, lanes + kLanes, 0.0);
    for (; i < length; ++i) sum += std::fabs(column[i]);
    norm = std::max(norm, std::isnan(sum) ? kInfinity : sum);
  }
  return norm;
}

template <class T>
double normOfPower(Submatrix<T> a, Int p, double shift) {
  if (a.rows == 0) return 0;
  const T sigma = static_cast<Real<T>>(shift);
  return a.rows <= kExactOrder ? exactNorm(a, sigma, p) : estimatedNorm(a, sigma, p);
}

#define INSTANTIATE(T)                 \
  template double norm1(Submatrix<T>); \
  template double normOfPower(Submatrix<T>, Int, double);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::functions
