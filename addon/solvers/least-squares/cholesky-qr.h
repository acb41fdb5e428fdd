// A = Q·R for a tall A by Cholesky's method on Aᴴ·A, done twice (Yamamoto, Nakatsukasa, Yanagisawa and Fukaya). The
// first pass gives Q₁ = A·R₁⁻¹, with a small residual however ill-conditioned A is. If Q₁ proves well conditioned, the
// second makes it as orthonormal as Householder's Q. It works in double precision, and keeps no Q.
#pragma once

#include "solvers/least-squares/row-blocks.h"

namespace lapack_native::solvers::least_squares {

template <class T>
bool cholesky(const Dense<T>& h) {
  return lapack<T, "potrf">('U', h.rows, h.data(), h.rows) == 0;
}

template <class S>
class CholeskyQr {
 public:
  using T = WithParts<S, double>;

  /** The matrix is diag(`roots`)·A. Both must outlive this. */
  explicit CholeskyQr(const View<S>& a, std::span<const double> roots = {}) : a_(a), roots_(roots) {}

  /** Whether both passes and Q cost less than Householder's method. */
  static bool pays(Index m, Index n) {
    constexpr Index kLeastAspect = 4, kLeastEntries = 1 << 11;
    return n > 1 && kParts<S> * n <= kMostOwnColumns && m >= kLeastAspect * n && m * n >= kLeastEntries;
  }

  /** The first pass. It fails unless A is finite, its squares are in range, and its Gram matrix is definite. */
  bool factor() {
    constexpr double kRange = 0x1p800;
    r = gram(a_, roots_);
    for (Index j = 0; j < r.cols; j++) {
      if (!(std::real(r(j, j)) > 1 / kRange && std::real(r(j, j)) < kRange)) return false;
    }
    return cholesky(r);
  }

  /** The second pass. It fails unless the condition number of Q₁ is below 1.6. */
  bool repeat() {
    constexpr double kMostDistance = 0.1;
    second_ = gram(a_, roots_, &r);
    double distance = 0;
    for (Index k = 0; k < second_.size(); k++) distance += std::norm(second_.data()[k] - T(k % (r.cols + 1) == 0));
    if (!(distance <= kMostDistance) || !cholesky(second_)) return false;
    first_ = std::exchange(r, Dense<T>(second_.rows, second_.cols));
    multiply<T>(1, second_, false, first_, 0, r);
    return true;
  }

  // What follows needs both passes, a shape that `pays`, and no roots.

  /** Gives the diagonal of R the signs that reflections would, by elimination on the top of Q (Ballard and others). */
  void takeHouseholdersSigns() {
    const Index n = r.cols;
    const Dense<S> top(n, n);
    transform(a_.block(0, 0, n, n), first_, second_, true, top.data(), false);
    for (Index k = 0; k < n; k++) {
      const Real<S> sign = std::signbit(std::real(top(k, k))) ? 1 : -1;
      for (Index j = k; j < n; j++) r(k, j) *= sign, second_(k, j) *= sign;
      for (Index j = k + 1; j < n; j++) {
        const S multiplier = top(k, j) / (top(k, k) - sign);
        for (Index i = k + 1; i < n; i++) top(i, j) -= top(i, k) * multiplier;
      }
    }
  }

  void formQ(S* q) const { transform(a_, first_, second_, true, q, false); }

  /** Writes Q·W or its adjoint, for a square W that this overwrites. */
  void multiplyQ(const Dense<T>& w, S* product, bool adjoint) const {
    substitute(second_, false, w);
    transform(a_, first_, w, false, product, adjoint);
  }

  Dense<T> r;

 private:
  View<S> a_;
  std::span<const double> roots_;
  Dense<T> first_, second_;
};

}  // namespace lapack_native::solvers::least_squares
