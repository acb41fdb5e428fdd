#pragma once

#include "solvers/report.h"

namespace lapack_native::solvers {

/** Solves A·X = B into the contiguous columns of x with a System that is used once, by `method` if one is given. */
template <class T>
Report solve(const View<T>& a, const View<T>& b, T* x, Accuracy accuracy, std::optional<Method> method,
             bool escalates = false);

/** Writes A⁻¹ by columns, as `inv` finds it. */
template <class T>
Report inverseOf(const View<T>& a, T* x);

/** As `det` finds it, for a finite A. */
template <class T>
std::complex<double> determinantOf(const View<T>& a);

}  // namespace lapack_native::solvers
