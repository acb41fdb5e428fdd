#include "solvers/least-squares/minimum-norm.h"

#include "solvers/least-squares/least-squares.h"

namespace lapack_native::solvers::least_squares {
namespace {

/** W^½·B, with column k times 2^`common[k]`, which brings it near 1. */
template <class T>
Dense<T> weighted(const Weights& weights, const View<T>& b, std::vector<int>& common) {
  Dense<T> right(b.rows, b.cols);
  for (Index k = 0; k < b.cols; k++)
    common.push_back(normalize(b.rows, b.origin + k * b.stride, weights.exponents, 0, right.column(k)));
  weights.applyRoots(right);
  return right;
}

template <class T>
Dense<T> columnsAt(const Dense<T>& a, std::span<const Int> indices) {
  Dense<T> chosen(a.rows, std::ssize(indices));
  for (Index k = 0; k < chosen.cols; k++) std::copy_n(a.column(indices[k]), a.rows, chosen.column(k));
  return chosen;
}

}  // namespace

template <class T>
void solveByTruncation(const Equilibrated<T>& a, Int rank, const View<T>& b, T* x) {
  const Int m = a.s.rows, n = a.s.cols, count = static_cast<Int>(b.cols);
  std::fill_n(x, Index{n} * count, T(0));
  if (rank == 0 || count == 0) return;
  const auto [sigma, u, vt] = svdOf(unscaled(a.s, a.cols), true);
  std::vector<int> common;
  const Dense<T> right = weighted(a.weights, b, common), g(rank, count);
  multiply<T>(1, {u.data(), m, rank, m}, true, right, 0, g);
  for (Index k = 0; k < g.size(); k++) g.data()[k] = sigma[k % rank] > 0 ? g.data()[k] / sigma[k % rank] : 0;
  const Dense<T> y(n, count);
  multiply<T>(1, {vt.data(), rank, n, vt.rows}, true, g, 0, y);
  for (Index k = 0; k < count; k++) shift(n, y.column(k), std::ranges::min(a.cols) - common[k], x + k * n);
}

/** Gram–Schmidt with pivoting on the right singular vectors (Golub, Klema and Stewart). */
template <class T>
std::vector<Int> chooseBasis(const Equilibrated<T>& a, Int rank, double tolerance, double eps) {
  const Int n = a.s.cols;
  const Svd<T> svd = svdOf(a.s, true);
  // A column is passed over if it adds less than this fraction of what another would: well above the errors in V.
  const double threshold =
      std::min(0.5, std::max(std::cbrt(eps), std::sqrt(tolerance * svd.values[0] / svd.values[rank - 1])));
  const Submatrix<T> v{svd.vt.data(), rank, n, svd.vt.rows};
  const Dense<T> direction(rank, 1), shares(n, 1);
  std::vector<double> lengths(n);
  std::vector<Int> basis;
  while (std::ssize(basis) < rank) {
    for (Int j = 0; j < n; j++) lengths[j] = norm2(rank, &v(0, j));
    Int best = static_cast<Int>(std::ranges::max_element(lengths) - lengths.begin());
    const double least = threshold * lengths[best];
    for (Int j = 0; j < n; j++) {
      if (lengths[j] >= least && shifted(lengths[j], a.cols[best] - a.cols[j]) > lengths[best]) best = j;
    }
    basis.push_back(best);
    for (Int i = 0; i < rank; i++) direction(i, 0) = v(i, best) / lengths[best];
    multiply<T>(1, v, true, direction, 0, shares);
    std::transform(shares.data(), shares.data() + n, shares.data(), conjugate<T>);
    multiply<T>(-1, direction, false, {shares.data(), 1, n, 1}, 1, v);
    std::fill_n(&v(0, best), rank, T(0));
  }
  return basis;
}

template <class T>
void solveByBasis(const Equilibrated<T>& a, const std::vector<Int>& basis, double tolerance, const View<T>& b, T* x) {
  const Index n = a.s.cols, rank = std::ssize(basis);
  std::vector<Int> order = basis;
  for (Int j = 0; j < n; j++) {
    if (std::ranges::find(basis, j) == basis.end()) order.push_back(j);
  }
  // In this order of the columns, K = [I shares].
  std::vector<int> common, rows(rank);
  const Dense<T> independent = columnsAt(a.s, basis), y(rank, b.cols), shares(rank, n, 0), z(n, b.cols, 0);
  const LeastSquares<T> range(independent.view(), {}, kEps<T>);
  range.solve(false, weighted(a.weights, b, common).view(), y.data());
  range.solve(false, columnsAt(a.s, std::span(order).subspan(rank)).view(), shares.column(rank));
  for (Index i = 0; i < rank; i++) shares(i, i) = 1, rows[i] = a.cols[basis[i]];
  for (Index k = kParts<T> * rank * rank; k < kParts<T> * shares.size(); k++) {
    double& share = partsOf(shares.data())[k];
    const Index i = k / kParts<T> % rank, j = k / kParts<T> / rank;
    // Unscaling would magnify a share that is only a rounding error into a dependence.
    if (!(std::fabs(share) > tolerance && std::isfinite(share))) share = 0;
    if (share != 0) rows[i] = std::min(rows[i], a.cols[order[j]] - exponentOfEntry(share));
  }
  for (Index j = 0; j < n; j++) shiftEach(rank, shares.column(j), rows, -a.cols[order[j]], shares.column(j));
  const LeastSquares<T> constraints(shares.view(), {}, kEps<T>);
  // If rounding errors decide which solution is the shortest, the one on the basis alone is as good a fit.
  const bool shortens = constraints.wellConditioned();
  for (Index k = 0; k < b.cols && shortens; k++)
    common[k] += normalize(rank, y.column(k), rows, Preconditioner<T>::kTop, y.column(k));
  if (shortens) constraints.solve(false, y.view(), z.data());
  for (Index k = 0; k < b.cols; k++) {
    for (Index j = 0; j < n; j++) {
      x[order[j] + k * n] =
          shortens || j >= rank ? shifted(z(j, k), -common[k]) : shifted(y(j, k), a.cols[basis[j]] - common[k]);
    }
  }
}

#define INSTANTIATE(T)                                                                \
  template void solveByTruncation(const Equilibrated<T>&, Int, const View<T>&, T*);   \
  template std::vector<Int> chooseBasis(const Equilibrated<T>&, Int, double, double); \
  template void solveByBasis(const Equilibrated<T>&, const std::vector<Int>&, double, const View<T>&, T*);
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
