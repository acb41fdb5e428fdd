#include "solvers/least-squares/row-blocks.h"

#include "kernels/row-block.h"

namespace lapack_native::solvers::least_squares {
namespace {

using kernels::RowBlock;

Index roundedUp(Index n, Index step) { return (n + step - 1) / step * step; }

/** How a pass over m rows of n real columns is divided. */
struct Plan {
  Plan(Index m, Index n)
      : rows(m),
        cols(n),
        padded(roundedUp(n, kernels::kColumnStep)),
        own(n <= kMostOwnColumns),
        height(roundedUp(std::min(m, own ? std::clamp<Index>(kBlockNumbers / n, 192, 512) : 1024), kernels::kRowStep)),
        threads(own ? kernels::threadsFor(static_cast<double>(m * n) * (2 + static_cast<double>(n) / 16)) : 1),
        share(roundedUp((m + threads - 1) / threads, kernels::kRowStep)) {}

  /** Half a megabyte, for the second-level cache. */
  static constexpr Index kBlockNumbers = 1 << 16;

  Index rows, cols, padded;
  bool own;
  Index height;
  int threads;
  Index share;
};

/** Calls `copy(i, j)` for each entry of a block, in an order that suits a matrix which is stored so. */
template <class Copy>
void forEntries(Index m, Index n, bool byRows, const Copy& copy) {
  constexpr Index kLine = 8;
  Index top = 0;
  for (; byRows && top + kLine <= m; top += kLine) {
    for (Index j = 0; j < n; j++) {
      for (Index i = top; i < top + kLine; i++) copy(i, j);
    }
  }
  for (Index j = 0; j < n; j++) {
    for (Index i = top; i < m; i++) copy(i, j);
  }
}

template <class S>
void pack(const View<S>& a, const RowBlock& block) {
  const auto from = [&, data = block.data, stride = block.stride](Index down, Index across) {
    const double sign = a.conjugated ? -1 : 1;
    forEntries(a.rows, a.cols, down != 1, [=, origin = a.origin](Index i, Index j) {
      data[i + kParts<S> * j * stride] = std::real(origin[i * down + j * across]);
      if constexpr (kComplex<S>) data[i + (2 * j + 1) * stride] = sign * origin[i * down + j * across].imag();
    });
  };
  if (a.byRows) return from(a.stride, 1);
  if constexpr (kComplex<S>) return from(1, a.stride);
  for (Index j = 0; j < a.cols; j++) std::copy_n(partsOf(a.origin + j * a.stride), a.rows, block.column(j));
}

/** Calls `visit(block, top, count, thread)` for the `count` rows of A from each `top`. A `spare` block follows it. */
template <class S, class Visit>
void forBlocks(const View<S>& a, const Plan& plan, bool spare, const Visit& visit) {
  // An odd number of lines spreads a row over all the sets of the cache.
  const Index stride = plan.height + 8, size = stride * plan.padded * (spare ? 2 : 1);
  const Scratch<double> storage(size * plan.threads);
  kernels::forChunks(plan.threads, plan.rows, plan.share, [&](Index begin, Index end) {
    const Index thread = begin / plan.share;
    RowBlock block{storage.data() + thread * size, 0, plan.cols, stride};
    std::fill(block.column(plan.cols), block.column(plan.padded), 0.0);
    for (Index top = begin; top < end; top += plan.height) {
      const Index count = std::min(plan.height, end - top);
      block.rows = roundedUp(count, kernels::kRowStep);
      pack(a.block(top, 0, count, a.cols), block);
      for (Index j = 0; j < plan.cols && count < block.rows; j++)
        std::fill(block.column(j) + count, block.column(j) + block.rows, 0.0);
      visit(block, top, count, thread);
    }
  });
}

/** The real matrix that does to a block what W does to A. Our own kernel takes the reciprocal diagonal of a `divisor`.
 */
template <class T>
Dense<double> realOf(const Dense<T>& w, const Plan& plan, bool divisor) {
  Dense<double> real(plan.padded, plan.padded, 0);
  for (Index j = 0; j < w.cols; j++) {
    for (Index i = 0; i < w.rows; i++) {
      real(kParts<T> * i, kParts<T> * j) = std::real(w(i, j));
      if constexpr (kComplex<T>) {
        real(2 * i + 1, 2 * j + 1) = w(i, j).real();
        real(2 * i, 2 * j + 1) = w(i, j).imag(), real(2 * i + 1, 2 * j) = -w(i, j).imag();
      }
    }
  }
  for (Index j = 0; j < plan.cols && divisor && plan.own; j++) real(j, j) = 1 / real(j, j);
  return real;
}

/** With many columns the backend's blocking is the better, and it has the threads. */
void addGramByBackend(const RowBlock& b, const Dense<double>* r, double* g, Int ld) {
  using namespace cblas;
  constexpr Int kRight = kLeft + 1;
  const Int m = static_cast<Int>(b.rows), n = static_cast<Int>(b.cols), stride = static_cast<Int>(b.stride);
  if (r) blas<double, "trsm">(kRight, uplo('U'), trans('N'), diag('N'), m, n, 1.0, r->data(), ld, b.data, stride);
  blas<double, "syrk">(uplo('U'), trans('T'), n, m, 1.0, b.data, stride, 1.0, g, ld);
}

}  // namespace

template <class S>
DenseFor<S> gram(const View<S>& a, std::span<const double> roots, const DenseFor<S>* r) {
  const Plan plan(a.rows, kParts<S> * a.cols);
  const Index ld = plan.padded;
  const Dense<double> divisor = r ? realOf(*r, plan, true) : Dense<double>(), sums(ld, ld * plan.threads, 0);
  const auto& own = kernels::rowBlockKernels();
  forBlocks(a, plan, false, [&](const RowBlock& block, Index top, Index count, Index thread) {
    for (Index j = 0; j < block.cols && !roots.empty(); j++)
      std::transform(block.column(j), block.column(j) + count, roots.data() + top, block.column(j), std::multiplies());
    if (!plan.own) return addGramByBackend(block, r ? &divisor : nullptr, sums.data(), sums.rows);
    if (r) own.divide(block, divisor.data(), ld);
    own.addGram(block, sums.column(thread * ld), ld);
  });
  for (Index k = ld * ld; k < sums.size(); k++) sums.data()[k % (ld * ld)] += sums.data()[k];
  DenseFor<S> g(a.cols, a.cols, 0);
  for (Index j = 0; j < a.cols; j++) {
    for (Index i = 0; i <= j; i++) {
      if constexpr (kComplex<S>) {
        const double im = i < j ? sums(2 * i, 2 * j + 1) - sums(2 * i + 1, 2 * j) : 0;
        g(i, j) = {sums(2 * i, 2 * j) + sums(2 * i + 1, 2 * j + 1), im};
      } else {
        g(i, j) = sums(i, j);
      }
    }
  }
  return g;
}

template <class S>
void transform(const View<S>& a, const DenseFor<S>& r, const DenseFor<S>& second, bool divides, S* out, bool adjoint) {
  const Plan plan(a.rows, kParts<S> * a.cols);
  const Dense<double> divisor = realOf(r, plan, true), w = realOf(second, plan, divides);
  const auto& own = kernels::rowBlockKernels();
  forBlocks(a, plan, !divides, [&](const RowBlock& block, Index top, Index count, Index) {
    double* result = divides ? block.data : block.column(plan.padded);
    own.divide(block, divisor.data(), plan.padded);
    divides ? own.divide(block, w.data(), plan.padded) : own.multiply(block, w.data(), plan.padded, result);
    const auto entry = [=, stride = block.stride](Index i, Index j) {
      const double* part = result + i + kParts<S> * j * stride;
      if constexpr (kComplex<S>) {
        return S(std::complex<double>(part[0], part[stride]));
      } else {
        return static_cast<S>(*part);
      }
    };
    const Index m = a.rows, n = a.cols;
    if (adjoint)
      return forEntries(count, n, true, [=](Index i, Index j) { out[j + (top + i) * n] = conjugate(entry(i, j)); });
    forEntries(count, n, false, [=](Index i, Index j) { out[top + i + j * m] = entry(i, j); });
  });
}

#define INSTANTIATE(S)                                                                    \
  template DenseFor<S> gram(const View<S>&, std::span<const double>, const DenseFor<S>*); \
  template void transform(const View<S>&, const DenseFor<S>&, const DenseFor<S>&, bool, S*, bool);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
