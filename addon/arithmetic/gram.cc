// The product of a matrix and its own transpose.
#include <algorithm>

#include "backend/function.h"
#include "kernels/submatrix.h"

namespace lapack_native::arithmetic {
namespace {

/** Copies the lower triangle to the upper one, by tiles that stay in the cache. */
template <class T>
void mirror(Submatrix<T> c) {
  constexpr Int kTile = 32;
  for (Int left = 0; left < c.cols; left += kTile) {
    for (Int top = 0; top <= left; top += kTile) {
      for (Int j = left; j < std::min(c.cols, left + kTile); j++) {
        for (Int i = top; i < std::min(j, top + kTile); i++) c(i, j) = c(j, i);
      }
    }
  }
}

template <class T>
void gram(char op, Int n, Int k, T* a, Int lda, T* c) {
  using namespace cblas;
  blas<T, "syrk">(uplo('L'), trans(op), n, k, scalar(T{1}), a, lda, scalar(T{0}), c, n);
  mirror(Submatrix<T>{c, n, n, n});
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "gram", &gram<T>); });

}  // namespace
}  // namespace lapack_native::arithmetic
