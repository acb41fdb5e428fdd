#include "kernels/passes.h"

#define KERNELS_FILE "kernels/reductions.h"
#include "kernels/each-target.h"

namespace lapack_native::kernels {
namespace {

/** Below this length, folding the lanes of a vector costs more than they save. */
constexpr Index kLeastInLanes = 16;

}  // namespace

template <class T>
double largest(Index n, const T* x) {
  if (n < kLeastInLanes) return maxAbs(n, x);
  const auto part = [&](Index begin, Index end) { return FOR_THIS_CPU(largestOf(end - begin, x + begin)); };
  return reduce(n, part, [](double p, double q) { return std::max(p, q); }, kParts<T>);
}

template <class T>
Sizes sizesOf(Index n, const T* y, const T* dy) {
  if (n < kLeastInLanes) return scalar::measure(n, y, dy);
  const auto part = [&](Index begin, Index end) { return FOR_THIS_CPU(measure(end - begin, y + begin, dy + begin)); };
  return reduce(n, part, [](const Sizes& p, const Sizes& q) {
    return Sizes{std::min(p.yMin, q.yMin), std::max(p.yMax, q.yMax), std::max(p.dyMax, q.dyMax),
                 std::max(p.relative, q.relative), p.finite && q.finite};
  });
}

template <class T>
void copyShifted(Index n, const T* x, const int* exponents, int exponent, T* target) {
  forPieces(n, [=](Index begin, Index end) {
    if (exponents || std::abs(exponent) > 1022) {
      for (Index i = begin; i < end; i++) target[i] = shifted(x[i], exponent + (exponents ? exponents[i] : 0));
      return;
    }
    const double factor = powerOfTwo(exponent);
    for (Index k = kParts<T> * begin; k < kParts<T> * end; k++) {
      partsOf(target)[k] = static_cast<Real<T>>(partsOf(x)[k] * factor);
    }
  });
}

#define INSTANTIATE(T)                               \
  template double largest(Index, const T*);          \
  template Sizes sizesOf(Index, const T*, const T*); \
  template void copyShifted(Index, const T*, const int*, int, T*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
