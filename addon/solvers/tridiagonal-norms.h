#pragma once

#include "kernels/view.h"
#include "solvers/inverse.h"

namespace lapack_native::solvers {

/**
 * The norms of the inverse of an equilibrated tridiagonal matrix, to a few percent at worst. They come from A alone, so
 * nothing is guaranteed of a solve. There are none for any other matrix, or for one that is nearly singular.
 */
template <class T>
std::optional<Guarantee> tridiagonalNorms(const View<T>& a, double norm1, double normInf);

}  // namespace lapack_native::solvers
