// Extra-precise iterative refinement, after Demmel, Hida, Kahan, Li, Mukherjee and Riedy, "Error bounds from
// extra-precise iterative refinement" (LAPACK Working Note 165), for any element type, storage and factorization.
#pragma once

#include <span>

#include "kernels/products.h"
#include "solvers/inverse.h"

namespace lapack_native::solvers {

/** The defaults are the Working Note's cautious ones. */
template <class T>
struct Controls {
  /** ithresh: the most residuals for one column. */
  int steps = 10;
  /** rthresh: a correction that is more than this fraction of the one before has made no progress. */
  double slowest = 0.5;
  /** dz_ub: the solution is stable componentwise once no component changes by more than this fraction. */
  double stable = 0.25;
  /** Whether to go on until every component has converged, and not only the norm. */
  bool componentwise = true;
  /** The relative corrections at which the norm and the components have converged. */
  double normwiseTolerance = kEps<T>, componentwiseTolerance = kEps<T>;
  kernels::Precision residual = kernels::Precision::doubled;
  /**
   * The solution is carried in doubled precision from the first stall on, or as soon as its smallest component is below
   * this fraction of its largest (the Note has n·eps / rcond). Infinity carries it so from the start.
   */
  double doubledBelow = 0;
  /** The column scaling C, if the norm that counts is that of x = C·y. */
  const Real<T>* weights = nullptr;
  /** Whether components that are nothing but rounding noise, and below the normwise tolerance, end as zero. */
  bool clearsNoise = false;
  /** If it is known, the most that a correction leaves of the error, as a fraction of itself. */
  double contraction = kInfinity;
  /** If that is only an estimate, the factor by which the error in the norm is taken to be larger. */
  double margin = 1;
};

/** How the corrections went in one measure: ‖dx‖/‖x‖ or max |dyᵢ|/|yᵢ|. */
struct Progress {
  enum class State { unstable, working, converged, stalled };
  State state;
  /** The relative size of the correction with which this measure ended. Infinity if it is unstable. */
  double change = kInfinity;
  /** ρmax, the largest ratio of successive corrections while there was progress. */
  double ratio = 0;

  /** The estimate of the relative error, which holds if the system is not too ill-conditioned. */
  double bound() const { return change / (1 - ratio); }
};

/** One right-hand side b with its approximate solution y, and how refining y went. */
template <class T>
struct Column {
  const T* b;
  T* y;
  /** If given, the solution is y + tail, in doubled precision from the first step, and is left so. */
  T* tail = nullptr;
  Progress normwise{Progress::State::working}, componentwise{Progress::State::unstable};
};

/** Refines each y towards A⁻¹·b. The columns advance together, so that many share each pass over A and its factors. */
template <class T>
void refine(const View<T>& a, const Inverse<T>& inverse, const Controls<T>& controls, std::span<Column<T>> columns);

}  // namespace lapack_native::solvers
