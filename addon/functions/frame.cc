#include "functions/frame.h"

#include <numeric>

#include "backend/function.h"

namespace lapack_native::functions {

Frame::Frame(Int size, const Pattern& pattern) : n(size), order(n), exponents(n, 0) {
  const Int* block = pattern.block.data();
  std::iota(order.data(), order.data() + n, 0);
  isIdentity = std::is_sorted(block, block + n);
  if (!isIdentity)
    std::stable_sort(order.data(), order.data() + n, [block](Int i, Int j) { return block[i] < block[j]; });
}

namespace {

template <class T>
void gereframe(char way, Int m, Int n, T* a, Int lda, Int* rows, Int* r, Int* cols, Int* c, T* b, Int ldb) {
  const Submatrix<T> A{a, m, n, lda}, B{b, m, n, ldb};
  for (Int l = 0; l < n; ++l) {
    const Int j = cols[l];
    for (Int k = 0; k < m; ++k) {
      const Int i = rows[k];
      if (way == 'I') {
        B(k, l) = shifted(A(i, j), c[j] - r[i]);
      } else {
        B(i, j) = shifted(A(k, l), r[i] - c[j]);
      }
    }
  }
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "gereframe", &gereframe<T>); });

}  // namespace
}  // namespace lapack_native::functions
