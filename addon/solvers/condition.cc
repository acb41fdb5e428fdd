#include "solvers/condition.h"

#include "kernels/passes.h"
#include "kernels/products.h"
#include "solvers/noise.h"

namespace lapack_native::solvers {
namespace {

using kernels::modulus;

/** Up to this order, inverting costs no more than estimating. */
constexpr Int kExactOrder = 5;

/** The sum of the moduli in a vector, and the first of the greatest. */
struct Moduli {
  double sum = 0, greatest = 0;
  Index place = 0;
};

template <class T>
Moduli moduliOf(Index n, const T* x) {
  const auto part = [x](Index begin, Index end) {
    Moduli m;
    for (Index i = begin; i < end; i++) {
      const double size = modulus(x[i]);
      m.sum += size;
      if (size > m.greatest) m.greatest = size, m.place = i;
    }
    return m;
  };
  Moduli all = kernels::reduce(n, part, [](const Moduli& p, const Moduli& q) {
    const Moduli& greater = q.greatest > p.greatest ? q : p;
    return Moduli{p.sum + q.sum, greater.greatest, greater.place};
  });
  if (all.sum != all.sum) all.sum = kInfinity;
  return all;
}

template <class T>
T signOf(T x) {
  if constexpr (kComplex<T>) {
    return x == T(0) ? T(1) : x / static_cast<Real<T>>(modulus(x));
  } else {
    // Adding zero turns −0 into 0, and the product turns an overflow into NaN.
    return std::copysign(T(1), x + T(0)) + x * T(0);
  }
}

/** Each piece has a sequence of its own, so that threads can share the work. */
template <class T, class Draw>
void fillWithNoise(Index n, T* x, const Draw& draw) {
  kernels::forPieces(n, [&](Index begin, Index end) {
    Noise noise(static_cast<std::uint64_t>(begin));
    for (Index i = begin; i < end; i++) x[i] = static_cast<Real<T>>(draw(noise));
  });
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
  fillWithNoise(kParts<T> * n, partsOf(error.data()), [](Noise& noise) { return noise.signedValue(); });
  scale(n, 1, w, error.data());
  const auto sizeOfError = [&] {
    if (!w) return kernels::largest(n, error.data());
    for (Index i = 0; i < n; i++) correction[i] = static_cast<T>(WithParts<T, double>(error[i]) / w[i]);
    return kernels::largest(n, correction.data());
  };
  for (double size = sizeOfError(); size > kVanished;) {
    kernels::residual<T>(a, kernels::Precision::doubled, {nullptr, error.data()}, correction.data());
    inverse.apply(correction.data(), 1, false);
    kernels::forPieces(n, [e = error.data(), d = correction.data()](Index begin, Index end) {
      for (Index i = begin; i < end; i++) e[i] += d[i];
    });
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
    for (Index j = 0; j < n; j++) estimate = std::max(estimate, moduliOf(n, &b[j * n]).sum);
    return estimate;
  }
  Buffer<T> x(n);
  fillWithNoise(n, x.data(), [](Noise& noise) { return noise.positive(); });
  multiply(x.data(), 1, false);
  constexpr int kMostRounds = 5;
  constexpr double kWorthwhile = 1.05;
  for (int round = 0; round < kMostRounds; round++) {
    kernels::forPieces(n, [&](Index begin, Index end) { std::transform(&x[begin], &x[end], &x[begin], signOf<T>); });
    multiply(x.data(), 1, true);
    const auto [sum, promised, j] = moduliOf(n, x.data());
    if (sum == kInfinity) return kInfinity;
    if (promised <= kWorthwhile * estimate) return std::max(estimate, promised);
    std::fill_n(x.data(), n, T(0));
    x[j] = 1;
    multiply(x.data(), 1, false);
    estimate = std::max(promised, moduliOf(n, x.data()).sum);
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
