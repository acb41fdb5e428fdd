#pragma once

#include "kernels/submatrix.h"

namespace lapack_native::functions {

/**
 * Replaces A by the T of A = Z·T·Zᴴ, which is quasi-triangular if real and diagonal if A is `hermitian`. Both are
 * contiguous, and A is far from the ends of the range. Z keeps apart the blocks of any other A. Returns LAPACK's
 * `info`.
 */
template <class T>
Int schurForm(Submatrix<T> a, bool hermitian, Submatrix<T> z);

}  // namespace lapack_native::functions
