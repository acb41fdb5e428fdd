#pragma once

#include "backend/lapack.h"
#include "kernels/buffer.h"
#include "kernels/dense/dense.h"
#include "kernels/submatrix.h"

namespace lapack_native::solvers {

/** Whether a matrix is so small that its reflectors are quicker one at a time than in the backend's blocks. */
template <class T>
bool reflectsByLoops(Int rows, Int cols) {
  constexpr Index kMostWithoutVectors = 20;
  // One sum over a longer column would lose more digits than the backend's runs.
  constexpr Int kMostRows = 1024;
  const Index order = std::max(kMostWithoutVectors, kernels::denseKernels<T>().mostReflected);
  return rows <= kMostRows && Index{rows} * cols <= order * order;
}

/** C = (I − τ·v·vᴴ)·C, where the first entry of v is implied to be 1. */
template <class T>
void applyReflector(const T* v, T tau, Submatrix<T> c) {
  constexpr Int kLeastRowsForVectors = 8;
  if (tau == T(0)) return;
  const auto kernel = kernels::denseKernels<T>().reflect;
  if (kernel && c.rows >= kLeastRowsForVectors) return kernel(v, tau, c.data, c.rows, c.cols, c.ld);
  for (Int j = 0; j < c.cols; j++) {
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

  bool byLoops() const { return k == 0 || (nb == 1 && reflectsByLoops<T>(m, k)); }

  /** Replaces `count` contiguous columns C by Q·C, or by Qᴴ·C if `adjoint`. */
  void apply(T* c, Int count, bool adjoint) const {
    if (byLoops()) {
      // So many columns stay in the cache.
      constexpr Int kColumns = 32;
      for (Int left = 0; left < count; left += kColumns) {
        for (Int step = 0; step < k; step++) {
          const Int j = adjoint ? step : k - 1 - step;
          const Submatrix<T> part{c + j + Index{left} * m, m - j, std::min(kColumns, count - left), m};
          applyReflector(v + j + j * m, adjoint ? conjugate(t[j]) : t[j], part);
        }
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
