// Writes out the factors that a KeptMatrix holds in LAPACK's formats, as full matrices of A as given.
#pragma once

#include "solvers/kept.h"

namespace lapack_native::solvers {

/** Writes the factor 'L', 'U', 'D' or 'Q' to the contiguous m×n array f. Returns 1 if it overflows. */
template <class T>
Int unpack(const KeptMatrix<T>* kept, char part, Int m, Int n, T* f);

}  // namespace lapack_native::solvers
