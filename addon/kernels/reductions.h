// The kernels of passes.h. Each takes whole vectors of lanes first, and then the rest one by one.

#include "kernels/lane-sizes.h"

template <class T, class V = Vector>
double largestOf(Index n, const T* x) {
  V greatest = V::all(0), sum = V::all(0);
  Index i = 0;
  for (; i + V::kLanes <= n; i += V::kLanes) {
    const V size = sizeAt<V>(x + i);
    greatest = max(greatest, size), sum = sum + size;
  }
  return hasNaN(sum) ? kInfinity : greatestOf(greatest, i < n ? largestOf<T, Lane>(n - i, x + i) : 0);
}

template <class T, class V = Vector>
Sizes measure(Index n, const T* y, const T* dy) {
  V yMin = V::all(kInfinity), yMax = V::all(0), dyMax = yMax, relative = yMax, sum = yMax;
  Index i = 0;
  for (; i + V::kLanes <= n; i += V::kLanes) {
    const V size = sizeAt<V>(y + i), change = sizeAt<V>(dy + i), ratio = change / size;
    yMin = min(yMin, size), yMax = max(yMax, size), dyMax = max(dyMax, change);
    relative = select(greater(ratio, relative), ratio, relative), sum = sum + (size + change);
  }
  Sizes s = i < n ? measure<T, Lane>(n - i, y + i, dy + i) : Sizes{};
  s.yMin = leastOf(yMin, s.yMin), s.yMax = greatestOf(yMax, s.yMax);
  s.dyMax = greatestOf(dyMax, s.dyMax), s.relative = greatestOf(relative, s.relative);
  s.finite = s.finite && !hasNaN(sum) && s.yMax + s.dyMax < kInfinity;
  return s;
}
