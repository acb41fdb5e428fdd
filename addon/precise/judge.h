// Bounds the error of a refined solution y + tail from its residual, whatever refinement made of its own progress:
// |y − y*| ≤ |tail| + κ·η·w, with κ, η and w as in skeel.h. docs/extra-precise.md gives the rule of trust.
#pragma once

#include "precise/skeel.h"
#include "solvers/refine.h"

namespace lapack_native::precise {

/** A row of err_bnds_norm or err_bnds_comp. */
struct Verdict {
  bool trusted = false;
  double bound = 1, rcond = 0;
};

/** A refined column and what is needed to judge it. */
template <class T>
struct Evidence {
  const solvers::Column<T>& column;
  /** The residual of y + tail. */
  const T* r;
  /** How far underflow in equilibration may have moved each entry of A·y − b. */
  double lost;
};

template <class T>
class Judge {
 public:
  /**
   * The norm that counts is that of diag(c)·y, where a null c means ones. A bound that is trusted is within a few eps,
   * unless refinement is `hurried`.
   */
  Judge(const System<T>& system, const Real<T>* c, bool hurried);

  double rcond() const { return norm_.rcond(); }

  Verdict normwise(const Evidence<T>& evidence) const;
  Verdict componentwise(const Evidence<T>& evidence) const;

 private:
  double errorBound(const Skeel<T>& skeel, const Evidence<T>& evidence) const;
  double contraction(const Skeel<T>& skeel) const;
  bool contractsLikeTheNorm(const Skeel<T>& skeel) const;
  bool zerosAreExact(const Evidence<T>& evidence) const;
  bool admits(double rcond, double bound) const { return rcond >= leastRcond_ && bound <= mostBound_; }
  Verdict trust(double rcond, double bound) const { return {true, std::max(bound, leastBound_), rcond}; }

  const System<T>& system_;
  const Index n_;
  const double leastRcond_, leastBound_, mostBound_;
  const Skeel<T> norm_;
  const double normContraction_;
};

}  // namespace lapack_native::precise
