#pragma once

#include "backend/lapack.h"
#include "kernels/buffer.h"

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
};

}  // namespace lapack_native::solvers
