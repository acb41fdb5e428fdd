#pragma once

#include "kernels/submatrix.h"

namespace lapack_native::functions {

/** The k-th eigenvalue of a Schur form, whose 2×2 blocks are in LAPACK's standard form. */
template <class T>
std::complex<Real<T>> eigenvalueAt(Submatrix<T> t, Int k);

/** Replaces a Schur form by its principal square root. Where there is none it leaves Inf or NaN. */
template <class T>
void squareRoot(Submatrix<T> t);

}  // namespace lapack_native::functions
