// A square matrix that may carry its derivative in one direction. Sums and products carry it along, so an algorithm
// that is written for X gives the Fréchet derivative too (Al-Mohy and Higham, 2009).
#pragma once

#include "kernels/buffer.h"
#include "kernels/small-product.h"

namespace lapack_native::functions {

/** X, and directly behind it X′ if there are two `terms`. */
template <class T>
struct Jet {
  T* data;
  Int n, terms;

  Submatrix<T> value() const { return {data, n, n, n}; }
  Submatrix<T> derivative() const { return {data + Index{n} * n, n, n, n}; }
  Submatrix<T> whole() const { return {data, n, terms * n, n}; }
  Index size() const { return Index{n} * n * terms; }

  void shiftDiagonal(Real<T> shift) const {
    for (Int i = 0; i < n; ++i) value()(i, i) += shift;
  }
};

/** Room for several, side by side. */
template <class T>
class Jets {
 public:
  Jets(Int count, Int n, Int terms = 1) : first_{nullptr, n, terms} {
    // The BLAS takes a whole jet as one vector.
    if (first_.size() * kParts<T> > std::numeric_limits<Int>::max()) throw std::bad_alloc();
    first_.data = room_.reserve(count * first_.size());
  }

  Jet<T> operator[](Int k) const { return {first_.data + k * first_.size(), first_.n, first_.terms}; }

 private:
  Jet<T> first_;
  Buffer<T> room_;
};

/** Z := alpha·X·Y + beta·Z */
template <class T>
void product(Real<T> alpha, Jet<T> x, Jet<T> y, Real<T> beta, Jet<T> z) {
  kernels::product(alpha, x.value(), y.whole(), beta, z.whole());
  if (z.terms == 2) kernels::product(alpha, x.derivative(), y.value(), 1, z.derivative());
}

}  // namespace lapack_native::functions
