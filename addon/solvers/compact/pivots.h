// What the compact factorizations share: their arithmetic, and the tests of a pivot.
#pragma once

#include "kernels/view.h"

namespace lapack_native::solvers {

/** Entry (i, j) of the band, scaled. */
template <class T>
inline T entryOf(const View<T>& a, Index i, Index j) {
  if (!a.rowScale && !a.colScale) return a(i, j);
  return static_cast<T>(WithParts<T, double>(a(i, j)) * (a.rowFactor(i) * a.colFactor(j)));
}

/** p·q or conj(p)·q, without the care that std::complex takes of infinities. */
template <bool kConjugate = false, class T>
inline T times(T p, T q) {
  if constexpr (kComplex<T>) {
    const Real<T> re = p.real(), im = kConjugate ? -p.imag() : p.imag();
    return {re * q.real() - im * q.imag(), re * q.imag() + im * q.real()};
  } else {
    return p * q;
  }
}

template <class T>
inline T reciprocalOf(T x) {
  if constexpr (kComplex<T>) {
    const double re = x.real(), im = x.imag(), square = re * re + im * im;
    if (square > 1e-300 && square < 1e300) return T(std::complex<double>(re / square, -im / square));
  }
  return T(1) / x;
}

/** x / pivot. A real quotient is ready sooner than the product with the reciprocal, and is exact more often. */
template <class T>
inline T quotientOf(T x, T pivot, T reciprocal) {
  return kComplex<T> ? times(x, reciprocal) : x / pivot;
}

/**
 * Whether a pivot and its reciprocal are normal numbers, and the pivot is more than the rounding error of terms of
 * this size. One that is not could be an exact zero in LAPACK's order of operations, which is reported as such.
 */
template <class T>
inline bool isClearOfZero(T pivot, double terms) {
  constexpr double kLeast = 8 * double{std::numeric_limits<Real<T>>::min()}, kNoise = 8 * kEps<T>;
  const double size = abs1(pivot);
  return size > kLeast + kNoise * terms && size < 1 / kLeast;
}

/**
 * Elimination without exchanges goes on while the terms that it takes from a diagonal entry add up to at most this
 * many times that entry. For a dominant matrix, a definite one and an M-matrix 1 would do, but for rounding and abs1.
 */
inline constexpr double kMostTaken = 2;

/** Whether the pivot that is left of a diagonal entry will do, after terms of this total size were taken. */
template <class T>
inline bool isStablePivot(T pivot, T diagonal, double terms, bool definite) {
  return terms <= kMostTaken * abs1(diagonal) && isClearOfZero(pivot, terms) && (!definite || std::real(pivot) > 0);
}

}  // namespace lapack_native::solvers
