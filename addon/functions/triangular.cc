// Sylvester equations and square roots of triangular matrices, by the recursive blocking of Jonsson and Kågström and of
// Deadman, Higham and Ralha, which leaves nearly all the work to gemm.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "backend/function.h"
#include "kernels/submatrix.h"
#include "memory/scratch.h"

namespace lapack_native::functions {
namespace {

constexpr Int kLeaf = 16;

/** Replaces C by the X with A·X + X·B = C, for upper triangular A and B. An equation 0·x = 0 gets x = 0. */
template <class T>
void sylvester(Submatrix<T> a, Submatrix<T> b, Submatrix<T> c) {
  const Int m = c.rows, n = c.cols;
  if (m <= kLeaf && n <= kLeaf) {
    for (Int j = 0; j < n; ++j) {
      for (Int k = 0; k < j; ++k) {
        for (Int i = 0; i < m; ++i) c(i, j) -= c(i, k) * b(k, j);
      }
      for (Int k = m - 1; k >= 0; --k) {
        if (c(k, j) == T{}) continue;
        const T x = c(k, j) /= a(k, k) + b(j, j);
        for (Int i = 0; i < k; ++i) c(i, j) -= a(i, k) * x;
      }
    }
  } else if (m >= n) {
    const Int h = m / 2;
    const Submatrix<T> c1 = c.block(0, 0, h, n), c2 = c.block(h, 0, m - h, n);
    sylvester(a.block(h, h, m - h, m - h), b, c2);
    multiply<T>(-1, a.block(0, h, h, m - h), false, c2, 1, c1);
    sylvester(a.block(0, 0, h, h), b, c1);
  } else {
    const Int h = n / 2;
    const Submatrix<T> c1 = c.block(0, 0, m, h), c2 = c.block(0, h, m, n - h);
    sylvester(a, b.block(0, 0, h, h), c1);
    multiply<T>(-1, c1, false, b.block(0, h, h, n - h), 1, c2);
    sylvester(a, b.block(h, h, n - h, n - h), c2);
  }
}

template <class T>
void squareRoot(Submatrix<T> t) {
  const Int n = t.rows, h = n / 2;
  if (n == 1) t(0, 0) = std::sqrt(t(0, 0));
  if (n <= 1) return;
  const Submatrix<T> u11 = t.block(0, 0, h, h), u22 = t.block(h, h, n - h, n - h);
  squareRoot(u11);
  squareRoot(u22);
  sylvester(u11, u22, t.block(0, h, h, n - h));
}

template <class T>
void reverseColumns(Submatrix<T> c) {
  for (Int j = 0; j < c.cols / 2; ++j) std::swap_ranges(&c(0, j), &c(0, j) + c.rows, &c(0, c.cols - 1 - j));
}

template <class T>
void trsylv(char trans, Int m, Int n, T* a, Int lda, T* b, Int ldb, T* c, Int ldc) {
  if (m == 0 || n == 0) return;
  const Submatrix<T> A{a, m, m, lda}, B{b, n, n, ldb}, C{c, m, n, ldc};
  if (trans == 'N') return sylvester(A, B, C);
  // With J the reversal, J·Bᴴ·J is upper triangular and A·(XJ) + (XJ)·(J·Bᴴ·J) = CJ.
  Scratch<T> scratch(static_cast<std::size_t>(n) * n);
  const Submatrix<T> flipped{scratch.data(), n, n, n};
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i <= j; ++i) flipped(i, j) = conjugate(B(n - 1 - j, n - 1 - i));
  }
  reverseColumns(C);
  sylvester(A, flipped, C);
  reverseColumns(C);
}

template <class T>
void trsqrt(Int n, T* t, Int ldt) {
  squareRoot(Submatrix<T>{t, n, n, ldt});
}

/** Each block [a b; c a], with bc < 0, has the eigenvector (±√|b|, i√|c|) for a + i√|bc|: a rotation's first column. */
template <class T>
void rsf2csf(Int n, T* t, Int ldt, T* z, Int ldz) {
  const Submatrix<T> S{t, n, n, ldt}, Z{z, n, n, ldz};
  for (Int k = 0; k + 1 < n; ++k) {
    const Real<T> a = S(k, k).real(), b = S(k, k + 1).real(), c = S(k + 1, k).real();
    if (c == 0) continue;
    const Real<T> p = std::sqrt(std::abs(b)), q = std::sqrt(std::abs(c)), length = std::hypot(p, q);
    const Real<T> cosine = std::copysign(p / length, b);
    const T sine{0, q / length};
    const auto rotate = [cosine](T& x, T& y, T s) {
      std::tie(x, y) = std::pair{cosine * x + s * y, s * x + cosine * y};
    };
    for (Int j = k + 2; j < n; ++j) rotate(S(k, j), S(k + 1, j), -sine);
    for (Int i = 0; i < k; ++i) rotate(S(i, k), S(i, k + 1), sine);
    for (Int i = 0; i < n; ++i) rotate(Z(i, k), Z(i, k + 1), sine);
    S(k, k) = {a, p * q};
    S(k + 1, k + 1) = {a, -p * q};
    S(k, k + 1) = b + c;
    S(k + 1, k) = 0;
  }
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "trsylv", &trsylv<T>);
  provide(letter + "trsqrt", &trsqrt<T>);
  if constexpr (kComplex<T>) provide(letter + "rsf2csf", &rsf2csf<T>);
});

}  // namespace
}  // namespace lapack_native::functions
