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

struct Verdicts {
  Verdict normwise, componentwise;
};

/** A refined column and what is needed to judge it. */
template <class T>
struct Evidence {
  const solvers::Column<T>& column;
  /** The residual of y + tail. */
  const T* r;
  /** How far underflow in equilibration may have moved each entry of A·y − b. */
  double lost;
  /** The rounding errors in r are at most this times |A|·|y|. */
  double residualError;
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

  Verdicts verdicts(const Evidence<T>& evidence, bool componentwise) const;

  /** Whether a residual with fewer rounding errors could improve the verdict. */
  bool isLimitedBy(double residualError, const Verdict& verdict) const;

 private:
  /** The two terms of a relative bound. The second holds for the κ of the factors. */
  struct Error {
    double rounding, unresolved;

    double bound(double amplification) const {
      return amplification < kInfinity ? rounding + amplification * unresolved : kInfinity;
    }
  };

  Error errorOf(const Skeel<T>& skeel, const Evidence<T>& evidence) const;
  double amplification(const Skeel<T>& skeel) const;
  double amplificationNearNorm(const Skeel<T>& skeel) const;
  bool zerosAreExact(const Evidence<T>& evidence) const;
  Verdict judgeComponents(const Evidence<T>& evidence) const;
  Verdict verdict(double rcond, double bound) const;

  const System<T>& system_;
  const Index n_;
  const double leastRcond_, leastBound_, mostBound_;
  const Skeel<T> norm_;
  const double normAmplification_;
};

}  // namespace lapack_native::precise
