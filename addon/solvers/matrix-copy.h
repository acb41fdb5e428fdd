#pragma once

#include "solvers/factorization.h"

namespace lapack_native::solvers {

/** A matrix by columns that can be written, with room for so many diagonals: in a band if that is narrow. */
template <class T>
struct Copy {
  Copy(Buffer<T>& storage, Index rows, Index cols, Index below, Index above) {
    const bool banded = rows == cols && below + above + 1 < rows;
    const Index ld = banded ? below + above + 1 : rows;
    origin = storage.reserve(checkedSize<T>(ld, cols)) + (banded ? above : 0);
    view = {origin, banded ? ld - 1 : ld, rows, cols, below, above};
  }

  template <class Entry>
  void fill(const Entry& entry) {
    constexpr Index kTile = 32;
    for (Index left = 0; left < view.cols; left += kTile) {
      const Index right = std::min(view.cols, left + kTile);
      for (Index top = view.begin(left); top < view.end(right - 1); top += kTile) {
        for (Index j = left; j < right; j++) {
          const Index end = std::min(top + kTile, view.end(j));
          for (Index i = std::max(top, view.begin(j)); i < end; i++) origin[i + j * view.stride] = entry(i, j);
        }
      }
    }
  }

  T* origin;
  View<T> view;
};

}  // namespace lapack_native::solvers
