// Finds the structure of a square matrix. Each search ends early on a matrix that has none.
#pragma once

#include <optional>

#include "kernels/view.h"

namespace lapack_native::solvers {

/** A band matrix beyond this order is never expanded to a full one. */
inline constexpr Index kMostExpanded = 4096;

struct Position {
  Index row, col;
};

/** A without its outer diagonals of zeros. */
template <class T>
View<T> trimmed(const View<T>& a);

/** An entry that is not the mirror image of its opposite: exactly, or but for rounding errors if `roughly`. */
template <class T>
std::optional<Position> findAsymmetry(const View<T>& a, Mirror mirror, bool roughly);

/** The first stored entry, by columns, for which `test` holds. */
template <class T, class Test>
std::optional<Position> findEntry(const View<T>& a, const Test& test) {
  for (Index j = 0; j < a.cols; j++) {
    for (Index i = a.begin(j); i < a.end(j); i++) {
      if (test(a(i, j))) return Position{i, j};
    }
  }
  return std::nullopt;
}

}  // namespace lapack_native::solvers
