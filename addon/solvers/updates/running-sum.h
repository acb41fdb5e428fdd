// The matrix A + Σ u·vᴴ in doubled precision, with a bound on what even that loses. T is double or complex double.
#pragma once

#include <vector>

#include "kernels/copy.h"
#include "solvers/matrix-copy.h"

namespace lapack_native::solvers::updates {

/** u·vᴴ. */
template <class T>
struct Term {
  std::vector<T> u, v;
};

template <class T>
using Terms = std::vector<std::shared_ptr<const Term<T>>>;

/** A as the type U, in a matrix that has so many diagonals. */
template <class U, class S>
Copy<U> converted(const View<S>& a, Buffer<U>& storage, Index below, Index above) {
  const Copy<U> copy(storage, a.rows, a.cols, below, above);
  const auto column = [&](Index j) { return copy.origin + j * copy.view.stride; };
  for (Index j = 0; j < a.cols && (below > a.below || above > a.above); j++)
    std::fill(column(j) + copy.view.begin(j), column(j) + copy.view.end(j), U(0));
  kernels::copy(a, copy.origin, copy.view.stride);
  for (Index j = 0; j < a.cols && a.conjugated; j++)
    std::transform(column(j) + a.begin(j), column(j) + a.end(j), column(j) + a.begin(j), conjugate<U>);
  return copy;
}

template <class T>
class RunningSum {
 public:
  /** A alone. Its `tail` and `lost` have no diagonals. */
  template <class S>
  explicit RunningSum(const View<S>& a)
      : head(converted(a, storage_[0], a.below, a.above).view), tail(head.within(-1, 0)), lost(tail) {}

  /** A band widens as far as the terms reach. */
  template <class S>
  RunningSum(const RunningSum<S>& base, const Terms<T>& terms) {
    const auto [below, above] = reachOf(terms, base.head.below, base.head.above);
    const Copy<T> parts[] = {converted(base.head, storage_[0], below, above),
                             converted(base.tail, storage_[1], below, above),
                             converted(base.lost, storage_[2], below, above)};
    head = parts[0].view, tail = parts[1].view, lost = parts[2].view;
    add(terms, parts[0].origin, parts[1].origin, parts[2].origin);
  }

  /** Whether the sum is a matrix of numbers whose parts have the type R. */
  template <class R>
  bool isExactIn() const {
    using Narrow = WithParts<T, R>;
    const auto any = [](T x) { return x != T(0); };
    return !findEntry(tail, any) && !findEntry(lost, any) && !findEntry(head, [](T x) { return T(Narrow(x)) != x; });
  }

 private:
  static std::pair<Index, Index> reachOf(const Terms<T>& terms, Index below, Index above);
  void add(const Terms<T>& terms, T* heads, T* tails, T* losses) const;

  Buffer<T> storage_[3];

 public:
  /** `head` is the sum, rounded. In each part of each entry, head + tail is within twice `lost` of the exact sum. */
  View<T> head, tail, lost;
};

}  // namespace lapack_native::solvers::updates
