#include "solvers/condition.h"

#include "kernels/buffer.h"
#include "kernels/products.h"
#include "solvers/noise.h"

namespace lapack_native::solvers {
namespace {

/** Up to this order, inverting costs no more than estimating. */
constexpr Int kExactOrder = 5;

/** The modulus. Only an overflow needs the care of std::abs. */
template <class T>
double modulus(T x) {
  if constexpr (kComplex<T>) {
    const double square = double{x.real()} * x.real() + double{x.imag()} * x.imag();
    if (square > 1e-300 && square < 1e300) return std::sqrt(square);
  }
  return std::abs(x);
}

template <class T>
double norm1(Index n, const T* x) {
  double sum = 0;
  for (Index i = 0; i < n; i++) sum += modulus(x[i]);
  return sum == sum ? sum : kInfinity;
}

template <class T>
void scale(Index n, Int count, const double* d, T* x) {
  for (Index k = 0; d && k < count; k++, x += n) {
    for (Index i = 0; i < n; i++) x[i] = static_cast<T>(WithParts<T, double>(x[i]) * d[i]);
  }
}

/** Refines a random solution of A·x = 0 until it vanishes, or `goOn` says no to the ratio of a step's sizes. */
template <class T, class GoOn>
void followError(const View<T>& a, const Inverse<T>& inverse, const double* w, const GoOn& goOn) {
  // A null vector escapes notice only if the start has less than this of it.
  constexpr double kVanished = 0x1p-26;
  const Index n = a.rows;
  Buffer<T> error(n), correction(n);
  Noise noise;
  for (Index i = 0; i < kParts<T> * n; i++) partsOf(error.data())[i] = static_cast<Real<T>>(noise.signedValue());
  scale(n, 1, w, error.data());
  const auto sizeOfError = [&] {
    if (!w) return maxAbs(n, error.data());
    for (Index i = 0; i < n; i++) correction[i] = static_cast<T>(WithParts<T, double>(error[i]) / w[i]);
    return maxAbs(n, correction.data());
  };
  for (double size = sizeOfError(); size > kVanished;) {
    kernels::residual<T>(a, kernels::Precision::doubled, {nullptr, error.data()}, correction.data());
    inverse.apply(correction.data(), 1, false);
    for (Index i = 0; i < n; i++) error[i] += correction[i];
    const double previous = std::exchange(size, sizeOfError());
    if (!goOn(size == kInfinity ? size : size / previous)) return;
  }
}

}  // namespace

// Hager's ascent: products with B and Bᴴ in turn, each of which gives a lower bound of ‖B‖₁ no worse than the last.
// It starts from random positive numbers, since equal ones are blind to two nearly equal rows.
template <class T>
double inverseNorm(const Inverse<T>& inverse, char norm, const double* left, const double* right) {
  const Index n = inverse.n;
  const auto multiply = [&](T* x, Int count, bool adjoint) {
    adjoint = adjoint != (norm == 'I');
    scale(n, count, adjoint ? left : right, x);
    inverse.apply(x, count, adjoint);
    scale(n, count, adjoint ? right : left, x);
  };
  double estimate = 0;
  if (n <= kExactOrder) {
    Buffer<T> b(n * n, 0);
    for (Index j = 0; j < n; j++) b[j + j * n] = 1;
    multiply(b.data(), inverse.n, false);
    for (Index j = 0; j < n; j++) estimate = std::max(estimate, norm1(n, &b[j * n]));
    return estimate;
  }
  Buffer<T> x(n);
  Noise noise;
  for (Index i = 0; i < n; i++) x[i] = static_cast<Real<T>>(noise.positive());
  multiply(x.data(), 1, false);
  constexpr int kMostRounds = 5;
  constexpr double kWorthwhile = 1.05;
  for (int round = 0; round < kMostRounds; round++) {
    for (Index i = 0; i < n; i++) x[i] = x[i] == T(0) ? T(1) : x[i] / static_cast<Real<T>>(modulus(x[i]));
    multiply(x.data(), 1, true);
    if (norm1(n, x.data()) == kInfinity) return kInfinity;
    const Index j = std::max_element(&x[0], &x[n], [](T p, T q) { return modulus(p) < modulus(q); }) - &x[0];
    const double promised = modulus(x[j]);
    if (promised <= kWorthwhile * estimate) return std::max(estimate, promised);
    std::fill_n(x.data(), n, T(0));
    x[j] = 1;
    multiply(x.data(), 1, false);
    estimate = std::max(promised, norm1(n, x.data()));
    if (estimate <= kWorthwhile * promised || estimate == kInfinity) break;
  }
  return estimate;
}

template <class T>
double contraction(const View<T>& a, const Inverse<T>& inverse, double limit) {
  double worst = 0;
  followError(a, inverse, nullptr, [&](double ratio) { return (worst = std::max(worst, ratio)) <= limit; });
  return worst;
}

template <class T>
double amplification(const View<T>& a, const Inverse<T>& inverse, const double* w) {
  double size = 1, sum = 1;
  int setbacks = 0;
  followError(a, inverse, w, [&](double ratio) {
    sum += size *= ratio;
    if (ratio > 0.5 && ++setbacks > 2) sum = kInfinity;
    return sum < kInfinity;
  });
  return sum;
}

#define INSTANTIATE(T)                                                                \
  template double inverseNorm(const Inverse<T>&, char, const double*, const double*); \
  template double contraction(const View<T>&, const Inverse<T>&, double);             \
  template double amplification(const View<T>&, const Inverse<T>&, const double*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
