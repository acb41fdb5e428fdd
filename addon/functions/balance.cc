// Diagonal similarities by powers of two. LAPACK's gebal stops as soon as neighbours are roughly level, which leaves a
// long chain as badly scaled as it was given, so this iteration starts from a fit that no change of units affects.
#include <algorithm>
#include <numeric>

#include "backend/function.h"
#include "functions/log-graph.h"
#include "functions/pattern.h"

namespace lapack_native::functions {
namespace {

/** Rows and columns whose sizes differ by fewer bits keep their order, and with it any Hessenberg form. */
constexpr double kBitsPerGrade = 4;
/** A sweep that moves no potential by this many bits is the last. */
constexpr double kSettled = 1.0 / 32;

double logSquares(const LogGraph& graph, const std::vector<double>& x) {
  LogSum sum;
  for (const Edge& e : graph.edges()) sum.add(2 * (e.size + x[e.col] - x[e.row]));
  return sum.value();
}

/** Osborne's iteration, which minimises the Frobenius norm by giving each row the norm of its column. */
std::vector<double> osborne(const LogGraph& graph, Int n) {
  std::vector<double> x = graph.fit();
  if (const std::vector<double> given(n); !(logSquares(graph, x) < logSquares(graph, given))) x = given;
  double moved = kInfinity;
  for (Index sweep = graph.affordablePasses(); sweep > 0 && moved > kSettled; --sweep) {
    moved = 0;
    for (Int i = 0; i < n; ++i) {
      LogSum row, col;
      graph.forEdgesAt(i, [&](const Edge& e) { (e.row == i ? row : col).add(2 * (e.size + x[e.col] - x[e.row])); });
      const double step = row.empty() || col.empty() ? 0 : (row.value() - col.value()) / 4;
      x[i] += step, moved = std::max(moved, std::abs(step));
    }
  }
  return x;
}

/** ⌊log₂⌋ of the size of entry (i, j) of D⁻¹·A·D. */
template <class T>
double exponentAt(Submatrix<T> a, const Int* d, Int i, Int j) {
  return a(i, j) == T{} ? -kInfinity : exponentOf(largestPart(a(i, j))) + d[j] - d[i];
}

/** Lowers the exponents as little as leaves no entry above `level`: Bellman and Ford's shortest paths. */
template <class T>
void capEntries(Submatrix<T> a, const Int* order, double level, Int* d) {
  const Int n = a.rows;
  for (bool changed = true, forward = true; changed; forward = !forward) {
    changed = false;
    for (Int k = 0; k < n; ++k) {
      const Int j = order[forward ? k : n - 1 - k];
      double excess = 0;
      for (Int i = 0; i < n; ++i) excess = std::max(excess, exponentAt(a, d, i, j) - level);
      if (excess > 0) d[j] -= static_cast<Int>(excess), changed = true;
    }
  }
}

/** Shifts whole blocks, which are contiguous in `order`, so that no entry between two of them is above `level`. */
template <class T>
void capCouplings(Submatrix<T> a, const Int* block, const Int* order, double level, Int* d) {
  for (Int first = 0, end = 0; first < a.rows; first = end) {
    double excess = 0;
    for (; end < a.rows && block[order[end]] == block[order[first]]; ++end) {
      for (Int k = 0; k < first; ++k) excess = std::max(excess, exponentAt(a, d, order[k], order[end]) - level);
    }
    for (Int k = first; k < end; ++k) d[order[k]] -= static_cast<Int>(excess);
  }
}

/** Rounds the potentials of each block about the middle of their range, and returns the widest range. */
double roundByBlocks(Int n, const Int* block, const std::vector<double>& x, Int* d) {
  std::vector<double> low(n, kInfinity), high(n, -kInfinity);
  for (Int i = 0; i < n; ++i)
    low[block[i]] = std::min(low[block[i]], x[i]), high[block[i]] = std::max(high[block[i]], x[i]);
  double range = 0;
  for (Int i = 0; i < n; ++i) {
    const double width = high[block[i]] - low[block[i]];
    d[i] = width <= 1 ? 0 : static_cast<Int>(std::lround(x[i] - low[block[i]] - width / 2));
    range = std::max(range, width);
  }
  return range;
}

}  // namespace

template <class T>
void gebalance(Int n, T* a, Int lda, Int* block, double floor, Int* order, Int* full, Int* least, double* range) {
  const Submatrix<T> A{a, n, n, lda};
  std::vector<Edge> edges;
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < n; ++i) {
      if (i != j && block[i] == block[j] && A(i, j) != T{}) edges.push_back({i, j, logSize(A(i, j)), 0});
    }
  }
  const LogGraph graph(n, std::move(edges));
  *range = roundByBlocks(n, block, osborne(graph, n), full);

  std::vector<double> sizes(n);
  for (Int i = 0; i < n; ++i) {
    sizes[i] = exponentAt(A, full, i, i);
    graph.forEdgesAt(i, [&](const Edge& e) { sizes[i] = std::max(sizes[i], exponentAt(A, full, e.row, e.col)); });
  }
  const double top = n > 0 ? std::ranges::max(sizes) : 0;
  // The QR iteration keeps the small eigenvalues of a graded matrix if the large entries come first.
  const auto place = [&](Int i) {
    return std::pair{block[i], std::isfinite(sizes[i]) ? std::floor((top - sizes[i]) / kBitsPerGrade) : 0};
  };
  std::iota(order, order + n, 0);
  std::stable_sort(order, order + n, [&](Int i, Int j) { return place(i) < place(j); });

  std::fill_n(least, n, 0);
  const double level = std::max(top, std::floor(std::log2(floor)));
  // At the very top of the range even a balanced entry could overflow.
  const bool atTop = level + 2 > std::numeric_limits<Real<T>>::max_exponent;
  if (atTop) std::fill_n(full, n, 0), *range = 0;
  if (atTop || !std::isfinite(level)) return;
  capCouplings(A, block, order, level + 1, full);
  capEntries(A, order, level + 1, least);
}

#define INSTANTIATE(T) template void gebalance(Int, T*, Int, Int*, double, Int*, Int*, Int*, double*);
FOR_EACH_SCALAR(INSTANTIATE)

[[maybe_unused]] static const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "gebalance", &gebalance<T>); });

}  // namespace lapack_native::functions
