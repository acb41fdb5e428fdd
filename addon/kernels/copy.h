#pragma once

#include "kernels/parallel.h"
#include "kernels/view.h"

namespace lapack_native::kernels {

/**
 * Writes each stored entry (i, j) of A, scaled and converted, to target[i + j·stride], and touches nothing else.
 * A is not conjugated.
 */
template <class T, class U>
void copy(const View<T>& a, U* target, Index stride) {
  using Wide = WithParts<T, double>;
  const auto copyBlock = [&](Index top, Index bottom, Index left, Index right) {
    const Index step = a.byRows ? a.stride : 1;
    for (Index j = left; j < right; j++) {
      const Index begin = std::max(top, a.begin(j)), end = std::min(bottom, a.end(j));
      const T* from = a.origin + a.offset(0, j);
      U* to = target + j * stride;
      if (a.rowScale || a.colScale) {
        const double c = a.colFactor(j);
        for (Index i = begin; i < end; i++) to[i] = static_cast<U>(Wide(from[i * step]) * (a.rowFactor(i) * c));
      } else if (step == 1) {
        for (Index i = begin; i < end; i++) to[i] = static_cast<U>(from[i]);
      } else {
        for (Index i = begin; i < end; i++) to[i] = static_cast<U>(from[i * step]);
      }
    }
  };
  // A transposition goes by tiles that stay in the cache.
  constexpr Index kTile = 64;
  const int threads = threadsFor(static_cast<double>(a.cols) * static_cast<double>(a.width() * kParts<T>));
  forChunks(threads, a.cols, kTile, [&](Index left, Index right) {
    const Index height = a.byRows ? kTile : a.rows;
    for (Index top = a.begin(left); top < a.end(right - 1); top += height) copyBlock(top, top + height, left, right);
  });
}

}  // namespace lapack_native::kernels
