// What the sizes and the zeros of a square matrix say before any arithmetic is done on it.
#include <algorithm>
#include <cmath>
#include <vector>

#include "backend/function.h"
#include "kernels/submatrix.h"

namespace lapack_native::functions {
namespace {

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
  std::vector<double> largest, sum;
  explicit Lines(Int n) : largest(n), sum(n) {}
};

/** Takes in the entries for which `counts(i, j)` holds, and returns how many of them are not zero. */
template <class T, class Counts>
double measure(Submatrix<T> a, Lines& rows, Lines& cols, Counts counts) {
  double nonzeros = 0;
  for (Int j = 0; j < a.cols; ++j) {
    double largest = 0, sum = 0;
    Int present = 0;
    for (Int i = 0; i < a.rows; ++i) {
      const double size = counts(i, j) ? largestPart(a(i, j)) : 0;
      rows.largest[i] = std::max(rows.largest[i], size), rows.sum[i] += size;
      largest = std::max(largest, size), sum += size, present += size > 0;
    }
    cols.largest[j] = largest, cols.sum[j] = sum, nonzeros += present;
  }
  return nonzeros;
}

template <class T>
void gepattern(Int n, T* a, Int lda, Int* block, Int* blocks, double* spread, double* grading, double* imbalance,
               double* density) {
  const Submatrix<T> A{a, n, n, lda};
  Lines rows(n), cols(n);
  *density = n < 2 ? 1 : measure(A, rows, cols, [](Int i, Int j) { return i != j; }) / n / (n - 1);
  if (*density == 1) std::fill_n(block, n, 0);
  *blocks = *density == 1 ? std::min(n, 1) : findBlocks(A, block);
  double most = 0, least = kInfinity, leastWhole = kInfinity;
  for (Int i = 0; i < n; ++i) {
    const double diagonal = largestPart(A(i, i));
    for (const double line : {rows.largest[i], cols.largest[i]}) {
      most = std::max({most, line, diagonal});
      if (line == 0 && diagonal == 0) continue;
      least = std::min(least, line > 0 ? line : diagonal), leastWhole = std::min(leastWhole, std::max(line, diagonal));
    }
  }
  *spread = most / least, *grading = most / leastWhole;
  if (*blocks > 1) measure(A, rows = Lines(n), cols, [block](Int i, Int j) { return i != j && block[i] == block[j]; });
  *imbalance = 1;
  for (Int i = 0; i < n; ++i) {
    if (rows.sum[i] > 0) *imbalance = std::max({*imbalance, rows.sum[i] / cols.sum[i], cols.sum[i] / rows.sum[i]});
  }
}

template <class T>
void gereframe(char way, Int m, Int n, T* a, Int lda, Int* rows, Int* r, Int* cols, Int* c, T* b, Int ldb) {
  const Submatrix<T> A{a, m, n, lda}, B{b, m, n, ldb};
  for (Int l = 0; l < n; ++l) {
    const Int j = cols[l];
    for (Int k = 0; k < m; ++k) {
      const Int i = rows[k];
      if (way == 'I') {
        B(k, l) = shifted(A(i, j), c[j] - r[i]);
      } else {
        B(i, j) = shifted(A(k, l), r[i] - c[j]);
      }
    }
  }
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "gepattern", &gepattern<T>);
  provide(letter + "gereframe", &gereframe<T>);
});

}  // namespace
}  // namespace lapack_native::functions
