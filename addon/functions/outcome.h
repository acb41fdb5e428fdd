// How the routines of the matrix functions begin and end.
#pragma once

#include "functions/hermitian.h"
#include "functions/powers.h"

namespace lapack_native::functions {

/** Their `info`, which lib/linalg/functions/outcome.ts words. */
enum Outcome : Int { kDone, kNotFinite, kNoDigit };

/** Copies an argument, which another thread could change meanwhile, and says whether the copy is finite. */
template <class T>
bool takeFinite(const T* given, Submatrix<T> copy) {
  std::copy_n(given, Index{copy.rows} * copy.cols, copy.data);
  return allFinite(copy);
}

/** Gives X = f(A) the symmetry of A, for an f that is real on the real axis. */
template <class T>
Outcome finish(Submatrix<T> a, Submatrix<T> x) {
  if (isHermitian(a)) makeHermitian(x);
  return allFinite(x) ? kDone : kNotFinite;
}

}  // namespace lapack_native::functions
