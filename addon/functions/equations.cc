// Lyapunov equations of a pencil in Schur form, by the recursive blocking of Jonsson and Kågström, and the products in
// doubled precision that judge their solutions.
#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "backend/function.h"
#include "kernels/products.h"
#include "kernels/submatrix.h"
#include "memory/scratch.h"

namespace lapack_native::functions {
namespace {

constexpr Int kLeaf = 12;

/** The factors of a term A·X·B. They are upper triangular, but for the 2×2 blocks of a real Schur form. */
template <class T>
struct Term {
  Submatrix<T> a, b;
};

template <class T>
using Terms = std::array<Term<T>, 2>;

/** Whether rows k − 1 and k are one diagonal block, in the factors on that `side`. */
template <class T>
bool joined(const Terms<T>& terms, Submatrix<T> Term<T>::* side, Int k) {
  const Submatrix<T> p = terms[0].*side, q = terms[1].*side;
  return !kComplex<T> && k > 0 && k < p.rows && (p(k, k - 1) != T{} || q(k, k - 1) != T{});
}

/** Solves a system of up to four equations by elimination. The solution takes the place of the right side, column 4. */
template <class T>
void eliminate(T (&system)[4][5], Int size) {
  for (Int k = 0; k + 1 < size; ++k) {
    Int pivot = k;
    for (Int i = k + 1; i < size; ++i) pivot = abs1(system[i][k]) > abs1(system[pivot][k]) ? i : pivot;
    std::swap(system[k], system[pivot]);
    for (Int i = k + 1; i < size; ++i) {
      const T factor = system[i][k] / system[k][k];
      for (Int j = k + 1; j < 5; ++j) system[i][j] -= factor * system[k][j];
    }
  }
  for (Int k = size - 1; k >= 0; --k) {
    const T x = system[k][4] /= system[k][k];
    for (Int i = 0; i < k; ++i) system[i][4] -= system[i][k] * x;
  }
}

/** Substitution by diagonal blocks, which builds the columns of each term's A·X as it goes. */
template <class T>
void substitute(const Terms<T>& terms, Submatrix<T> c) {
  const Term<T>&p = terms[0], &q = terms[1];
  T px[kLeaf][kLeaf]{}, qx[kLeaf][kLeaf]{};
  for (Int left = 0, right; left < c.cols; left = right) {
    right = left + 1 + joined(terms, &Term<T>::b, left + 1);
    for (Int j = left; j < right; ++j) {
      for (Int l = 0; l < left; ++l) {
        const T u = p.b(l, j), v = q.b(l, j);
        for (Int i = 0; i < c.rows; ++i) c(i, j) -= px[l][i] * u + qx[l][i] * v;
      }
    }
    for (Int end = c.rows, top; end > 0; end = top) {
      top = end - 1 - joined(terms, &Term<T>::a, end - 1);
      const auto forEachEntry = [&](auto visit) {
        for (Int j = left, index = 0; j < right; ++j) {
          for (Int i = top; i < end; ++i) visit(index++, i, j);
        }
      };
      T system[4][5]{};
      forEachEntry([&](Int row, Int i, Int j) {
        system[row][4] = c(i, j);
        for (Int l = left; l < right; ++l) system[row][4] -= px[l][i] * p.b(l, j) + qx[l][i] * q.b(l, j);
        forEachEntry([&](Int col, Int k, Int l) { system[row][col] = p.a(i, k) * p.b(l, j) + q.a(i, k) * q.b(l, j); });
      });
      eliminate(system, (end - top) * (right - left));
      forEachEntry([&](Int row, Int k, Int j) {
        const T x = c(k, j) = system[row][4];
        for (Int i = 0; i < end; ++i) px[j][i] += p.a(i, k) * x, qx[j][i] += q.a(i, k) * x;
      });
    }
  }
}

/** Replaces C by the X for which the two terms sum to C. `work` has room for a matrix like C. */
template <class T>
void twoSided(const Terms<T>& terms, Submatrix<T> c, T* work) {
  const Int m = c.rows, n = c.cols;
  if (m <= kLeaf && n <= kLeaf) return substitute(terms, c);
  const auto solveBlock = [&](Int top, Int left, Int rows, Int cols) {
    Terms<T> parts = terms;
    for (auto& [a, b] : parts) a = a.block(top, top, rows, rows), b = b.block(left, left, cols, cols);
    twoSided(parts, c.block(top, left, rows, cols), work);
  };
  if (m >= n) {
    const Int h = m / 2 + joined(terms, &Term<T>::a, m / 2);
    solveBlock(h, 0, m - h, n);
    const Submatrix<T> xb{work, m - h, n, m - h};
    for (const auto& [a, b] : terms) {
      multiply<T>(1, c.block(h, 0, m - h, n), false, b, 0, xb);
      multiply<T>(-1, a.block(0, h, h, m - h), false, xb, 1, c.block(0, 0, h, n));
    }
    solveBlock(0, 0, h, n);
  } else {
    const Int h = n / 2 + joined(terms, &Term<T>::b, n / 2);
    solveBlock(0, 0, m, h);
    const Submatrix<T> ax{work, m, h, m};
    for (const auto& [a, b] : terms) {
      multiply<T>(1, a, false, c.block(0, 0, m, h), 0, ax);
      multiply<T>(-1, ax, false, b.block(0, h, h, n - h), 1, c.block(0, h, m, n - h));
    }
    solveBlock(0, h, m, n - h);
  }
}

/** With J the reversal, J·Sᴴ·J has the shape of S, and the equation is one in X·J. */
template <class T>
void tglyap(char time, Int n, T* s, T* t, T* c) {
  const auto size = static_cast<std::size_t>(n) * n;
  Scratch<T> scratch(3 * size);
  const auto square = [n](T* data) { return Submatrix<T>{data, n, n, n}; };
  const Submatrix<T> S = square(s), U = square(t), C = square(c);
  const Submatrix<T> first = square(scratch.data()), second = square(scratch.data() + size);
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < n; ++i) {
      const T fromS = conjugate(S(n - 1 - j, n - 1 - i)), fromT = conjugate(U(n - 1 - j, n - 1 - i));
      first(i, j) = time == 'C' ? fromT : fromS;
      second(i, j) = time == 'C' ? fromS : -fromT;
    }
  }
  const auto reverseColumns = [&] {
    for (Int j = 0; j < n / 2; ++j) std::swap_ranges(&C(0, j), &C(0, j) + n, &C(0, n - 1 - j));
  };
  reverseColumns();
  twoSided<T>({Term<T>{S, first}, Term<T>{U, second}}, C, scratch.data() + 2 * size);
  reverseColumns();
}

template <class T>
void gemmtail(Int m, Int n, Int k, T* a, T* b, T* c, T* tail) {
  std::vector<kernels::Trial<T>> trials(n);
  for (Index j = 0; j < n; ++j) trials[j] = {c + j * m, b + j * k};
  kernels::residuals<T>(View<T>::full(a, m, k, m), kernels::Precision::doubled, trials, tail);
  std::transform(tail, tail + Index{m} * n, tail, std::negate{});
}

template <class T>
void provideFor(const std::string& letter) {
  provide(letter + "tglyap", &tglyap<T>);
  provide(letter + "gemmtail", &gemmtail<T>);
}

// These equations are always solved in double precision.
[[maybe_unused]] const bool provided = (provideFor<double>("d"), provideFor<std::complex<double>>("z"), true);

}  // namespace
}  // namespace lapack_native::functions
