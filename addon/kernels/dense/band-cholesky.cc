#include "kernels/dense/band-cholesky.h"

#include "kernels/dense/dense.h"
#include "kernels/parallel.h"

namespace lapack_native::kernels {
namespace {

Index roundedUp(Index count, Index unit) { return (count + unit - 1) / unit * unit; }

/** Writes rows `top` to `bottom` − 1 of column j of the lower triangle. Beyond the order of A they are zeros. */
template <class T>
void copyColumn(const View<T>& a, Index j, Index top, Index bottom, T* column) {
  const Index end = j < a.cols ? a.end(j) : j;
  std::fill(column + top, column + j, T(0));
  if (a.rowScale || a.colScale || a.byRows) {
    for (Index i = j; i < end; i++) {
      column[i] = static_cast<T>(WithParts<T, double>(a(i, j)) * (a.rowFactor(i) * a.colFactor(j)));
    }
  } else if (j < end) {
    std::copy(a.origin + a.offset(j, j), a.origin + a.offset(end, j), column + j);
  }
  std::fill(column + end, column + bottom, T(0));
}

}  // namespace

template <class T>
PaddedBand<T>::PaddedBand(Index size, Index diagonals) : n(size), kd(diagonals) {
  // A wider panel makes deeper products, but spends more of them on its zeros.
  constexpr Index kDiagonalsForEachColumn = 12, kWidest = 64, kLine = 64 / sizeof(T);
  // Substitution takes up to so many columns at a time.
  constexpr Index kGroup = 8;
  const Index block = denseKernels<T>().block, unit = std::max(block, kGroup);
  order = roundedUp(n, block), reach = roundedUp(kd, block);
  width = std::clamp(kd / kDiagonalsForEachColumn / unit * unit, unit, kWidest);
  // An odd number of lines spreads a row over all the sets of the cache.
  ld = (roundedUp(reach + width, kLine) / kLine | 1) * kLine;
}

template <class T>
Int factorCholesky(const View<T>& a, const PaddedBand<T>& shape, T* l) {
  const DenseKernels<T>& kernels = denseKernels<T>();
  const Index block = kernels.block, ld = shape.ld, width = shape.width;
  const auto at = [=](Index i, Index j) { return l + i + j * ld; };
  const auto bottomOf = [&](Index j) { return std::min(shape.order, j / width * width + width + shape.reach); };
  // A pass over a number takes about as long as 8 multiplications.
  const int threads = threadsFor(std::pow(static_cast<double>(kParts<T> * shape.reach), 2) / 2 * width / 8);
  for (Index left = 0, copied = 0; left < shape.n; left += width) {
    const Index right = std::min(shape.order, left + width), bottom = bottomOf(left);
    // A column is copied just before its first update, so that it passes through the cache once.
    for (; copied < bottom; copied++) copyColumn(a, copied, copied / block * block, bottomOf(copied), at(0, copied));
    for (Index j = left; j < right; j += block) {
      if (j > left) kernels.subtractGram(at(j, j), at(j, left), bottom - j, block, j - left, ld);
      const Index count = std::min(block, shape.n - j);
      const Index positive = kernels.eliminateDefinite(at(j, j), std::min(bottom - j, block + shape.reach), count, ld);
      if (positive < count) return static_cast<Int>(j + positive + 1);
    }
    forChunks(threads, bottom - right, threads == 1 ? shape.reach : width, [&](Index begin, Index end) {
      const Index j = right + begin;
      kernels.subtractGram(at(j, j), at(j, left), bottom - j, end - begin, right - left, ld);
    });
  }
  return 0;
}

#define INSTANTIATE(T)           \
  template struct PaddedBand<T>; \
  template Int factorCholesky(const View<T>&, const PaddedBand<T>&, T*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
