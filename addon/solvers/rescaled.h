#pragma once

#include "solvers/inverse.h"
#include "solvers/scaling.h"

namespace lapack_native::solvers {

/** The inverse of A in one scaling, from its inverse in another. */
template <class T>
class Rescaled final : public Inverse<T> {
 public:
  /** `inverse` is that of 2^exponent times the scaling `from`. */
  Rescaled(const Inverse<T>& inverse, const Scaled<T>& from, const Scaled<T>& to, int exponent = 0)
      : Inverse<T>(inverse.n), inverse_(inverse), rows_(inverse.n), cols_(inverse.n) {
    for (Index i = 0; i < this->n; i++) {
      rows_[i] = from.row(i) + exponent - to.row(i), cols_[i] = from.col(i) - to.col(i);
    }
  }

  // Each column enters at the size that puts it and its solution equally far from 1. Otherwise a small residual could
  // have a correction that underflows, which reads as convergence, although the trial of the factors passed.
  void apply(T* b, Int count, bool adjoint) const override {
    const Index n = this->n;
    const int *in = adjoint ? cols_.data() : rows_.data(), *out = adjoint ? rows_.data() : cols_.data();
    const auto [leastIn, greatestIn] = std::minmax_element(in, in + n);
    const auto [leastOut, greatestOut] = std::minmax_element(out, out + n);
    const int centre = (*leastIn + *greatestIn - *leastOut - *greatestOut) / 4;
    Buffer<int> shifts(count);
    for (Index k = 0; k < count; k++) {
      const double size = maxAbs(n, b + k * n);
      shifts[k] = centre + (size > 0 && size < kInfinity ? exponentOf(size) : 0);
      for (Index i = 0; i < n; i++) b[i + k * n] = shifted(b[i + k * n], in[i] - shifts[k]);
    }
    inverse_.apply(b, count, adjoint);
    for (Index k = 0; k < count; k++) {
      for (Index i = 0; i < n; i++) b[i + k * n] = shifted(b[i + k * n], out[i] + shifts[k]);
    }
  }

 private:
  const Inverse<T>& inverse_;
  Buffer<int> rows_, cols_;
};

}  // namespace lapack_native::solvers
