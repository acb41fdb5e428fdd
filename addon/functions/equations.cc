// Lyapunov equations of a triangular pencil, by the recursive blocking of Jonsson and Kågström, and the products in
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

/** The upper triangular factors of a term A·X·B. */
template <class T>
struct Term {
  Submatrix<T> a, b;
};

template <class T>
using Terms = std::array<Term<T>, 2>;

/** Substitution, which builds each term's A·X as it goes. */
template <class T>
void substitute(const Terms<T>& terms, Submatrix<T> c) {
  const auto& [p, q] = terms;
  T px[kLeaf][kLeaf]{}, qx[kLeaf][kLeaf]{};
  for (Int j = 0; j < c.cols; ++j) {
    for (Int k = 0; k < j; ++k) {
      const T u = p.b(k, j), v = q.b(k, j);
      for (Int i = 0; i < c.rows; ++i) c(i, j) -= px[k][i] * u + qx[k][i] * v;
    }
    const T u = p.b(j, j), v = q.b(j, j);
    for (Int k = c.rows - 1; k >= 0; --k) {
      const T rest = c(k, j) - px[j][k] * u - qx[j][k] * v;
      const T x = c(k, j) = rest / (p.a(k, k) * u + q.a(k, k) * v);
      for (Int i = 0; i <= k; ++i) px[j][i] += p.a(i, k) * x, qx[j][i] += q.a(i, k) * x;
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
    const Int h = m / 2;
    solveBlock(h, 0, m - h, n);
    const Submatrix<T> xb{work, m - h, n, m - h};
    for (const auto& [a, b] : terms) {
      multiply<T>(1, c.block(h, 0, m - h, n), false, b, 0, xb);
      multiply<T>(-1, a.block(0, h, h, m - h), false, xb, 1, c.block(0, 0, h, n));
    }
    solveBlock(0, 0, h, n);
  } else {
    const Int h = n / 2;
    solveBlock(0, 0, m, h);
    const Submatrix<T> ax{work, m, h, m};
    for (const auto& [a, b] : terms) {
      multiply<T>(1, a, false, c.block(0, 0, m, h), 0, ax);
      multiply<T>(-1, ax, false, b.block(0, h, h, n - h), 1, c.block(0, h, m, n - h));
    }
    solveBlock(0, h, m, n - h);
  }
}

/** With J the reversal, J·Sᴴ·J is upper triangular, and the equation is one in X·J. */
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
