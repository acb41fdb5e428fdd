// Solves a scaled system from its factors, and bounds the error of the solution. docs/accuracy.md gives the reasoning.
#pragma once

#include <atomic>

#include "solvers/refine.h"
#include "solvers/scaling.h"

namespace lapack_native::solvers {

/** The bound of a solution that is right to its last digit. */
template <class T>
inline constexpr double kLeastBound = (sizeof(Real<T>) == 4 ? 1.5 : 4) * kEps<T>;

/** A solution with this bound is not worth another attempt. */
template <class T>
inline constexpr double kGoodBound = 16 * kEps<T>;

/** Beyond this bound no digit is right. */
inline constexpr double kOneDigit = 0.1;

/** The right-hand sides, and the best solutions so far with their bounds. */
template <class T>
struct Solutions {
  Solutions(const View<T>& rightHandSides, T* solutions)
      : b(rightHandSides), x(solutions), bounds(b.cols, std::numeric_limits<double>::quiet_NaN()) {}

  double worstBound() const { return maxAbs(b.cols, bounds.data()); }

  View<T> b;
  /** Contiguous columns. */
  T* x;
  /** NaN until a column has a solution, and infinity while nothing is known of its error. */
  Buffer<double> bounds;
  /** Whether a solution that could be trusted was too large or too small for T. */
  std::atomic<bool> outOfRange = false;
};

template <class T>
class Certifier {
 public:
  /** Judges the matrix and its factors, which must make each step of refinement shrink the error by `slowest`. */
  Certifier(const Scaled<T>& a, const Inverse<T>& inverse, double slowest = 0.4);

  double rcond() const { return 1 / (a_.norm1() * inverseNorm1_); }

  /** Whether the matrix is nonsingular and refinement finds its solutions. If not, every bound is infinite. */
  bool trusted() const { return trusted_; }

  /** Whether they are trusted, and as good as the condition of the matrix allows: no other factors would do better. */
  bool stable() const;

  /** Whether the condition number leaves half of the digits, so that it cannot be why a solution has none. */
  bool wellConditioned() const;

  /** Solves for `count` columns from `first`, and keeps each solution that is better than the one before. */
  void solve(Solutions<T>& solutions, Index first, Index count, bool refined) const;

 private:
  void solveBatch(Solutions<T>& solutions, Index first, Int count, bool refined) const;
  void refineAll(std::span<Column<T>> columns, double* errors) const;
  void boundUnrefined(std::span<Column<T>> columns, double* errors) const;
  void keep(Solutions<T>& solutions, Index k, const T* y, int shift, double error) const;
  double conditionInf() const;
  double errorFrom(double c, double negligible) const;
  double magnification(const T* y) const;

  const Scaled<T>& a_;
  const Inverse<T>& inverse_;
  /** The greatest exponent of C, and how far the least lies below it. */
  int largestCol_ = 0, colSpread_ = 0;
  double inverseNorm1_, contraction_ = kInfinity;
  /** Zero until it is needed. Jobs that share the factors may each find it. */
  mutable std::atomic<double> inverseNormInf_ = 0;
  /** Whether the contraction is proved, and not only measured. */
  bool trusted_ = false, proved_ = false;
};

}  // namespace lapack_native::solvers
