#pragma once

#include "kernels/arithmetic.h"

namespace lapack_native::precise {

/** What underflow can take from a sum of n products, and from one more term. */
template <class T>
double underflowGuard(Index n) {
  return (static_cast<double>(n) + 1) * std::numeric_limits<Real<T>>::min();
}

/** The largest (|rᵢ| + guard) / sizeᵢ, where rows of size 0 do not count. A NaN is passed on. */
template <class T, class Size>
Real<T> backwardError(Index n, const T* r, const Size* sizes, double guard) {
  double worst = 0;
  for (Index i = 0; i < n && worst == worst; i++) {
    const double error = sizes[i] == 0 ? 0 : (abs1(r[i]) + guard) / sizes[i];
    if (!(error <= worst)) worst = error;
  }
  return static_cast<Real<T>>(worst);
}

}  // namespace lapack_native::precise
