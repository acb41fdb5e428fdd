// What the drivers and the refiners do once there are factors and a first solution.
#pragma once

#include "precise/system.h"

namespace lapack_native::precise {

/** The arguments with which every ?xxsvxx and ?xxrfsx ends. */
template <class T>
struct Report {
  using R = Real<T>;
  using Parts = std::tuple<R*, R*, Int, R*, R*, Int, R*>;

  R *rcond, *berr;
  Int fields;
  R *normwise, *componentwise;
  Int nparams;
  R* params;
};

/** How the solution y of the equilibrated system relates to the caller's. */
template <class T>
struct Unscaling {
  /** x = diag(c)·y. Null means ones. */
  const Real<T>* c = nullptr;
  /** Whether X is to hold x at the end, and not y. */
  bool applied = false;
  /** Whether equilibration lost digits of A, or of B, to underflow. */
  bool inexactA = false, inexactB = false;
};

/** Refines X and fills in the report. Returns n + j if column j is the first that cannot be trusted, or else 0. */
template <class T>
Int refineAndBound(const System<T>& system, const Sides<T>& sides, const Unscaling<T>& unscaling,
                   const Report<T>& report);

/** The report on a system without a solution, or on one without equations. */
template <class T>
void reportUnsolved(Int nrhs, bool empty, const Report<T>& report);

/** The arguments with which every la_*rfsx_extended ends. */
template <class T>
struct Extended {
  using R = Real<T>;
  using Parts = std::tuple<char, Int, R*, R*, Int, R*, R*, R, Int, R, R, Int>;

  char precision;
  Int colequ;
  R *c, *berr;
  Int norms;
  R *normwise, *componentwise;
  R rcond;
  Int ithresh;
  R rthresh, dzUb;
  Int ignoreCwise;
};

/** Refines X under the caller's own controls, and estimates the errors from the corrections alone. */
template <class T>
void refineExtended(const System<T>& system, const Sides<T>& sides, const Extended<T>& extended);

}  // namespace lapack_native::precise
