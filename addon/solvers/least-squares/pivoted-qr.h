// Householder's QR with sorted rows and pivoted columns. Its errors are small beside each row, however the rows differ
// in size (Powell and Reid; Cox and Higham).
#pragma once

#include <memory>

#include "solvers/least-squares/equilibrated.h"

namespace lapack_native::solvers::least_squares {

template <class T>
class PivotedQr {
 public:
  /** The matrix must outlive the factors. */
  explicit PivotedQr(const Equilibrated<T>& matrix);

  /**
   * The factors in the units of the columns in which the rows of A differ by their weights alone, as far as those can
   * be guessed. Null if the rows hardly differ. The rows of an A that is not tall are scaled too, which changes no
   * solution.
   */
  static std::unique_ptr<PivotedQr> ofGradedRows(const View<T>& a, const Weights& weights, double tolerance);

  /** Replaces f and g by the u and y with u + S·y = f and Sᴴ·D·u = g, for an S that is not wide. */
  void solve(const Dense<T>& f, const Dense<T>& g) const;

  /** The exponents of the weights, lowered so that no row is heavier than the n-th heaviest. */
  std::vector<int> cappedExponents() const;

  const Equilibrated<T>& a;
  Dense<T> r;
  /** Column j of Q·R is column `pivots[j]` of M. */
  std::vector<Int> pivots;
  /** From `ofGradedRows`: the rank of R, once each of its rows is measured against the heaviest row that went into it.
   */
  Int rank = 0;

 private:
  void reflect(T* x, bool adjoint) const;

  std::unique_ptr<Equilibrated<T>> owned_;
  /** The exponent of the largest entry in each row of S, and the rows from the largest down. */
  std::vector<int> sizes_;
  std::vector<Int> order_;
  Dense<T> v_, tau_;
};

}  // namespace lapack_native::solvers::least_squares
