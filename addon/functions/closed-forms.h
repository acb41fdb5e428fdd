#pragma once

#include "kernels/submatrix.h"

namespace lapack_native::functions {

/** Writes the diagonal and first superdiagonal of exp(p·T) into F, for an upper triangular T. */
template <class T>
void expBand(double p, Submatrix<T> t, Submatrix<T> f);

/** The same for cos(p·T), or cos(p·T) − I, and for sin(p·T). */
template <class T>
void cosSinBands(double p, Submatrix<T> t, bool lessIdentity, Submatrix<T> c, Submatrix<T> s);

}  // namespace lapack_native::functions
