#include "functions/pattern.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "backend/function.h"

namespace lapack_native::functions {
namespace {

/** Up to this order the careful ways cost little, so they are taken on slighter evidence. */
constexpr Int kSmallOrder = 64;
/** With a larger fraction of entries that are not zero, no grading hides along a chain. */
constexpr double kDense = 0.75;

/**
 * Numbers the diagonal blocks of the block upper triangular form, and returns their count. They are the strongly
 * connected components of the graph with an edge j → i for each aᵢⱼ ≠ 0, in the order that Tarjan's search closes them.
 */
template <class T>
Int findBlocks(Submatrix<T> a, Int* block) {
  constexpr Int kNone = -1;
  const Int n = a.rows;
  std::vector<Int> found(n, kNone), low(n), next(n, 0), path, open;
  std::fill_n(block, n, kNone);
  Int time = 0, count = 0;
  const auto enter = [&](Int j) { found[j] = low[j] = time++, path.push_back(j), open.push_back(j); };
  for (Int root = 0; root < n; ++root) {
    if (found[root] == kNone) enter(root);
    while (!path.empty()) {
      const Int j = path.back();
      Int i = next[j];
      for (; i < n; ++i) {
        if (a(i, j) == T{} || block[i] != kNone) continue;
        if (found[i] == kNone) break;
        low[j] = std::min(low[j], low[i]);
      }
      next[j] = i;
      if (i < n) {
        enter(i);
        continue;
      }
      path.pop_back();
      if (low[j] < found[j]) continue;
      for (; block[j] == kNone; open.pop_back()) block[open.back()] = count;
      ++count;
    }
  }
  return count;
}

/** The largest and the sum of the entries of each row or column, off the diagonal. */
struct Lines {
  Buffer<double> largest, sum;
  explicit Lines(Int n) : largest(n), sum(n) {}
};

/** Takes in those for which `counts(i, j)` holds, and returns how many of them are not zero. */
template <class T, class Counts>
double measure(Submatrix<T> a, Lines& rows, Lines& cols, Counts counts) {
  // The reductions down a column go by lanes, which a compiler can keep in vectors.
  constexpr Int kLanes = 4;
  const Int n = a.rows, padded = (n + kLanes - 1) / kLanes * kLanes;
  const Buffer<double> column(padded, 0);
  double *const sizes = column.data(), *const rowLargest = rows.largest.data(), *const rowSum = rows.sum.data();
  std::fill_n(rowLargest, n, 0), std::fill_n(rowSum, n, 0);
  double nonzeros = 0;
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < n; ++i) sizes[i] = counts(i, j) ? (kComplex<T> ? largestPart(a(i, j)) : abs1(a(i, j))) : 0;
    sizes[j] = 0;
    for (Int i = 0; i < n; ++i) {
      rowLargest[i] = sizes[i] > rowLargest[i] ? sizes[i] : rowLargest[i], rowSum[i] += sizes[i];
    }
    double largest[kLanes] = {}, sum[kLanes] = {};
    Int present = 0;
    for (Int i = 0; i < padded; i += kLanes) {
      for (Int k = 0; k < kLanes; ++k) {
        largest[k] = std::max(largest[k], sizes[i + k]), sum[k] += sizes[i + k], present += sizes[i + k] > 0;
      }
    }
    cols.largest[j] = std::ranges::max(largest), cols.sum[j] = std::accumulate(sum, sum + kLanes, 0.0);
    nonzeros += present;
  }
  return nonzeros;
}

/**
 * The bits by which Osborne's iteration scales, or infinity unless it soon settles. For a dense matrix that is not
 * graded it needs neither the logarithms nor the first fit of `gebalance`.
 */
template <class T>
double settledRange(Submatrix<T> a, double largest) {
  constexpr int kMostSweeps = 8;
  /** A step of 1/32 of a bit in a unit, as a ratio of squares. */
  constexpr double kSettled = 1.044;
  const Int n = a.rows;
  const Buffer<double> entries(n * n), units(n, 1), inverses(n, 1);
  const Submatrix<double> squares{entries.data(), n, n, n};
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < n; ++i) {
      const double size = i == j ? 0 : largestPart(a(i, j)) / largest;
      squares(i, j) = size * size;
    }
  }
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    bool settled = true;
    for (Int i = 0; i < n; ++i) {
      double row = 0, col = 0;
      for (Int k = 0; k < n; ++k) row += squares(i, k) * units[k], col += squares(k, i) * inverses[k];
      const double unit = std::sqrt(row / col);
      settled &= unit < kSettled * units[i] && units[i] < kSettled * unit;
      units[i] = unit, inverses[i] = 1 / unit;
    }
    const auto [least, most] = std::minmax_element(units.data(), units.data() + n);
    if (settled) return std::log2(*most / *least) / 2;
  }
  return kInfinity;
}

template <class T>
bool balancesWidely(Submatrix<T> a, Int* block) {
  const Int n = a.rows;
  const Buffer<Int> order(n), full(n), least(n);
  double range;
  gebalance(n, a.data, a.ld, block, 0, order.data(), full.data(), least.data(), &range);
  // A large matrix is taken in its own units unless balancing would shrink it.
  return range > kMildRange && (n <= kSmallOrder || std::count(least.data(), least.data() + n, 0) < n);
}

}  // namespace

template <class T>
Pattern::Pattern(Submatrix<T> a) : block(a.rows, 0) {
  const Int n = a.rows;
  Lines rows(n), cols(n);
  const double nonzeros = measure(a, rows, cols, [](Int, Int) { return true; });
  const double density = n < 2 ? 1 : nonzeros / n / (n - 1);
  blocks = density == 1 ? std::min(n, 1) : findBlocks(a, block.data());
  double most = 0, least = kInfinity, leastWhole = kInfinity, imbalance = 1;
  for (Int i = 0; i < n; ++i) {
    const double diagonal = largestPart(a(i, i));
    for (const double line : {rows.largest[i], cols.largest[i]}) {
      most = std::max({most, line, diagonal});
      if (line == 0 && diagonal == 0) continue;
      least = std::min(least, line > 0 ? line : diagonal), leastWhole = std::min(leastWhole, std::max(line, diagonal));
    }
  }
  if (blocks > 1) measure(a, rows, cols, [this](Int i, Int j) { return block[i] == block[j]; });
  for (Int i = 0; i < n; ++i) {
    if (rows.sum[i] > 0) imbalance = std::max({imbalance, rows.sum[i] / cols.sum[i], cols.sum[i] / rows.sum[i]});
  }
  const bool small = n <= kSmallOrder;
  triangular = blocks == n;
  grading = most / leastWhole;
  // The limits are what matrices of random entries rarely reach, even if their diagonal dominates.
  uneven = graded = (small ? most / least : grading) > 16.0 * (n + 2);
  balanced = imbalance <= 2 && density > kDense;
  if (graded || triangular || (small ? balanced : imbalance <= std::exp2(2 * kMildRange))) return;
  if (small && blocks == 1 && density > kDense) range = settledRange(a, most);
  uneven = !(range <= kMildRange) && balancesWidely(a, block.data());
}

#define INSTANTIATE(T) template Pattern::Pattern(Submatrix<T>);
FOR_EACH_SCALAR(INSTANTIATE)

namespace {

template <class T>
void gepattern(Int n, T* a, Int lda, Int* block, Int* blocks, double* grading, double* range, Int* graded, Int* uneven,
               Int* balanced) {
  const Pattern pattern(Submatrix<T>{a, n, n, lda});
  std::copy_n(pattern.block.data(), n, block);
  *blocks = pattern.blocks, *grading = pattern.grading, *range = pattern.range;
  *graded = pattern.graded, *uneven = pattern.uneven, *balanced = pattern.balanced;
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "gepattern", &gepattern<T>); });

}  // namespace
}  // namespace lapack_native::functions
