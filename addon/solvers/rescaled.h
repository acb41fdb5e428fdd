#pragma once

#include "solvers/inverse.h"
#include "solvers/scaling.h"

namespace lapack_native::solvers {

/** The inverse of A in one scaling, from its inverse in another. */
template <class T>
class Rescaled final : public Inverse<T> {
 public:
  Rescaled(const Inverse<T>& inverse, const Scaled<T>& from, const Scaled<T>& to)
      : Inverse<T>(inverse.n), inverse_(inverse), rows_(inverse.n), cols_(inverse.n) {
    for (Index i = 0; i < this->n; i++) rows_[i] = from.row(i) - to.row(i), cols_[i] = from.col(i) - to.col(i);
    // A common factor is free: this one centres the vectors in the range.
    const auto [least, greatest] = std::minmax_element(&rows_[0], &rows_[this->n]);
    const int centre = (*least + *greatest) / 2;
    for (Index i = 0; i < this->n; i++) rows_[i] -= centre, cols_[i] += centre;
  }

  void apply(T* b, Int count, bool adjoint) const override {
    shift(b, count, adjoint ? cols_ : rows_);
    inverse_.apply(b, count, adjoint);
    shift(b, count, adjoint ? rows_ : cols_);
  }

 private:
  void shift(T* b, Int count, const Buffer<int>& exponents) const {
    for (Index k = 0; k < count; k++, b += this->n) {
      for (Index i = 0; i < this->n; i++) b[i] = shifted(b[i], exponents[i]);
    }
  }

  const Inverse<T>& inverse_;
  Buffer<int> rows_, cols_;
};

}  // namespace lapack_native::solvers
