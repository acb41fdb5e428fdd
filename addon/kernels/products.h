// Products of a matrix in any storage with vectors: residuals in doubled precision, and bounds on magnitudes.
#pragma once

#include <span>

#include "kernels/view.h"

namespace lapack_native::kernels {

enum class Precision { working, doubled, tripled };

/** A right-hand side b, which is zero if null, and an approximate solution y + tail, whose tail may be null. */
template <class T>
struct Trial {
  const T* b;
  const T* y;
  const T* tail = nullptr;
};

/**
 * Puts b − A·(y + tail) for each trial in a column of `r`, whose leading dimension is `a.rows`. A may be rectangular.
 * Tripled precision takes about ten times as long as doubled.
 */
template <class T>
void residuals(const View<T>& a, Precision precision, std::span<const Trial<T>> trials, T* r);

/**
 * The c for which c·|A|·|y| bounds the error of `residuals` for `count` trials, before its last rounding and but
 * for underflow. It holds in the worst case, as when equal terms all round the same way. docs/accuracy.md derives it.
 */
template <class T>
double residualError(const View<T>& a, Precision precision, Index count);

template <class T>
void residual(const View<T>& a, Precision precision, Trial<T> trial, T* r) {
  residuals<T>(a, precision, {&trial, 1}, r);
}

/**
 * sum −= A·(x + tail) in doubled precision, on this thread. The sum is head + tail, before and after. A has no mirror
 * or scaling, and its parts are doubles.
 */
template <class T>
void subtractProduct(const View<T>& a, const T* x, const T* tail, T* sumHead, T* sumTail);

/** y = |A|·x, where the size of a complex entry is |re| + |im|. A null x is all ones. */
template <class T>
void magnitudes(const View<T>& a, const double* x, double* y);

/** The ∞-norm, with the same sizes. The 1-norm is that of the transpose. */
template <class T>
double normInf(const View<T>& a);

}  // namespace lapack_native::kernels
