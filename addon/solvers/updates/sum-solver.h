// Solves with a square RunningSum, of which a System has only the rounded entries. The System chooses the scaling and
// the factors; the residuals, and so the bound, are those of the sum. docs/factorizations.md derives the bound.
#pragma once

#include "solvers/system.h"
#include "solvers/updates/running-sum.h"

namespace lapack_native::solvers::updates {

template <class T>
class SumSolver {
 public:
  using Wide = WithParts<T, double>;

  /** The matrix is the sum or its adjoint. Both arguments must outlive this, which does no work until it solves. */
  SumSolver(const RunningSum<Wide>& sum, bool adjoint, System<T>& system)
      : sum_(sum), adjoint_(adjoint), system_(system) {}

  /** For a finite B, by columns. Several threads can call it at once. */
  Report solve(const View<T>& b, T* x);

 private:
  void prepare();
  void correct(Index count, const Wide* r, Wide* corrections) const;

  const RunningSum<Wide>& sum_;
  const bool adjoint_;
  System<T>& system_;

  std::mutex preparing_;
  const Attempt<T>* attempt_ = nullptr;
  /** Those of the sum, in the attempt's scaling. */
  View<Wide> head_{}, tail_{};
  Buffer<Wide> storage_[2];
  /** ∞-norms in that scaling. That of the inverse is a bound, and infinite unless the factors can be trusted. */
  double headNorm_ = 0, tailNorm_ = 0, lostNorm_ = 0, inverseNorm_ = kInfinity;
};

}  // namespace lapack_native::solvers::updates
