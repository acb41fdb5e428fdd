// Q⁻¹·B by partial pivoting, for as many right-hand sides as unknowns.
#pragma once

#include "kernels/buffer.h"
#include "kernels/submatrix.h"

namespace lapack_native::functions {

template <class T>
class LeftDivision {
 public:
  /** Replaces the nonsingular Q by its factors. */
  explicit LeftDivision(Submatrix<T> q) : lu_(q), pivots_(q.rows) {
    const Int n = q.rows;
    if (n > kLeaf) {
      lapack<T, "getrf">(n, n, q.data, q.ld, pivots_.data());
      return;
    }
    for (Int k = 0; k < n; ++k) {
      Int p = k;
      for (Int i = k + 1; i < n; ++i) p = abs1(q(i, k)) > abs1(q(p, k)) ? i : p;
      pivots_[k] = p + 1;
      for (Int j = 0; j < n && p != k; ++j) std::swap(q(k, j), q(p, j));
      for (Int i = k + 1; i < n; ++i) q(i, k) /= q(k, k);
      for (Int j = k + 1; j < n; ++j) {
        for (Int i = k + 1; i < n; ++i) q(i, j) -= q(i, k) * q(k, j);
      }
    }
  }

  /** Replaces B. */
  void operator()(Submatrix<T> b) const {
    const Int n = lu_.rows;
    if (n > kLeaf) return void(lapack<T, "getrs">('N', n, b.cols, lu_.data, lu_.ld, pivots_.data(), b.data, b.ld));
    // The columns are innermost, since they do not wait for each other.
    for (Int k = 0; k < n; ++k) {
      for (Int j = 0; j < b.cols && pivots_[k] != k + 1; ++j) std::swap(b(k, j), b(pivots_[k] - 1, j));
      for (Int i = 0; i < k; ++i) subtractRow(b, k, i);
    }
    for (Int k = n - 1; k >= 0; --k) {
      for (Int i = k + 1; i < n; ++i) subtractRow(b, k, i);
      for (Int j = 0; j < b.cols; ++j) b(k, j) /= lu_(k, k);
    }
  }

 private:
  /** Up to this order, calls to LAPACK cost more than plain loops. */
  static constexpr Int kLeaf = 8;

  void subtractRow(Submatrix<T> b, Int k, Int i) const {
    const T factor = lu_(k, i);
    for (Int j = 0; j < b.cols; ++j) b(k, j) -= factor * b(i, j);
  }

  Submatrix<T> lu_;
  Buffer<Int> pivots_;
};

}  // namespace lapack_native::functions
