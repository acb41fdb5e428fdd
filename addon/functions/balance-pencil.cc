// Scales the rows and columns of a pencil by powers of two, so that |A|² + w²·|B|² has equal row and column sums
// (Lemonnier and Van Dooren, 2006). The weight w makes a typical row of B as large as that of A.
#include <algorithm>
#include <array>

#include "backend/function.h"
#include "functions/log-graph.h"
#include "kernels/submatrix.h"

namespace lapack_native::functions {
namespace {

/** Sums of rows and columns within this factor of each other need no scaling. */
constexpr double kLevel = 4;
/** A sweep that moves no potential by this many bits is the last. */
constexpr double kSettled = 1.0 / 8;
/** Where the zeros allow no equal sums the potentials drift for ever. */
constexpr int kMostSweeps = 40;

/** Whether the rows and columns are of one size, with enough entries that no grading can hide along a chain. */
template <class T>
bool isLevel(std::array<Submatrix<T>, 2> pencil) {
  const Int n = pencil[0].rows;
  double nonzeros = 0;
  for (const Submatrix<T>& a : pencil) {
    std::vector<double> sums(2 * static_cast<std::size_t>(n));
    for (Int j = 0; j < n; ++j) {
      double column = 0;
      Int present = 0;
      for (Int i = 0; i < n; ++i) {
        const double size = abs1(a(i, j));
        sums[i] += size, column += size, present += size > 0;
      }
      sums[n + j] = column, nonzeros += present;
    }
    if (!(std::ranges::max(sums) / kLevel < std::ranges::min(sums))) return false;
  }
  return nonzeros > 0.75 * n * n;
}

/** Sinkhorn's iteration. Nodes 0 to n − 1 are the rows, the next n the columns, and x ends with the two levels. */
void sinkhorn(const LogGraph& graph, Int n, std::vector<double>& x) {
  double moved = kInfinity;
  for (int sweep = 0; sweep < kMostSweeps && moved > kSettled; ++sweep) {
    std::vector<double> ratios;
    moved = 0;
    for (Int node = 0; node < 2 * n; ++node) {
      std::array<LogSum, 2> parts;
      graph.forEdgesAt(
          node, [&](const Edge& e) { parts[e.kind].add(2 * (e.size + x[e.col] - x[e.row] - x[2 * n + e.kind])); });
      LogSum sum;
      for (const LogSum& part : parts) {
        if (!part.empty()) sum.add(part.value());
      }
      if (sum.empty()) continue;
      x[node] += (node < n ? 0.5 : -0.5) * sum.value();
      moved = std::max(moved, std::abs(sum.value()) / 2);
      if (!parts[0].empty() && !parts[1].empty()) ratios.push_back((parts[1].value() - parts[0].value()) / 2);
    }
    if (ratios.empty()) continue;
    std::ranges::sort(ratios);
    const double median = (ratios[(ratios.size() - 1) / 2] + ratios[ratios.size() / 2]) / 2;
    if (std::abs(median) > 1) x[2 * n + 1] += median, moved = kInfinity;
  }
}

template <class T>
void ggbalance(Int n, T* a, Int lda, T* b, Int ldb, Int* r, Int* c, double* range, Int* even) {
  const std::array<Submatrix<T>, 2> pencil{{{a, n, n, lda}, {b, n, n, ldb}}};
  std::fill_n(r, n, 0);
  std::fill_n(c, n, 0);
  *range = 0;
  *even = n == 0 || isLevel(pencil);
  if (*even) return;
  std::vector<Edge> edges;
  for (const Int kind : {0, 1}) {
    for (Int j = 0; j < n; ++j) {
      for (Int i = 0; i < n; ++i) {
        if (pencil[kind](i, j) != T{}) edges.push_back({i, n + j, logSize(pencil[kind](i, j)), kind});
      }
    }
  }
  const LogGraph graph(2 * n, std::move(edges));
  std::vector<double> x = graph.fit();
  sinkhorn(graph, n, x);
  // If the eigenvalues are far out of range, no scaling holds both matrices.
  if (std::abs(x[2 * n] - x[2 * n + 1]) / 2 + 8 > std::numeric_limits<Real<T>>::max_exponent) return;
  // The rows take the mean of the two levels, which leaves A and B equally far from the ends of the range.
  const double level = (x[2 * n] + x[2 * n + 1]) / 2;
  for (const auto& [from, out] : {std::pair{x.begin(), r}, std::pair{x.begin() + n, c}}) {
    const auto [low, high] = std::minmax_element(from, from + n);
    const double width = *high - *low;
    for (Int i = 0; i < n; ++i)
      out[i] = static_cast<Int>(std::lround((width <= 1 ? *low : from[i]) + (out == r ? level : 0)));
    *range = std::max(*range, width);
  }
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "ggbalance", &ggbalance<T>); });

}  // namespace
}  // namespace lapack_native::functions
