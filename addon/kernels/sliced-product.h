// Products in doubled precision at the speed of gemm, by the error-free splitting of Ozaki, Ogita, Oishi and Rump.
// docs/verified-spectra.md rests on every line.
#pragma once

#include "kernels/arithmetic.h"

namespace lapack_native::kernels {

/** The contiguous columns of head + tail. The tail may be null, and is at most eps times the head in each part. */
template <class T>
struct DoubledColumns {
  const T *head, *tail;
  Index rows, cols;
};

/** At least the 2-norm of fewer than 2⁴⁰ real numbers, and never below 2⁻⁴⁵⁰. It is not finite if a square overflows.
 */
double normAbove(Index count, const double* x);

/**
 * Puts Aᴴ·X in head + tail, and a bound on |re| + |im| of the error of each entry in `radius`, for T in double
 * precision. With s ≥ 1 slices that takes (s + 1)(s + 2) / 2 calls of gemm, and each slice takes about 26 − ½·log₂ rows
 * bits from the error, relative to the norms of the two columns. Those norms should lie between 2⁻⁴⁰⁰ and 2⁴⁰⁰: below,
 * the radius is loose, and above, it may not be finite.
 */
template <class T>
void slicedProduct(const DoubledColumns<T>& a, const DoubledColumns<T>& x, int slices, T* head, T* tail,
                   double* radius);

}  // namespace lapack_native::kernels
