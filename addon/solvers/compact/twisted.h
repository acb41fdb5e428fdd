// The twisted factorization A = L·D·U of a tridiagonal matrix. Each row i but the middle one is eliminated from its
// neighbour on the inner side, `next`. So L has lᵢ at (next, i), U has uᵢ at (i, next), and both have a unit diagonal.
#pragma once

#include "kernels/arithmetic.h"
#include "solvers/compact/halves.h"

namespace lapack_native::solvers {

template <class T>
struct TwistedArrays {
  Index n, middle;
  /** Those of D. A real definite matrix has l and u in the same memory. */
  T *reciprocals, *l, *u;

  template <class Body>
  void halves(const Body& body) const {
    forHalves(n, middle, middle, body);
  }
};

template <class T>
struct HalfFactored {
  bool stable = false;
  /** What is to be taken from the middle entry. */
  WithParts<T, double> taken = 0;
  /** The largest multiplier, of L or of U. */
  double largest = 0;
};

/** The 1-norm and the ∞-norm of (L·D·U)⁻¹, exact but for rounding. They are infinite after an overflow. */
template <class T>
std::pair<double, double> inverseNorms(const TwistedArrays<T>& f, bool definite);

}  // namespace lapack_native::solvers
