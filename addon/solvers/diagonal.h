// Diagonal systems, where one division is as accurate as can be in every component.
#pragma once

#include "solvers/certify.h"

namespace lapack_native::solvers {

/** b / d, in double precision and with no overflow or underflow on the way. */
template <class T>
T quotient(T b, T d) {
  if constexpr (kComplex<T>) {
    if (b == T(0)) return b;
    const int top = exponentOf(largestPart(b)), bottom = exponentOf(largestPart(d));
    const auto p = shifted(std::complex<double>(b), -top), q = shifted(std::complex<double>(d), -bottom);
    return static_cast<T>(shifted(q.imag() == 0 ? p / q.real() : p * std::conj(q) / std::norm(q), top - bottom));
  } else {
    return b / d;
  }
}

/** For a diagonal without zeros. */
template <class T>
void divide(const View<T>& a, Solutions<T>& solutions) {
  constexpr double kRounding = kComplex<T> && sizeof(Real<T>) == 8 ? 8 * kEps<T> : kLeastBound<T>;
  for (Index k = 0; k < solutions.b.cols; k++) {
    T* x = solutions.x + k * a.rows;
    double size = 0;
    bool zero = true;
    for (Index i = 0; i < a.rows; i++) {
      x[i] = quotient(solutions.b(i, k), a(i, i));
      size = std::max(size, largestPart(x[i]));
      zero &= solutions.b(i, k) == T(0);
    }
    const double underflow = zero ? 0 : 2 * double{std::numeric_limits<Real<T>>::denorm_min()} / size;
    solutions.bounds[k] = size == kInfinity || underflow > 1 ? kInfinity : kRounding + underflow;
  }
  solutions.outOfRange = solutions.worstBound() > kOneDigit;
}

}  // namespace lapack_native::solvers
