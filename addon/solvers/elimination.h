// Our own unblocked eliminations, for matrices too small or too narrow for the backend's, and checks of its pivots.
#pragma once

#include "kernels/view.h"

namespace lapack_native::solvers {

/** Whether a pivot is so small that its reciprocal, by which backends multiply, may have overflowed. */
template <class T>
bool hasSubnormalPivot(const View<T>& lu) {
  for (Index k = 0; k < std::min(lu.rows, lu.cols); k++) {
    if (lu(k, k) != T(0) && !(abs1(lu(k, k)) >= 2 * std::numeric_limits<Real<T>>::min())) return true;
  }
  return false;
}

/** The position, from 1, of the first zero on the diagonal; or 0. */
template <class T>
Int firstZeroPivot(const View<T>& a) {
  for (Index k = 0; k < std::min(a.rows, a.cols); k++) {
    if (a(k, k) == T(0)) return static_cast<Int>(k + 1);
  }
  return 0;
}

/** Cholesky's `info`, given the backend's: OpenBLAS lets a NaN pass for a positive pivot. */
template <class T>
Int firstFailingMinor(const View<T>& l, Int info) {
  for (Int k = 0; k < l.rows && info == 0; k++) info = std::real(l(k, k)) > 0 ? 0 : k + 1;
  return info;
}

/** As potrf and pbtrf, for the lower triangle `shape` whose entry (0, 0) is at `origin`. */
template <class T>
Int choleskyByColumns(const View<T>& shape, T* origin) {
  for (Index k = 0; k < shape.rows; k++) {
    T* l = origin + k * shape.stride;
    const Index end = shape.end(k);
    if (!(std::real(l[k]) > 0)) return static_cast<Int>(k + 1);
    const Real<T> pivot = std::sqrt(std::real(l[k]));
    l[k] = pivot;
    for (Index i = k + 1; i < end; i++) l[i] /= pivot;
    for (Index j = k + 1; j < end; j++) {
      for (Index i = j; i < end; i++) origin[i + j * shape.stride] -= l[i] * conjugate(l[j]);
    }
  }
  return 0;
}

/**
 * As getrf, or with `inBand` as gbtrf on a band with room for fill, for the square `shape` whose entry (0, 0) is at
 * `origin`. It divides by its pivots.
 */
template <class T>
Int luByColumns(const View<T>& shape, T* origin, bool inBand, Int* ipiv) {
  const Index ku = inBand ? shape.above - shape.below : shape.above;
  // The last column that the rows exchanged so far reach.
  Index reach = 0;
  for (Index k = 0; k < shape.rows; k++) {
    T* l = origin + k * shape.stride;
    const Index end = shape.end(k);
    Index p = k;
    for (Index i = k + 1; i < end; i++) p = abs1(l[i]) > abs1(l[p]) ? i : p;
    ipiv[k] = static_cast<Int>(p + 1);
    if (l[p] == T(0)) continue;
    reach = std::max(reach, std::min(p + ku, shape.cols - 1));
    for (Index j = inBand ? k : 0; p != k && j <= reach; j++) {
      std::swap(origin[k + j * shape.stride], origin[p + j * shape.stride]);
    }
    for (Index i = k + 1; i < end; i++) l[i] /= l[k];
    for (Index j = k + 1; j <= reach; j++) {
      T* column = origin + j * shape.stride;
      const T u = column[k];
      for (Index i = k + 1; i < end; i++) column[i] -= l[i] * u;
    }
  }
  return firstZeroPivot(shape);
}

}  // namespace lapack_native::solvers
