// A block of a column-major matrix, and its products.
#pragma once

#include <cstddef>

#include "backend/lapack.h"
#include "kernels/arithmetic.h"

namespace lapack_native {

template <class T>
struct Submatrix {
  T* data;
  Int rows;
  Int cols;
  Int ld;

  T& operator()(Int i, Int j) const { return data[i + static_cast<std::ptrdiff_t>(j) * ld]; }
  Submatrix block(Int top, Int left, Int height, Int width) const { return {&(*this)(top, left), height, width, ld}; }
};

/** C := alpha·op(A)·B + beta·C, where op(A) is A or its adjoint. */
template <class T>
void multiply(T alpha, Submatrix<T> a, bool adjoint, Submatrix<T> b, T beta, Submatrix<T> c) {
  using namespace cblas;
  const Int op = trans(adjoint ? kAdjoint<T> : 'N');
  if (c.cols == 1) {
    blas<T, "gemv">(op, a.rows, a.cols, scalar(alpha), a.data, a.ld, b.data, 1, scalar(beta), c.data, 1);
  } else {
    blas<T, "gemm">(op, trans('N'), c.rows, c.cols, b.rows, scalar(alpha), a.data, a.ld, b.data, b.ld, scalar(beta),
                    c.data, c.ld);
  }
}

}  // namespace lapack_native
