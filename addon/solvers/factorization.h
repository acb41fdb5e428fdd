// Factors a copy of a square matrix, by any of the methods of `solve`.
#pragma once

#include <memory>

#include "kernels/buffer.h"
#include "solvers/factors.h"

namespace lapack_native::solvers {

/** In the order in which lib/linalg/linear/solve/result.ts names them. */
enum class Method { diagonal, triangular, tridiagonal, banded, cholesky, ldl, lu, qr };

/** Whether a matrix is narrow enough for band storage to pay, with the fill of an LU factorization. */
template <class T>
bool isNarrow(const View<T>& a) {
  return 2 * (2 * a.below + a.above + 1) <= a.rows;
}

/** Each factorization replaces the one before it, in the same memory. */
template <class T>
class Factorization {
 public:
  /**
   * Returns LAPACK's `info`: the first zero pivot, or the first minor that is not positive definite. `symmetry` matters
   * to LDLᴴ. With `inSingle` the factors of a full matrix are computed and kept in single precision.
   */
  Int factor(Method method, const View<T>& a, Mirror symmetry, bool inSingle = false);

  /** Whether `factor`, unless `inSingle`, takes our own LU kernel and not the backend's. */
  static bool usesOwnKernel(Method method, Index order);

  const Inverse<T>& inverse() const { return *inverse_; }

  /** How large the factors have grown: the 1-norm of U, the largest entry of D, or 0 if they cannot grow. */
  double grownSize() const;

 private:
  template <class U>
  Int factorFull(Method method, const View<T>& a, Mirror symmetry, std::unique_ptr<Inverse<U>>& inverse);
  Int factorInCache(const View<T>& a)
    requires std::is_same_v<T, double>;
  Int factorTriangularBand(const View<T>& a);
  Int factorTridiagonal(const View<T>& a);
  Int factorBand(const View<T>& a);

  Buffer<T> storage_;
  Buffer<Int> pivots_;
  std::unique_ptr<Inverse<T>> inverse_;
  View<T> u_{};
  double largestOfD_ = 0;
};

}  // namespace lapack_native::solvers
