// The shortest least-squares solution for a matrix whose rank is less than its number of columns. There is no bound to
// keep, so `a.s` holds M, with the rounded roots of the weights.
#pragma once

#include "solvers/least-squares/equilibrated.h"

namespace lapack_native::solvers::least_squares {

/** Undoes the scaling of the columns by 2^`cols`, but for the least of those factors, which keeps them in range. */
template <class T>
Dense<T> unscaled(const Dense<T>& s, const std::vector<int>& cols) {
  Dense<T> a(s.rows, s.cols);
  const int least = std::ranges::min(cols);
  for (Index j = 0; j < s.cols; j++) shiftEach(s.rows, s.column(j), {}, least - cols[j], a.column(j));
  return a;
}

/** Drops all but the first `rank` singular values of the matrix as given. */
template <class T>
void solveByTruncation(const Equilibrated<T>& a, Int rank, const View<T>& b, T* x);

/** Chooses `rank` columns that span the range, and prefers those that are long as given. */
template <class T>
std::vector<Int> chooseBasis(const Equilibrated<T>& a, Int rank, double tolerance, double eps);

/**
 * For columns or rows of very different sizes, where the singular vectors lose the small ones. With the columns `basis`
 * as M₁, and M = M₁·K, the least-squares solutions are those of K·2^−cols·x = M₁⁺·b.
 */
template <class T>
void solveByBasis(const Equilibrated<T>& a, const std::vector<Int>& basis, double tolerance, const View<T>& b, T* x);

}  // namespace lapack_native::solvers::least_squares
