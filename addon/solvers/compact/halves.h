// A tridiagonal matrix can be eliminated from both ends at once, since the two halves meet only in the middle.
#pragma once

#include "kernels/parallel.h"
#include "solvers/compact/pivots.h"

namespace lapack_native::solvers {

/** The rows from `first` up to but not including `end`, which is in the middle. Side 0 goes down, and side 1 up. */
struct Half {
  Index side, first, step, end;

  Index length() const { return (end - first) * step; }
};

/** Calls `body` for the half that ends at row `upperEnd` and for the one that ends at `lowerEnd`. */
template <class Body>
void forHalves(Index n, Index upperEnd, Index lowerEnd, const Body& body) {
  // A row waits for the one before, for as long as a plain pass takes over this many numbers.
  constexpr double kWorkOfRow = 4;
  kernels::forChunks(kernels::threadsFor(kWorkOfRow * static_cast<double>(n)), 2, 1, [&](Index side, Index) {
    body(side == 0 ? Half{0, 0, 1, upperEnd} : Half{1, n - 1, -1, lowerEnd});
  });
}

/** The map from v to constant + factor·v. */
template <class T>
struct Affine {
  T constant, factor;

  T operator()(T v) const { return constant + times(factor, v); }
};

/**
 * Takes v through the maps `term(i)` of `count` rows from i on, shows `visit` each value, and returns the last. Two
 * maps that are composed first halve the waiting. That is as stable only if no factor exceeds 1, or if nothing cancels.
 */
template <bool kInPairs, class T, class Term, class Visit>
T recur(Index i, Index step, Index count, T v, const Term& term, const Visit& visit) {
  for (; kInPairs && count >= 2; count -= 2, i += 2 * step) {
    const Affine<T> first = term(i), second = term(i + step);
    visit(i, first(v));
    visit(i + step, v = Affine<T>{second(first.constant), times(second.factor, first.factor)}(v));
  }
  for (; count > 0; count--, i += step) visit(i, v = term(i)(v));
  return v;
}

}  // namespace lapack_native::solvers
