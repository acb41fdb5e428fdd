#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "backend/abort.h"
#include "kernels/view.h"

namespace lapack_native::solvers {

/** A matching can take n³ scalar steps, so a larger matrix goes without one. */
inline constexpr Index kMostMatched = 2000;

/**
 * Exponents for the columns of a square A after which, with its rows evened out, some entry of each row and each column
 * is about the largest of both (Olschowka and Neumaier). They are the dual solution of the assignment problem with the
 * costs −log₂|aᵢⱼ|, found by shortest augmenting paths. Returns false if the zeros alone make A singular.
 */
template <class T>
bool matchColumns(const View<T>& a, int* cols) {
  constexpr int kFar = std::numeric_limits<int>::max();
  constexpr Index kNone = -1;
  const Index n = a.rows;
  std::fill_n(cols, n, 0);
  std::vector<int> rows(n, 0), distance(n);
  // The column that is matched to each row, and the row before each on its shortest path.
  std::vector<Index> owner(n, kNone), before(n);
  std::vector<char> reached(n);
  for (Index start = 0; start < n; start++) {
    backend::throwIfAborted();
    std::ranges::fill(distance, kFar);
    std::ranges::fill(reached, false);
    Index last = kNone;
    int length = 0;
    for (Index j = start; j != kNone; j = owner[last]) {
      Index nearest = kNone;
      for (Index i = 0; i < n; i++) {
        if (reached[i]) continue;
        const double size = largestPart(a.at(i, j));
        const int through = size == 0 ? kFar : length - exponentOf(size) - rows[i] - cols[j];
        if (through < distance[i]) distance[i] = through, before[i] = last;
        // Among equals, a free row ends the search.
        const int best = nearest == kNone ? kFar : distance[nearest];
        if (distance[i] < best || (distance[i] == best && best < kFar && owner[i] == kNone)) nearest = i;
      }
      if (nearest == kNone) return false;
      last = nearest, length = distance[last], reached[last] = true;
    }
    cols[start] += length;
    for (Index i = 0; i < n; i++) {
      if (reached[i] && i != last) rows[i] -= length - distance[i], cols[owner[i]] += length - distance[i];
    }
    for (; last != kNone; last = before[last]) owner[last] = before[last] == kNone ? start : owner[before[last]];
  }
  return true;
}

}  // namespace lapack_native::solvers
