// Cholesky's factorization of a wide band, by our kernels for full blocks.
#pragma once

#include "kernels/view.h"

namespace lapack_native::kernels {

/**
 * The shape of a lower band that is padded with zeros, so that the diagonal block of each panel of columns and all
 * below it form a rectangle. Entry (i, j) is at i + j·ld.
 */
template <class T>
struct PaddedBand {
  PaddedBand(Index order, Index diagonals);

  Index n, kd;
  /** n and kd, rounded up to whole blocks. */
  Index order, reach;
  /** The columns of a panel. */
  Index width;
  Index ld;
};

/** As pbtrf for the lower triangle of A, whose `info` it returns. L has room for `order` columns of ld + 1 elements. */
template <class T>
Int factorCholesky(const View<T>& a, const PaddedBand<T>& shape, T* l);

}  // namespace lapack_native::kernels
