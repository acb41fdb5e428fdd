// 1-norms of the powers of a matrix, without forming them.
#pragma once

#include "kernels/submatrix.h"

namespace lapack_native::functions {

/** ‖A‖₁, where the size of a complex entry is |re| + |im|. It is infinite if an entry is not finite. */
template <class T>
double norm1(Submatrix<T> a);

/** An estimate of ‖(A − shift·I)ᵖ‖₁, which is exact for a small A, or infinity after an overflow. */
template <class T>
double normOfPower(Submatrix<T> a, Int p, double shift = 0);

template <class T>
bool allFinite(Submatrix<T> a) {
  const auto finite = [](T x) { return isFinite(x); };
  return norm1(a) < kInfinity || std::all_of(a.data, a.data + Index{a.rows} * a.cols, finite);
}

}  // namespace lapack_native::functions
