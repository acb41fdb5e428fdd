// Lengths and exact scalings of vectors, over the whole range of their type.
#pragma once

#include <cstring>

#include "kernels/arithmetic.h"
#include "kernels/parallel.h"

namespace lapack_native::solvers {

/** For a pass that copies a matrix and measures it too, and so does the work of several plain ones. */
inline int threadsForCopy(Index m, Index n) { return kernels::threadsFor(3 * static_cast<double>(m * n)); }

/** Calls `body(j)` for each column of such a pass. */
template <class Body>
void forColumns(Index m, Index n, const Body& body) {
  const int threads = threadsForCopy(m, n);
  kernels::forChunks(threads, n, std::max<Index>(1, 16384 / std::max<Index>(m, 1)), [&](Index left, Index right) {
    for (Index j = left; j < right; j++) body(j);
  });
}

/** Σ (factor·xₖ)², in separate sums that the compiler can put in vector registers. */
template <class R>
double sumOfSquares(Index n, const R* x, double factor) {
  constexpr Index kSums = 8;
  double sums[kSums] = {}, total = 0;
  Index i = 0;
  for (; i + kSums <= n; i += kSums) {
    for (Index k = 0; k < kSums; k++) sums[k] += (factor * x[i + k]) * (factor * x[i + k]);
  }
  for (; i < n; i++) total += (factor * x[i]) * (factor * x[i]);
  for (const double sum : sums) total += sum;
  return total;
}

/** A 2-norm, as `fraction`·2^`exponent`. The fraction is infinite if the vector holds NaN or Inf. */
struct Length {
  double fraction;
  int exponent;
};

template <class T>
Length lengthOf(Index n, const T* x) {
  const double sum = sumOfSquares(kParts<T> * n, partsOf(x), 1);
  if (sum > 0x1p-900 && sum < kInfinity) return {std::sqrt(sum), 0};
  if (sum != sum) return {kInfinity, 0};
  const int exponent = sum < 1 ? -600 : 600;
  return {std::sqrt(sumOfSquares(kParts<T> * n, partsOf(x), powerOfTwo(-exponent))), exponent};
}

template <class T>
double norm2(Index n, const T* x) {
  const auto [fraction, exponent] = lengthOf(n, x);
  return shifted(fraction, exponent);
}

/** y = 2ᵉ·x, where y may be x. Returns whether nothing was lost to overflow or underflow. */
template <class T>
bool shift(Index n, const T* x, int e, T* y) {
  using R = Real<T>;
  const R* from = partsOf(x);
  R* to = partsOf(y);
  if (e == 0 && n > 0) return std::memmove(to, from, n * sizeof(T)), true;
  R lost = 0;
  const auto each = [&](const auto& there, const auto& back) {
    for (Index k = 0; k < kParts<T> * n; k++) {
      const R before = from[k];
      to[k] = there(before);
      lost = back(to[k]) != before ? 1 : lost;
    }
  };
  if (std::abs(e) < -std::numeric_limits<R>::min_exponent) {
    const R up = static_cast<R>(powerOfTwo(e)), down = static_cast<R>(powerOfTwo(-e));
    each([=](R value) { return value * up; }, [=](R value) { return value * down; });
  } else {
    each([=](R value) { return shifted(value, e); }, [=](R value) { return shifted(value, -e); });
  }
  return lost == 0;
}

}  // namespace lapack_native::solvers
