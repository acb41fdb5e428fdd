// Factors of narrow bands in forms of our own. A solve with them neither divides nor branches, and waits for only one
// product in each row.
#pragma once

#include <memory>

#include "kernels/view.h"
#include "solvers/inverse.h"

namespace lapack_native::solvers {

/** With more diagonals on a side, vector instructions down the columns are quicker than bordering. */
inline constexpr Index kMostBordered = 16;

// Each takes a square A, which is Hermitian if it is said to be `definite`. Each returns null unless its factors are
// backward stable and far from a zero pivot. LAPACK's factorization must then decide.

/** Of a tridiagonal matrix, from both ends and without exchanges. */
template <class T>
std::unique_ptr<Inverse<T>> twistedFactors(const View<T>& a, bool definite);

/** Of a tridiagonal matrix, from both ends and with partial pivoting. */
template <class T>
std::unique_ptr<Inverse<T>> pivotedTwistedFactors(const View<T>& a);

/** Of a band with up to kMostBordered diagonals on each side, without exchanges. */
template <class T>
std::unique_ptr<Inverse<T>> borderedFactors(const View<T>& a, bool definite);

/** The first of those that serves. */
template <class T>
std::unique_ptr<Inverse<T>> compactFactors(const View<T>& a, bool definite) {
  if (std::max(a.below, a.above) > kMostBordered) return nullptr;
  if (a.below != 1 || a.above != 1) return borderedFactors(a, definite);
  auto factors = twistedFactors(a, definite);
  return factors || definite ? std::move(factors) : pivotedTwistedFactors(a);
}

}  // namespace lapack_native::solvers
