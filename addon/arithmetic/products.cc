// Products of full matrices, and of a matrix and its own transpose.
#include <algorithm>

#include "backend/function.h"
#include "kernels/buffer.h"
#include "kernels/submatrix.h"
#include "solvers/least-squares/row-blocks.h"

namespace lapack_native::arithmetic {

/** C = A·B, where A is m×k, A and C are contiguous by columns, and entry (i, j) of B is b[i·bDown + j·bAcross]. */
template <class R>
struct Product {
  Index m, n, k;
  const R *a, *b;
  Index bDown, bAcross;
  R* c;
};

}  // namespace lapack_native::arithmetic

#define KERNELS_FILE "arithmetic/product-kernels.h"
#include "kernels/each-target.h"

namespace lapack_native::arithmetic {
namespace {

/** Up to this size in each direction, all three matrices stay in the second-level cache, and threads gain little. */
constexpr Int kMostInCache = 128;

/** C = op(A)·op(B) by our own kernel, or false if the BLAS is the faster. The terms of an entry are added in order. */
template <class T>
bool multiplySmall(char opA, char opB, Int m, Int n, Int k, const T* a, const T* b, T* c) {
  if constexpr (kComplex<T>) {
    return false;
  } else {
    if (std::max({m, n, k}) > kMostInCache) return false;
    Buffer<T> byColumns;
    if (opA == 'T') {
      byColumns.reserve(m * k);
      for (Int j = 0; j < k; j++) {
        for (Int i = 0; i < m; i++) byColumns[i + j * m] = a[j + i * k];
      }
      a = byColumns.data();
    }
    return FOR_THIS_CPU(multiplyInCache<T>)({m, n, k, a, b, opB == 'N' ? 1 : n, opB == 'N' ? k : 1, c});
  }
}

template <class T>
void product(char opA, char opB, Int m, Int n, Int k, const T* a, const T* b, T* c) {
  using namespace cblas;
  if (multiplySmall(opA, opB, m, n, k, a, b, c)) return;
  blas<T, "gemm">(trans(opA), trans(opB), m, n, k, scalar(T{1}), a, opA == 'N' ? m : k, b, opB == 'N' ? k : n,
                  scalar(T{0}), c, m);
}

/** Copies the upper triangle to the lower one, by tiles that stay in the cache. */
template <class T>
void mirror(Submatrix<T> c) {
  constexpr Int kTile = 32;
  for (Int left = 0; left < c.cols; left += kTile) {
    for (Int top = 0; top <= left; top += kTile) {
      for (Int j = left; j < std::min(c.cols, left + kTile); j++) {
        for (Int i = top; i < std::min(j, top + kTile); i++) c(j, i) = c(i, j);
      }
    }
  }
}

/** The upper triangle by blocks of rows, which threads share better than the BLAS shares a small result; or false. */
template <class T>
bool gramOfTall(char op, Int n, Int k, const T* a, T* c) {
  if constexpr (std::is_same_v<T, double>) {
    using namespace solvers::least_squares;
    // From this shape on, the work on each thread's own copy of the result no longer counts.
    constexpr Int kLeastAspect = 8;
    if (n > kMostOwnColumns || k / n < kLeastAspect || kernels::simd() == kernels::Simd::kScalar) return false;
    const auto tall = op == 'T' ? View<T>::full(a, k, n, k) : View<T>::full(a, n, k, n).transposed();
    std::copy_n(solvers::least_squares::gram(tall, {}).data(), n * n, c);
    return true;
  } else {
    return false;
  }
}

template <class T>
void gram(char op, Int n, Int k, const T* a, T* c) {
  using namespace cblas;
  if (multiplySmall(op, op == 'N' ? 'T' : 'N', n, n, k, a, a, c)) return;
  if (!gramOfTall(op, n, k, a, c))
    blas<T, "syrk">(uplo('U'), trans(op), n, k, scalar(T{1}), a, op == 'N' ? n : k, scalar(T{0}), c, n);
  mirror(Submatrix<T>{c, n, n, n});
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "product", &product<T>);
  provide(letter + "gram", &gram<T>);
});

}  // namespace
}  // namespace lapack_native::arithmetic
