// Tests an identity between matrices on one vector, row by row, in O(n²).
#pragma once

#include <cmath>
#include <initializer_list>

#include "kernels/submatrix.h"

namespace lapack_native::functions {

/** A size over the one that would explain it, where 0/0 is no error and NaN the worst. */
inline double ratio(double residual, double scale) {
  return residual == 0 ? 0 : std::isnan(residual / scale) ? kInfinity : residual / scale;
}

/** The product `sign`·`left`·`right` of contiguous square matrices, where null is the identity. */
template <class T>
struct Term {
  Real<T> sign;
  T *left, *right;
};

/** The largest residual of a row of a sum that should be zero, relative to its terms. */
template <class T>
double probe(Int n, std::initializer_list<Term<T>> terms);

/** Whether that is what a stable method leaves on well scaled matrices: `probeTolerance` of refinement.ts. */
template <class T>
bool vanishes(Int n, std::initializer_list<Term<T>> terms) {
  return probe(n, terms) <= 8 * (4 + std::sqrt(n)) * kEps<T>;
}

/** The same for A·X = X·A, which holds for every function X of A. */
template <class T>
bool commutes(Int n, T* a, T* x) {
  return vanishes<T>(n, {{1, a, x}, {-1, x, a}});
}

}  // namespace lapack_native::functions
