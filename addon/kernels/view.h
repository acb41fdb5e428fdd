#pragma once

#include <algorithm>
#include <utility>

#include "kernels/arithmetic.h"

namespace lapack_native {

/** What the triangle that is not stored is to the one that is. */
enum class Mirror { none, symmetric, hermitian };

/**
 * A matrix in someone else's memory. Full, triangular and band storage differ only in these numbers, since a band array
 * is a full one whose columns overlap; so every algorithm serves them all, transposed or not.
 */
template <class T>
struct View {
  /** Entry (i, j) is origin[i + j·stride], or origin[j + i·stride] if `byRows`. */
  const T* origin;
  Index stride, rows, cols;
  /** How many diagonals are stored on each side. A negative number excludes the main one. */
  Index below, above;
  bool byRows = false;
  bool conjugated = false;
  Mirror mirror = Mirror::none;
  /** The view stands for diag(rowScale)·A·diag(colScale). The factors are powers of two; null means ones. */
  const double* rowScale = nullptr;
  const double* colScale = nullptr;

  static View full(const T* a, Index m, Index n, Index lda) { return {a, lda, m, n, m - 1, n - 1}; }

  /** LAPACK's band storage, in kl + ku + 1 rows. */
  static View band(const T* ab, Index m, Index n, Index kl, Index ku, Index ldab) {
    return View{ab + ku, ldab - 1, m, n, m - 1, n - 1}.within(kl, ku);
  }

  /** Only these diagonals. */
  View within(Index kl, Index ku) const {
    View v = *this;
    v.below = std::min(below, kl);
    v.above = std::min(above, ku);
    return v;
  }

  /** The triangle 'U' or 'L', or the symmetric or Hermitian matrix that it stands for. */
  View triangle(char uplo, Mirror other = Mirror::none) const {
    View v = uplo == 'U' ? within(0, above) : within(below, 0);
    v.mirror = other;
    return v;
  }

  View transposed() const {
    return {origin, stride, cols, rows, above, below, !byRows, conjugated, mirror, colScale, rowScale};
  }

  View adjoint() const {
    View v = transposed();
    v.conjugated = kComplex<T> && !conjugated;
    return v;
  }

  /** The matrix, its transpose or its adjoint, for 'N', 'T' or 'C'. */
  View op(char trans) const { return trans == 'N' ? *this : trans == 'T' ? transposed() : adjoint(); }

  /** The m×n block from (i, j) on, without mirror or scaling. */
  View block(Index i, Index j, Index m, Index n) const {
    return {origin + offset(i, j), stride, m, n, below - (i - j), above + (i - j), byRows, conjugated};
  }

  /** Column j stores rows begin(j) to end(j) − 1. */
  Index begin(Index j) const { return std::max<Index>(0, j - above); }
  Index end(Index j) const { return std::min(rows, j + below + 1); }

  /** The most entries that a row or a column has. */
  Index width() const { return std::min(std::max(rows, cols), (below + above) * (mirror == Mirror::none ? 1 : 2) + 1); }

  Index offset(Index i, Index j) const { return byRows ? j + i * stride : i + j * stride; }

  /** A stored entry, before scaling. */
  T operator()(Index i, Index j) const { return conjugated ? conjugate(origin[offset(i, j)]) : origin[offset(i, j)]; }

  /** Any entry, before scaling: stored, mirrored or zero. */
  T at(Index i, Index j) const {
    if (i - j <= below && j - i <= above)
      return i == j && mirror == Mirror::hermitian ? T(std::real((*this)(i, j))) : (*this)(i, j);
    if (mirror == Mirror::none || j - i > below || i - j > above) return 0;
    return mirror == Mirror::hermitian ? conjugate((*this)(j, i)) : (*this)(j, i);
  }

  /** The same, scaled. */
  WithParts<T, double> scaledAt(Index i, Index j) const {
    return WithParts<T, double>(at(i, j)) * (rowFactor(i) * colFactor(j));
  }

  double rowFactor(Index i) const { return rowScale ? rowScale[i] : 1; }
  double colFactor(Index j) const { return colScale ? colScale[j] : 1; }

  /** The memory, as the kernels see it: the transpose if `byRows`. */
  kernels::Panel<Real<T>> panel() const {
    const Real<T>* data = partsOf(origin);
    if (byRows) return {data, stride * kParts<T>, cols, rows, above, below, kParts<T>};
    return {data, stride * kParts<T>, rows, cols, below, above, kParts<T>};
  }
};

}  // namespace lapack_native
