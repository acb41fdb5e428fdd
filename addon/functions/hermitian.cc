// How far a matrix is from its adjoint, and the nearest Hermitian matrix.
#include "functions/hermitian.h"

#include <algorithm>
#include <cmath>

#include "backend/function.h"

namespace lapack_native::functions {
namespace {

/** Visits (i, j) for i ≥ j by tiles, so that the mirror images stay in the cache. */
template <class Visit>
void forLowerTriangle(Int n, Visit visit) {
  constexpr Int kTile = 32;
  for (Int left = 0; left < n; left += kTile) {
    for (Int top = left; top < n; top += kTile) {
      for (Int j = left; j < std::min(n, left + kTile); ++j) {
        for (Int i = std::max(top, j); i < std::min(n, top + kTile); ++i) visit(i, j);
      }
    }
  }
}

template <class T>
void hegap(char trans, Int n, T* a, Int lda, double* gap, Int* row, Int* col) {
  const Submatrix<T> A{a, n, n, lda};
  double widest = 0;
  *row = *col = 0;
  forLowerTriangle(n, [&](Int i, Int j) {
    const double size = abs1(A(i, j) - (trans == 'C' ? conjugate(A(j, i)) : A(j, i)));
    if (size <= widest) return;
    widest = size;
    *row = i;
    *col = j;
  });
  *gap = widest;
}

template <class T>
void hemean(Int n, T* a, Int lda) {
  const Submatrix<T> A{a, n, n, lda};
  forLowerTriangle(n, [&](Int i, Int j) {
    const T mean = i == j ? std::real(A(i, i)) : A(i, j) + (conjugate(A(j, i)) - A(i, j)) / Real<T>{2};
    A(j, i) = conjugate(mean);
    A(i, j) = mean;
  });
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "hegap", &hegap<T>);
  provide(letter + "hemean", &hemean<T>);
});

}  // namespace

template <class T>
bool isHermitian(Submatrix<T> a) {
  for (Int j = 0; j < a.cols; ++j) {
    for (Int i = 0; i <= j; ++i) {
      if (a(i, j) != conjugate(a(j, i))) return false;
    }
  }
  return true;
}

template <class T>
void makeHermitian(Submatrix<T> a) {
  hemean(a.rows, a.data, a.ld);
}

#define INSTANTIATE(T)                     \
  template bool isHermitian(Submatrix<T>); \
  template void makeHermitian(Submatrix<T>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::functions
