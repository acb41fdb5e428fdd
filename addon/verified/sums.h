// A vector of sums in threefold precision, each with a bound on its error.
#pragma once

#include "kernels/buffer.h"
#include "verified/rounding.h"

namespace lapack_native::verified {

template <class T>
class Sums {
 public:
  explicit Sums(Index most) : storage_(4 * kParts<T> * most) {}

  /** Starts again with the n elements of x, or with zeros if it is null. */
  void reset(Index n, const T* x = nullptr);

  /** Adds x. */
  void add(const T* x);

  /** Subtracts A·x, for an A that is stored by columns. The caller allows for products that underflow, by `widen`. */
  void subtract(const View<T>& a, const T* x);

  /** Allows for this much more error in each sum. */
  void widen(double error) { widening_ = sumUp(widening_, error); }

  /** Makes `high` as near each sum as it can be, and `middle` as near the rest, without changing the sum. */
  void distil();

  const T* high() const { return reinterpret_cast<const T*>(parts_.high); }
  const T* middle() const { return reinterpret_cast<const T*>(parts_.middle); }

  /** Bounds the error of high + middle in the k-th real number. It is zero if nothing was ever rounded. */
  double slack(Index k) const {
    const double low = std::fabs(parts_.low[k]), rounded = parts_.rounded[k];
    return low + rounded + widening_ == 0 ? 0 : above(low + 2 * kUnit * rounded + widening_, 3);
  }

  /** Bounds the error of high()[i], as |re| + |im|. It is zero if that is exact. */
  double radius(Index i) const {
    double sum = abs1(middle()[i]);
    for (Index k = kParts<T> * i; k < kParts<T> * (i + 1); k++) sum += slack(k);
    return sum == 0 ? 0 : above(sum, 3);
  }

 private:
  void subtractReal(const View<T>& a, const double* x);
  void rotate(double sign);

  Buffer<double> storage_, negated_;
  kernels::Triples parts_{};
  Index length_ = 0;
  double widening_ = 0;
};

}  // namespace lapack_native::verified
