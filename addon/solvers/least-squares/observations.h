// The arguments of a routine, as LeastSquares takes them, and its results as they go back.
#pragma once

#include "solvers/least-squares/least-squares.h"
#include "solvers/source.h"

namespace lapack_native::solvers::least_squares {

/** The rows of a matrix of type S whose weights are not zero, in double precision. It copies only if it must. */
template <class S>
class Observed {
 public:
  using T = WithParts<S, double>;

  /** No weights are all ones. */
  Observed(const View<S>& a, std::span<const double> w) {
    const Index dropped = std::ranges::count(w, 0.0);
    if constexpr (std::is_same_v<S, T>) {
      view = a;
      if (dropped == 0) return;
    }
    copy_ = dropped == 0 ? Dense<T>(a) : Dense<T>(a.rows - dropped, a.cols);
    for (Index j = 0; j < a.cols && dropped > 0; j++) {
      for (Index i = 0, kept = 0; i < a.rows; i++) {
        if (!isFinite(a(i, j))) throw NonFinite();
        if (w[i] > 0) copy_(kept++, j) = a(i, j);
      }
    }
    view = copy_.view();
  }

  View<T> view;

 private:
  Dense<T> copy_;
};

inline Weights positiveWeights(std::span<const double> w) {
  std::vector<double> positive(w.begin(), w.end());
  std::erase(positive, 0.0);
  return Weights::of(positive);
}

/** Whether no column of X has overflowed or underflowed. */
template <class S>
bool isInRange(Index rows, Index cols, const S* x) {
  bool inRange = true;
  for (Index k = 0; k < cols; k++)
    inRange &= std::isnormal(static_cast<Real<S>>(maxAbs(kParts<S> * rows, partsOf(x + k * rows))));
  return inRange;
}

/** Rounds X to the type S, there and in place, and returns the bound on its relative error that then holds. */
template <class S, class T>
double roundSolution(const Dense<T>& x, double bound, S* rounded) {
  double worst = 0;
  for (Index k = 0; k < x.cols; k++, rounded += x.rows) {
    const double size = maxAbs(kParts<T> * x.rows, partsOf(x.column(k)));
    for (Index j = 0; j < x.rows; j++) x(j, k) = rounded[j] = static_cast<S>(x(j, k));
    const double underflow = size > 0 ? std::numeric_limits<Real<S>>::denorm_min() / size : 0;
    worst = std::max(worst, maxAbs(kParts<S> * x.rows, partsOf(rounded)) < kInfinity ? kEps<S> + underflow : kInfinity);
  }
  if (std::is_same_v<S, T> || x.cols == 0) return bound;
  return std::max(1.5 * kEps<S>, bound + (1 + bound) * worst);
}

}  // namespace lapack_native::solvers::least_squares
