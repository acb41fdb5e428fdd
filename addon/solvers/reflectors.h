#pragma once

#include "backend/lapack.h"
#include "kernels/buffer.h"
#include "kernels/submatrix.h"

namespace lapack_native::solvers {

/** Whether a matrix is so small that plain loops reflect it sooner than the backend has set up its blocks. */
inline bool reflectsByLoops(Int rows, Int cols) { return Index{rows} * cols <= 400; }

/** C = (I − τ·v·vᴴ)·C, where the first entry of v is implied to be 1. */
template <class T>
void applyReflector(const T* v, T tau, Submatrix<T> c) {
  for (Int j = 0; j < c.cols && tau != T(0); j++) {
    T* const x = &c(0, j);
    T dot = x[0];
    for (Int i = 1; i < c.rows; i++) dot += conjugate(v[i]) * x[i];
    x[0] -= dot *= tau;
    for (Int i = 1; i < c.rows; i++) x[i] -= v[i] * dot;
  }
}

/** The Q of order m from geqrt. Unlike ormqr, gemqrt only reads the reflectors, so that jobs can share them. */
template <class T>
struct Reflectors {
  Int m, k, nb;
  const T *v, *t;

  bool byLoops() const { return k == 0 || (nb == 1 && reflectsByLoops(m, k)); }

  /** Replaces `count` contiguous columns C by Q·C, or by Qᴴ·C if `adjoint`. */
  void apply(T* c, Int count, bool adjoint) const {
    if (byLoops()) {
      for (Int step = 0; step < k; step++) {
        const Int j = adjoint ? step : k - 1 - step;
        applyReflector(v + j + j * m, adjoint ? conjugate(t[j]) : t[j], Submatrix<T>{c + j, m - j, count, m});
      }
      return;
    }
    Buffer<T> work(Index{nb} * count);
    const char trans = adjoint ? kAdjoint<T> : 'N';
    lapack<T, "gemqrt">('L', trans, m, count, k, nb, v, m, t, nb, c, m, work.data());
  }

  /** Applies the blocks of reflectors to I from the last on, so that each meets only its own corner, as in orgqr. */
  void form(Submatrix<T> q) const {
    std::fill_n(q.data, Index{q.rows} * q.cols, T(0));
    for (Int j = 0; j < q.cols; j++) q(j, j) = 1;
    if (byLoops()) {
      for (Int j = k - 1; j >= 0; j--) applyReflector(v + j + j * m, t[j], q.block(j, j, m - j, q.cols - j));
      return;
    }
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
