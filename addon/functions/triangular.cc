// Sylvester equations and square roots of triangular matrices, by the recursive blocking of Jonsson and Kågström and of
// Deadman, Higham and Ralha, which leaves nearly all the work to gemm. A real matrix may be quasi-triangular, with the
// 2×2 blocks of a real Schur form.
#include "functions/triangular.h"

#include <algorithm>
#include <cmath>

#include "backend/function.h"
#include "memory/scratch.h"

namespace lapack_native::functions {
namespace {

constexpr Int kLeaf = 16;

/** Whether rows k − 1 and k are one diagonal block. */
template <class T>
bool joined(Submatrix<T> t, Int k) {
  return !kComplex<T> && k > 0 && k < t.rows && t(k, k - 1) != T{};
}

template <class T>
Int middleOf(Submatrix<T> t) {
  return t.rows / 2 + joined(t, t.rows / 2);
}

/** Replaces C by the X with A·X + X·B = C for two diagonal blocks, by elimination on the Kronecker form. */
template <int kRows, int kCols, class T>
void solveBlocks(Submatrix<T> a, Submatrix<T> b, Submatrix<T> c) {
  constexpr int kSize = kRows * kCols;
  T system[kSize][kSize + 1] = {};
  bool zero = true;
  for (int row = 0; row < kSize; ++row) {
    const int i = row % kRows, j = row / kRows;
    for (int k = 0; k < kRows; ++k) system[row][k + j * kRows] += a(i, k);
    for (int k = 0; k < kCols; ++k) system[row][i + k * kRows] += b(k, j);
    zero &= (system[row][kSize] = c(i, j)) == T{};
  }
  if (zero) return;
  for (int k = 0; k < kSize; ++k) {
    int pivot = k;
    for (int i = k + 1; i < kSize; ++i) pivot = abs1(system[i][k]) > abs1(system[pivot][k]) ? i : pivot;
    std::swap(system[k], system[pivot]);
    for (int i = k + 1; i < kSize; ++i) {
      const T factor = system[i][k] / system[k][k];
      for (int j = k + 1; j <= kSize; ++j) system[i][j] -= factor * system[k][j];
    }
  }
  for (int k = kSize - 1; k >= 0; --k) {
    const T x = c(k % kRows, k / kRows) = system[k][kSize] / system[k][k];
    for (int i = 0; i < k; ++i) system[i][kSize] -= system[i][k] * x;
  }
}

/** The same for one block of B and all of A, by back substitution. */
template <int kCols, class T>
void solveColumns(Submatrix<T> a, Submatrix<T> b, Submatrix<T> c) {
  for (Int end = c.rows, top; end > 0; end = top) {
    top = end - 1 - joined(a, end - 1);
    const Submatrix<T> diagonal = a.block(top, top, end - top, end - top), x = c.block(top, 0, end - top, kCols);
    if constexpr (!kComplex<T>) {
      if (x.rows == 2) solveBlocks<2, kCols>(diagonal, b, x);
    }
    if (x.rows == 1) solveBlocks<1, kCols>(diagonal, b, x);
    for (Int j = 0; j < kCols; ++j) {
      for (Int k = top; k < end; ++k) {
        const T known = c(k, j);
        for (Int i = 0; i < top; ++i) c(i, j) -= a(i, k) * known;
      }
    }
  }
}

/** The same for upper triangular A and B. An equation 0·x = 0 gets x = 0. */
template <class T>
void sylvester(Submatrix<T> a, Submatrix<T> b, Submatrix<T> c) {
  const Int m = c.rows, n = c.cols;
  if (m <= kLeaf && n <= kLeaf) {
    for (Int left = 0, width; left < n; left += width) {
      width = 1 + joined(b, left + 1);
      for (Int j = left; j < left + width; ++j) {
        for (Int k = 0; k < left; ++k) {
          for (Int i = 0; i < m; ++i) c(i, j) -= c(i, k) * b(k, j);
        }
      }
      const Submatrix<T> diagonal = b.block(left, left, width, width), columns = c.block(0, left, m, width);
      if constexpr (!kComplex<T>) {
        if (width == 2) solveColumns<2>(a, diagonal, columns);
      }
      if (width == 1) solveColumns<1>(a, diagonal, columns);
    }
  } else if (m >= n) {
    const Int h = middleOf(a);
    const Submatrix<T> c1 = c.block(0, 0, h, n), c2 = c.block(h, 0, m - h, n);
    sylvester(a.block(h, h, m - h, m - h), b, c2);
    multiply<T>(-1, a.block(0, h, h, m - h), false, c2, 1, c1);
    sylvester(a.block(0, 0, h, h), b, c1);
  } else {
    const Int h = middleOf(b);
    const Submatrix<T> c1 = c.block(0, 0, m, h), c2 = c.block(0, h, m, n - h);
    sylvester(a, b.block(0, 0, h, h), c1);
    multiply<T>(-1, c1, false, b.block(0, h, h, n - h), 1, c2);
    sylvester(a, b.block(h, h, n - h, n - h), c2);
  }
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
    for (Int i = 0; i <= std::min(j + 1, n - 1); ++i) flipped(i, j) = conjugate(B(n - 1 - j, n - 1 - i));
  }
  reverseColumns(C);
  sylvester(A, flipped, C);
  reverseColumns(C);
}

template <class T>
void trsqrt(Int n, T* t, Int ldt) {
  squareRoot(Submatrix<T>{t, n, n, ldt});
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "trsylv", &trsylv<T>);
  provide(letter + "trsqrt", &trsqrt<T>);
});

}  // namespace

template <class T>
std::complex<Real<T>> eigenvalueAt(Submatrix<T> t, Int k) {
  if (!joined(t, k) && !joined(t, k + 1)) return t(k, k);
  const Int other = joined(t, k) ? k - 1 : k + 1;
  return {std::real(t(k, k)), (other - k) * std::sqrt(std::abs(t(k, other))) * std::sqrt(std::abs(t(other, k)))};
}

template <class T>
void squareRoot(Submatrix<T> t) {
  const Int n = t.rows, h = middleOf(t);
  if (n == 1) {
    t(0, 0) = std::sqrt(t(0, 0));
  } else if (n == 2 && joined(t, 1)) {
    // The root of a block with the eigenvalues θ ± iμ is α·I + (T − θ·I)/2α, for α = Re √(θ + iμ) (Higham, 1987).
    const Real<T> alpha = std::sqrt(eigenvalueAt(t, 0)).real();
    t(0, 0) = t(1, 1) = alpha, t(0, 1) /= 2 * alpha, t(1, 0) /= 2 * alpha;
  } else if (n > 0) {
    const Submatrix<T> u11 = t.block(0, 0, h, h), u22 = t.block(h, h, n - h, n - h);
    squareRoot(u11);
    squareRoot(u22);
    sylvester(u11, u22, t.block(0, h, h, n - h));
  }
}

#define INSTANTIATE(T)                                            \
  template std::complex<Real<T>> eigenvalueAt(Submatrix<T>, Int); \
  template void squareRoot(Submatrix<T>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::functions
