#pragma once

#include <memory>

#include "kernels/buffer.h"
#include "solvers/inverse.h"

namespace lapack_native::solvers {

template <class T>
using Single = WithParts<T, float>;

/** Applies factors that are kept in single precision. */
template <class T>
class InverseInSingle final : public Inverse<T> {
 public:
  explicit InverseInSingle(std::unique_ptr<Inverse<Single<T>>> single)
      : Inverse<T>(single->n), single_(std::move(single)) {}

  void apply(T* b, Int count, bool adjoint) const override {
    const Index n = this->n;
    Buffer<Single<T>> rounded(n * count);
    // Residuals can be far outside the range of a float, so each column is brought to about 1.
    Buffer<int> exponents(count);
    for (Index k = 0; k < count; k++) {
      const double size = maxAbs(n, b + k * n);
      exponents[k] = size > 0 && size < kInfinity ? exponentOf(size) : 0;
      for (Index i = k * n; i < (k + 1) * n; i++) rounded[i] = static_cast<Single<T>>(shifted(b[i], -exponents[k]));
    }
    single_->apply(rounded.data(), count, adjoint);
    for (Index k = 0; k < count; k++) {
      for (Index i = k * n; i < (k + 1) * n; i++) b[i] = shifted(static_cast<T>(rounded[i]), exponents[k]);
    }
  }

 private:
  std::unique_ptr<Inverse<Single<T>>> single_;
};

}  // namespace lapack_native::solvers
