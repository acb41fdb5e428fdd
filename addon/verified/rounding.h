// Upper and lower bounds from arithmetic that rounds to nearest. docs/verified.md has the reasoning for this folder.
#pragma once

#include "kernels/products.h"

/** Expands `X(T)` for the two types in which proofs are made. */
#define FOR_EACH_DOUBLE(X) X(double) X(std::complex<double>)

namespace lapack_native::verified {

inline constexpr double kUnit = kEps<double>;

/** τ: far more than underflow can take from any one sum. */
inline constexpr double kTiny = 0x1p-900;

/** At least γₖ = k·u / (1 − k·u), for any k below 2⁴⁰. */
inline double gamma(Index k) { return static_cast<double>(k) * kUnit * (1 + 0x1p-10); }

/** At least the exact value of sums and products of numbers ≥ 0 that came out as x, through k roundings in a row. */
inline double above(double x, Index k) { return x * (1 + gamma(k + 4)) + kTiny; }

/** The greatest double that is at most a + b. */
inline double sumDown(double a, double b) {
  const auto [head, tail] = Doubled<double>::sum(a, b);
  return tail >= 0 ? head : std::nextafter(head, -kInfinity);
}

inline double sumUp(double a, double b) { return -sumDown(-a, -b); }

/** The greatest R that is at most x·2ᵉ. */
template <class R>
R shiftedDown(double x, int e) {
  const R nearest = static_cast<R>(shifted(x, e));
  return shifted(double{nearest}, -e) <= x ? nearest : std::nextafter(nearest, -std::numeric_limits<R>::infinity());
}

template <class R>
R shiftedUp(double x, int e) {
  return -shiftedDown<R>(-x, e);
}

/** At least τ·(1 + ‖x‖₁). */
template <class T>
double underflowOf(Index n, const T* x) {
  double sum = 1;
  for (Index i = 0; i < n; i++) sum += abs1(x[i]);
  return above(sum, n + 1) * kTiny;
}

/** Makes y at least (|A| + τ)·x, for x ≥ 0. The τ stands for what underflow did to the entries of A. */
template <class T>
void productAbove(const View<T>& a, const double* x, double* y) {
  kernels::magnitudes(a, x, y);
  const double lost = underflowOf(a.cols, x);
  for (Index i = 0; i < a.rows; i++) y[i] = above(y[i] + lost, 2 * a.cols + 8);
}

/** Whether this thread rounds to nearest and underflows gradually. Other native code can change both. */
inline bool isArithmeticStandard() {
  const volatile double one = 1, least = std::numeric_limits<double>::denorm_min();
  return one + kUnit / 2 == 1 && one - kUnit / 4 == 1 && (least + least) * 0x1p1000 > 0;
}

}  // namespace lapack_native::verified
