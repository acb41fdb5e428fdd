// Factors a copy of a matrix, in full or in band storage. A triangle may not be copied, so it must outlive its factor.
#pragma once

#include <memory>

#include "kernels/buffer.h"
#include "memory/available.h"
#include "solvers/factors.h"
#include "solvers/structure.h"

namespace lapack_native::solvers {

/** The elements of an array, unless a 32-bit LAPACK cannot index them. */
template <class T>
Index checkedSize(Index rows, Index cols) {
  if (rows * cols > std::numeric_limits<Int>::max()) throw memory::Shortage(rows, cols, sizeof(T));
  return rows * cols;
}

/** Each factorization replaces the one before it, in the same memory. */
template <class T>
class Factorization {
 public:
  /**
   * Returns LAPACK's `info`: the first zero pivot, or the first minor that is not positive definite. `symmetry` matters
   * to LDLᴴ, which has no band form. LU and QR in full storage take any shape.
   */
  Int factor(Method method, const View<T>& a, Mirror symmetry, Storage storage = Storage::full);

  /**
   * After `factor` of a band by LU or Cholesky, adds compact factors for the solves, if it has any. For Cholesky, A is
   * exactly Hermitian and both of its triangles are stored.
   */
  void streamline(const View<T>& a);

  /** QR with column pivoting. */
  Int factorWithPivoting(const View<T>& a);

  /** Stands for factors in someone else's memory: Cholesky's L, or the R of a Q with this determinant. */
  void adopt(Method method, const View<T>& triangle, std::unique_ptr<Inverse<T>> inverse,
             std::complex<double> determinantOfQ = 1);

  /** For a square matrix. */
  const Inverse<T>& inverse() const { return *inverse_; }

  /** How large the factors have grown: the 1-norm of U, the largest entry of D, or 0 if they cannot grow. */
  double grownSize() const;

  // The factors as LAPACK leaves them, unless they are in single precision. Cholesky's and LDLᴴ are lower triangles.

  Method method() const { return method_; }
  Mirror symmetry() const { return symmetry_; }
  Int info() const { return info_; }
  /** Whether L is that of gbtrf, whose columns know nothing of later exchanges. */
  bool inBand() const { return inBand_; }
  /** Only its shape means anything for a tridiagonal matrix; `entry` serves all. */
  const View<T>& packed() const { return packed_; }
  T entry(Index i, Index j) const { return packed_.origin ? packed_(i, j) : tridiagonalEntry(i, j); }
  /** From 1: the exchanges of LU and LDLᴴ, or QR's order of columns. Null if there are none. */
  const Int* pivots() const { return pivoted_ ? pivots_.data() : nullptr; }
  const Reflectors<T>& reflectors() const { return q_; }
  std::complex<double> determinantOfQ() const { return q_.t ? q_.determinant() : determinantOfQ_; }

 private:
  void start(Method method, Mirror symmetry, bool inBand);
  template <class U>
  U* copyInFull(const View<T>& a, Index extra);
  template <class U>
  Int factorFull(const View<T>& a, std::unique_ptr<Inverse<U>>& inverse);
  template <class U>
  Int factorByOwnKernels(const View<T>& a, std::unique_ptr<Inverse<U>>& inverse);
  Int factorByDivision(const View<T>& a);
  Int reflect(const View<T>& a, bool pivoted);

  // In band-factorization.cc.
  Int factorBand(const View<T>& a, Storage storage);
  T* copyInBand(const View<T>& a, Index below, Index above, Index extra);
  Int factorTridiagonal(const View<T>& a);
  Int factorBandLu(const View<T>& a);
  Int reflectBand(const View<T>& a);
  T tridiagonalEntry(Index i, Index j) const;

  Method method_ = Method::lu;
  Mirror symmetry_ = Mirror::none;
  Int info_ = 0;
  bool inBand_ = false, pivoted_ = false;
  Buffer<T> storage_;
  Buffer<Int> pivots_;
  View<T> packed_{};
  Reflectors<T> q_{};
  std::complex<double> determinantOfQ_ = 1;
  std::unique_ptr<Inverse<T>> inverse_;
};

}  // namespace lapack_native::solvers
