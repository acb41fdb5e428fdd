#pragma once

#include "solvers/report.h"

namespace lapack_native::solvers {

/** Solves A·X = B into the contiguous columns of x with a System that is used once, by `method` if one is given. */
template <class T>
Report solve(const View<T>& a, const View<T>& b, T* x, Accuracy accuracy, std::optional<Method> method,
             bool escalates = false);

}  // namespace lapack_native::solvers
