#pragma once

#include "backend/lapack.h"
#include "kernels/buffer.h"
#include "kernels/submatrix.h"

namespace lapack_native::solvers {

/** The Q of order m from geqrt. Unlike ormqr, gemqrt only reads the reflectors, so that jobs can share them. */
template <class T>
struct Reflectors {
  Int m, k, nb;
  const T *v, *t;

  /** Replaces `count` contiguous columns C by Q·C, or by Qᴴ·C if `adjoint`. */
  void apply(T* c, Int count, bool adjoint) const {
    Buffer<T> work(Index{nb} * count);
    const char trans = adjoint ? kAdjoint<T> : 'N';
    lapack<T, "gemqrt">('L', trans, m, count, k, nb, v, m, t, nb, c, m, work.data());
  }

  /** Applies the blocks of reflectors to I from the last on, so that each meets only its own corner, as in orgqr. */
  void form(Submatrix<T> q) const {
    std::fill_n(q.data, Index{q.rows} * q.cols, T(0));
    for (Int j = 0; j < q.cols; j++) q(j, j) = 1;
    if (k == 0) return;
    Buffer<T> work(Index{nb} * q.cols);
    for (Int j = (k - 1) / nb * nb; j >= 0; j -= nb) {
      const Int count = std::min(nb, k - j);
      lapack<T, "gemqrt">('L', 'N', m - j, q.cols - j, count, count, v + j + Index{j} * m, m, t + Index{j} * nb, nb,
                          &q(j, j), m, work.data());
    }
  }

  /** A reflector I − τ·v·vᴴ has the determinant −τ/τ̄. */
  std::complex<double> determinant() const {
    std::complex<double> product = 1;
    for (Index j = 0; j < k; j++) {
      const std::complex<double> tau = t[j % nb + j * nb];
      if (tau != 0.0) product *= kComplex<T> ? -tau / std::conj(tau) : -1;
    }
    return product;
  }
};

}  // namespace lapack_native::solvers
