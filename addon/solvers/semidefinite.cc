// Cholesky's factorization with complete pivoting, of a semidefinite matrix. LAPACK's pstrf stops alike at the end of
// the rank and at a negative pivot, and never looks at what is left.
#include <numeric>

#include "backend/abort.h"
#include "kernels/copy.h"
#include "kernels/passes.h"
#include "kernels/small-product.h"
#include "solvers/least-squares/vectors.h"
#include "solvers/source.h"

namespace lapack_native::solvers {
namespace {

/** A pivot below this fraction of the first is rounding error. It is the tolerance of `rank`, with room at a small n.
 */
template <class T>
double toleranceFor(Int n) {
  constexpr double kMost = 0x1p-13;
  return std::min((2.0 * n + 16) * kEps<T>, kMost);
}

/** Exchanges rows and columns j < k of the lower triangle, from column `left` on. */
template <class T>
void exchange(Submatrix<T> a, Int left, Int j, Int k) {
  for (Int c = left; c < j; c++) std::swap(a(j, c), a(k, c));
  std::swap(a(j, j), a(k, k));
  for (Int i = j + 1; i < k; i++) a(i, j) = conjugate(std::exchange(a(k, i), conjugate(a(i, j))));
  a(k, j) = conjugate(a(k, j));
  std::swap_ranges(&a(k, j) + 1, &a(0, j) + a.rows, &a(k, k) + 1);
}

/** The largest in size is quicker to find, and is nearly always positive. */
template <class R>
Int placeOfGreatest(Int n, const R* x) {
  const R* place = std::find(x, x + n, static_cast<R>(kernels::largest(n, x)));
  return static_cast<Int>((place < x + n ? place : std::max_element(x, x + n)) - x);
}

/** C −= A·Aᴴ in the lower triangle. It goes by strips of columns, and so changes some of the upper one too. */
template <class T>
void subtractGram(Submatrix<T> a, Submatrix<T> c) {
  const Int n = a.rows, depth = a.cols, strip = std::max(24, n / 8);
  const Buffer<T> storage(Index{depth} * n);
  const Submatrix<T> adjoint{storage.data(), depth, n, depth};
  for (Int i = 0; i < n; i++) {
    for (Int k = 0; k < depth; k++) adjoint(k, i) = conjugate(a(i, k));
  }
  for (Int j = 0; j < n; j += strip) {
    const Int width = std::min(strip, n - j);
    kernels::product<T>(-1, a.block(j, 0, n - j, depth), adjoint.block(0, j, depth, width), 1,
                        c.block(j, j, n - j, width));
  }
}

/** Factors the lower triangle until no pivot is above `least`, and returns the rank. The Schur complement follows L. */
template <class T>
Int eliminate(Submatrix<T> a, Real<T> least, Int* order) {
  // So many columns are found before the rest of the matrix is brought up to date.
  const Int n = a.rows, panel = n < 512 ? 16 : 64;
  const Buffer<Real<T>> pivots(n);
  const Buffer<Int> partners(n);
  const Buffer<T> row(panel + 1);
  Int j = 0;
  for (Int left = 0; j == left && left < n; left += panel) {
    backend::throwIfAborted();
    for (Int i = left; i < n; i++) pivots[i] = std::real(a(i, i));
    for (; j < std::min(n, left + panel); j++) {
      const Int k = j + placeOfGreatest(n - j, &pivots[j]);
      const Real<T> pivot = pivots[k];
      if (!(pivot > least)) break;
      if ((partners[j] = k) > j) exchange(a, left, j, k), std::swap(order[j], order[k]), pivots[k] = pivots[j];
      for (Int c = left; c < j; c++) row[c - left] = conjugate(a(j, c));
      if (j > left)
        multiply<T>(-1, a.block(j, left, n - j, j - left), false, {row.data(), j - left, 1, panel}, 1,
                    a.block(j, j, n - j, 1));
      const Real<T> root = std::sqrt(pivot), reciprocal = 1 / root;
      T* column = &a(0, j);
      column[j] = root;
      for (Int i = j + 1; i < n; i++) pivots[i] -= std::norm(column[i] *= reciprocal);
    }
    if (j > left && j < n) subtractGram(a.block(j, left, n - j, j - left), a.block(j, j, n - j, n - j));
  }
  // The exchanges that came after a column's panel.
  for (Int c = 0; c < j; c++) {
    for (Int i = (c / panel + 1) * panel; i < j; i++) std::swap(a(i, c), a(partners[i], c));
    std::fill(&a(0, c), &a(c, c), T(0));
  }
  return j;
}

/**
 * Whether the Schur complement is only rounding errors. Those of A reach it through the rows of [W I] with
 * W = L₂₁·L₁₁⁻¹ (Higham), but more than half of the digits are never excused.
 */
template <class T>
bool isNegligible(Submatrix<T> a, Int rank, double largest) {
  using namespace cblas;
  constexpr Int kRight = kLeft + 1;
  constexpr double kSlack = 4;
  const Int n = a.rows, rest = n - rank;
  std::vector<double> weights(rest, 1);
  const auto passes = [&] {
    for (Int j = 0; j < rest; j++) {
      for (Int i = j; i < rest; i++) {
        const double allowed = kSlack * toleranceFor<T>(n) * weights[i] * weights[j];
        if (!(largestPart(a(rank + i, rank + j)) <= std::min<double>(allowed, std::sqrt(kEps<T>)) * largest))
          return false;
      }
    }
    return true;
  };
  if (passes()) return true;
  if (rank == 0) return false;
  const Buffer<T> w(Index{rest} * rank);
  kernels::copy(View<T>::full(&a(rank, 0), rest, rank, n), w.data(), rest);
  blas<T, "trsm">(kRight, uplo('L'), trans('N'), diag('N'), rest, rank, scalar(T(1)), a.data, n, w.data(), rest);
  for (Index k = 0; k < Index{rest} * rank; k++) weights[k % rest] += std::norm(w[k]);
  for (double& weight : weights) weight = std::sqrt(weight);
  return passes();
}

/** Writes the lower triangle of the Hermitian matrix that A stands for, and zeros above it. */
template <class T>
void readHermitian(const View<T>& given, char triangle, Submatrix<T> out) {
  const View<T> a = triangle == 'B' ? given : given.triangle(triangle);
  if (kernels::survey(a).cols.norm == kInfinity) refuseNonFinite(a, Status::nonFiniteA);
  const bool uneven = triangle == 'B' && findAsymmetry(a, Mirror::hermitian);
  if (uneven) symmetryFor(Method::cholesky, a, std::sqrt(kEps<T>));
  // Of two equal triangles, the one that is stored by columns is the quicker to copy.
  const View<T> lower = (triangle == 'U' || (triangle == 'B' && a.byRows) ? a.adjoint() : a).triangle('L');
  std::fill_n(out.data, Index{out.rows} * out.cols, T(0));
  kernels::copy(lower, out.data, out.ld);
  for (Int j = 0; j < out.cols; j++) {
    for (Int i = j; i < out.rows && (uneven || lower.conjugated); i++)
      out(i, j) = uneven ? a.at(i, j) + (conjugate(a.at(j, i)) - a.at(i, j)) / Real<T>(2) : conjugate(out(i, j));
    out(j, j) = std::real(out(j, j));
  }
}

template <class T>
Int semidefinite(char uplo, char alayout, Int n, Int kl, Int ku, const T* a, T* l, Int* p, Int* rank,
                 REPORT_PARAMETERS) {
  const Report report = reportOf([&] {
    const Submatrix<T> f{l, n, n, n};
    std::iota(p, p + n, *rank = 0);
    if (n == 0) return Report{};
    readHermitian(viewOf(a, alayout, n, n, kl, ku), uplo, f);
    double largest = 0;
    for (Int j = 0; j < n; j++) largest = std::max<double>(largest, std::real(f(j, j)));
    const int half =
        largest > 0 && (largest < 1 / kSafeRange<T> || largest > kSafeRange<T>) ? exponentOf(largest) / 2 : 0;
    if (half != 0) shift(Index{n} * n, l, -2 * half, l), largest = shifted(largest, -2 * half);
    *rank = eliminate(f, static_cast<Real<T>>(toleranceFor<T>(n) * largest), p);
    if (!isNegligible(f, *rank, largest)) return Report{.status = Status::notPositiveDefinite};
    std::fill(l + Index{*rank} * n, l + Index{n} * n, T(0));
    if (half != 0) shift(Index{n} * n, l, half, l);
    return Report{};
  });
  return tell(report, REPORT_ARGUMENTS);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "semidefinite", &semidefinite<T>); });

}  // namespace
}  // namespace lapack_native::solvers
