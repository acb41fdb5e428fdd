// Changes the factors of A to those of A plus a matrix of rank one, by plane rotations.
#pragma once

#include "kernels/submatrix.h"
#include "kernels/view.h"

namespace lapack_native::solvers::updates {

/**
 * Writes the lower triangle of Cholesky's factor of L·Lᴴ ± v·vᴴ. A downdate takes mixed hyperbolic rotations, whose
 * backward error is small beside L·Lᴴ (Bojanczyk, Brent, Van Dooren and de Hoog). It returns false at a pivot that is
 * not positive.
 */
template <class T>
bool rotateCholesky(const View<T>& l, const T* v, bool subtracts, Submatrix<T> out);

/**
 * Writes the factors of Q·R + u·vᴴ (Daniel, Gragg, Kaufman and Stewart), with the determinant of a square Q unchanged.
 * If Q is not square, `newQ` has room for one more column. `newR` has as many rows as that has columns, or n + 1 if
 * that is fewer.
 */
template <class T>
void rotateQr(Submatrix<T> q, const View<T>& r, const T* u, const T* v, Submatrix<T> newQ, Submatrix<T> newR);

}  // namespace lapack_native::solvers::updates
