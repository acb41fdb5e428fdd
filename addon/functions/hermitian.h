#pragma once

#include "kernels/submatrix.h"

namespace lapack_native::functions {

/** Whether A is exactly Hermitian. */
template <class T>
bool isHermitian(Submatrix<T> a);

/** Removes the rounding errors by which a result that must be Hermitian is not. */
template <class T>
void makeHermitian(Submatrix<T> a);

}  // namespace lapack_native::functions
