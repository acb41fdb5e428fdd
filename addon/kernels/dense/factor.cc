// The order of the work in LU and Cholesky: threads take panels of columns in turn, and factor each by halves.
#include "kernels/dense/dense.h"
#include "kernels/dense/pipeline.h"

namespace lapack_native::kernels {
namespace {

/** Columns `begin` to `end` − 1. */
struct Range {
  Index begin, end;

  Index size() const { return end - begin; }
};

template <class T>
struct Elimination {
  T* at(Index i, Index j) const { return a.data + i + j * a.ld; }

  /** How many of these columns are not the border. */
  Index countOf(Range columns) const { return std::min(a.n, columns.end) - columns.begin; }

  const Bordered<T>& a;
  const DenseKernels<T>& kernels = denseKernels<T>();
};

template <class T>
struct Lu : Elimination<T> {
  using Elimination<T>::a, Elimination<T>::at, Elimination<T>::countOf, Elimination<T>::kernels;

  /** Repeats in `columns` the exchanges of rows that were made in those that are `done`. */
  void exchange(Range done, Range columns) const {
    constexpr Index kGroup = 4;
    const Index ld = a.ld, end = std::min(a.n, done.end);
    for (Index j = columns.begin; j < columns.end; j += kGroup) {
      T* const x = at(0, j);
      for (Index i = done.begin; i < end; i++) {
        const Index p = ipiv[i] - 1;
        for (Index k = 0; p != i && k < kGroup; k++) std::swap(x[i + k * ld], x[p + k * ld]);
      }
    }
  }

  void update(Range done, Range columns) const {
    T* const u = at(done.begin, columns.begin);
    exchange(done, columns);
    kernels.solveUnitLower(at(done.begin, done.begin), u, done.size(), columns.size(), a.ld);
    kernels.subtractProduct(u + done.size(), at(done.end, done.begin), u, a.order - done.end, columns.size(),
                            done.size(), a.ld);
  }

  bool factorBlock(Range block) const {
    const Index j = block.begin, count = countOf(block);
    kernels.eliminate(at(j, j), a.order - j, count, a.ld, ipiv + j);
    for (Index k = j; k < j + count; k++) ipiv[k] += static_cast<Int>(j + 1);
    return true;
  }

  Int* ipiv;
};

template <class T>
struct Cholesky : Elimination<T> {
  using Elimination<T>::a, Elimination<T>::at, Elimination<T>::countOf, Elimination<T>::kernels;

  void exchange(Range, Range) const {}

  void update(Range done, Range columns) const {
    const Index j = columns.begin;
    kernels.subtractGram(at(j, j), at(j, done.begin), a.order - j, columns.size(), done.size(), a.ld);
  }

  bool factorBlock(Range block) const {
    const Index j = block.begin, positive = kernels.eliminateDefinite(at(j, j), a.order - j, countOf(block), a.ld);
    if (positive < countOf(block)) *info = static_cast<Int>(j + positive + 1);
    return positive == countOf(block);
  }

  Int* info;
};

template <class Method>
bool factorByHalves(const Method& method, Range columns) {
  const Index block = method.kernels.block;
  if (columns.size() == block) return method.factorBlock(columns);
  const Index middle = columns.begin + (columns.size() / block + 1) / 2 * block;
  const Range left{columns.begin, middle}, right{middle, columns.end};
  if (!factorByHalves(method, left)) return false;
  method.update(left, right);
  if (!factorByHalves(method, right)) return false;
  method.exchange(right, left);
  return true;
}

template <class Method>
void factorByPanels(const Method& method, int threads) {
  // A strip of the widest panel fits the first-level cache. Narrower ones share the work more evenly.
  constexpr Index kWidest = 128, kUnit = 16, kPanelsForEachThread = 6;
  const Index order = method.a.order;
  const Index even = order / (kPanelsForEachThread * threads) / kUnit * kUnit;
  const Index width = threads == 1 ? kWidest : std::clamp(even, 2 * kUnit, kWidest);
  if (order <= width) return void(factorByHalves(method, {0, order}));
  const auto panel = [=](Index k) { return Range{k * width, std::min(order, (k + 1) * width)}; };
  inPipeline(
      threads, (order + width - 1) / width, [&](Index j, Index k) { method.update(panel(j), panel(k)); },
      [&](Index k) { return factorByHalves(method, panel(k)); });
  if constexpr (requires { method.ipiv; }) {
    forChunks(threads, order, width, [&](Index begin, Index end) { method.exchange({end, order}, {begin, end}); });
  }
}

double cube(Index n) { return static_cast<double>(n * n) * static_cast<double>(n); }

}  // namespace

template <class T>
Bordered<T>::Bordered(Index size) : n(size) {
  constexpr Index kLine = 64 / sizeof(T);
  const Index block = denseKernels<T>().block;
  order = (n + block - 1) / block * block;
  // An odd number of lines spreads a row over all the sets of the cache.
  ld = ((order + kLine - 1) / kLine | 1) * kLine;
}

template <class T>
void Bordered<T>::clearBorder(bool lower) const {
  const Index block = denseKernels<T>().block;
  for (Index top = 0; lower && top < n; top += block) {
    for (Index j = top + 1; j < std::min(n, top + block); j++) std::fill(data + top + j * ld, data + j + j * ld, T(0));
  }
  for (Index j = 0; n < order && j < order; j++)
    std::fill(data + (j < n ? n : 0) + j * ld, data + order + j * ld, T(0));
}

template <class T>
void factorLu(const Bordered<T>& a, Int* ipiv) {
  factorByPanels(Lu<T>{{a}, ipiv}, threadsForProducts<T>(cube(a.n) / 3));
}

template <class T>
Int factorCholesky(const Bordered<T>& a) {
  Int info = 0;
  factorByPanels(Cholesky<T>{{a}, &info}, threadsForProducts<T>(cube(a.n) / 6));
  return info;
}

#define INSTANTIATE(T)                              \
  template struct Bordered<T>;                      \
  template void factorLu(const Bordered<T>&, Int*); \
  template Int factorCholesky(const Bordered<T>&);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
