// Scales a system by powers of two, which is exact: A·x = b becomes (R·A·C)·y = R·b, with x = C·y.
#pragma once

#include "kernels/buffer.h"
#include "kernels/survey.h"

namespace lapack_native::solvers {

/** The greatest difference between exponents p[i] − q[i], where null stands for zeros. */
int spread(Index n, const int* p, const int* q = nullptr);

/**
 * R·A·C for a finite square A. R and C are kept as exponents, since they may be out of any type's range. Unless they
 * are extreme, the matrix is not copied.
 */
template <class T>
class Scaled {
 public:
  /** Starts with R = C = I. */
  Scaled(const View<T>& a, const kernels::Survey& survey) : a_(a), view_(a), survey_(survey) {}

  /** Evens out the rows and columns, unless they are even by LAPACK's rule. */
  void equilibrate();
  /** The same with R = C: for a unit diagonal if `definite`. */
  void equilibrateSymmetric(bool definite);
  /** Takes these exponents for C, and evens out the rows. */
  void weigh(const int* cols);

  const View<T>& view() const { return view_; }
  double norm1() const { return scaled_ ? norm1_ : survey_.cols.norm; }
  double normInf() const { return scaled_ ? normInf_ : survey_.rows.norm; }

  /** The exponents of R and C, or null while they are zeros. */
  const int* rows() const { return scaled_ ? rows_.data() : nullptr; }
  const int* cols() const { return scaled_ ? cols_.data() : nullptr; }
  int row(Index i) const { return scaled_ ? rows_[i] : 0; }
  int col(Index j) const { return scaled_ ? cols_[j] : 0; }

  /** Writes 2ˢ·R·b for column k of B, and returns the s that keeps refinement clear of overflow and underflow. */
  int scaleRightHandSide(const View<T>& b, Index k, T* scaled) const;

 private:
  /** Scales a matrix with even rows and columns as a whole, if its size calls for it. Returns whether it is one. */
  bool scaleIfEven();
  void apply();
  void makeView();

  View<T> a_, view_;
  kernels::Survey survey_;
  bool scaled_ = false;
  double norm1_ = 0, normInf_ = 0;
  Buffer<int> rows_, cols_;
  Buffer<double> factors_;
  Buffer<T> copy_;
};

}  // namespace lapack_native::solvers
