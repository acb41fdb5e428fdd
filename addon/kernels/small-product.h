// Products of matrices that fit in the cache, read where they lie. On those a backend spends much of its time on
// packing and on the call itself.
#pragma once

#include "kernels/submatrix.h"

namespace lapack_native::kernels {

/** C := alpha·A·B + beta·C, by the backend if the matrices are large. C is not read if beta is 0. */
template <class T>
void product(Real<T> alpha, Submatrix<T> a, Submatrix<T> b, Real<T> beta, Submatrix<T> c);

}  // namespace lapack_native::kernels
