// Refinement on the augmented system  u + S·y = b,  Sᴴ·u = c  of a tall S = Q·R whose columns have lengths near 1,
// after Demmel, Hida, Li and Riedy, "Extra-precise iterative refinement for overdetermined least squares problems".
// With c = 0, y is the least-squares solution of S·y = b. With b = 0, u is the shortest solution of Sᴴ·u = c.
//
// An error in u becomes one in y that is up to ν = ‖R⁻¹‖₂ times as large, so the pair is measured by ‖y‖₂ + ν·‖u‖₂.
#pragma once

#include <span>

#include "solvers/factors.h"
#include "solvers/reflectors.h"

namespace lapack_native::solvers {

/** What the factors are worth. */
struct Verdict {
  /** ν, estimated from above. */
  double inverseNorm;
  /** The error that is left after a correction of size 1. It is infinite if S may not have full rank. */
  double errorPerCorrection;
};

/** One of the two blocks of unknowns, in doubled precision, and its right-hand side, which is zero if null. */
template <class T>
struct Unknowns {
  const T* right;
  T *head, *tail;
};

template <class T>
struct Iterate {
  /** The right-hand side of u is b, and that of y is c. */
  Unknowns<T> u, y;
  /** The size of the last correction. */
  double change = kInfinity;
  /** A bound on the 2-norm of the error in the block that is wanted: y if there is a b, and otherwise u. */
  double error = kInfinity;
};

template <class T>
class Augmented {
 public:
  Augmented(const View<T>& s, const Reflectors<T>& q, const T* r, const double* w)
      : s_(s), q_(q), r_(q.k, {r, q.k}, 'U', 'N'), w_(w) {}

  Verdict judge() const;

  /** Replaces `count` contiguous columns of b and c by u and y, in working precision. */
  void solve(T* b, T* c, Int count) const;

  /** Refines until each wanted component is right to its last digit, or the residuals can tell no more. */
  void refine(const Verdict& verdict, std::span<Iterate<T>> iterates) const;

 private:
  double estimateInverseNorm() const;
  double measureContraction(double inverseNorm) const;
  void correct(std::span<Iterate<T>* const> iterates, double inverseNorm, T* du, T* dy) const;
  double noiseOf(const Iterate<T>& it, double inverseNorm) const;
  bool conclude(Iterate<T>& it, const Verdict& verdict, double previous, const T* correction) const;

  View<T> s_;
  Reflectors<T> q_;
  TriangularFactor<T> r_;
  /** Weights from 1 to 4, or null. With them the second equation is Sᴴ·W·u = c, and Q·R = W^½·S. */
  const double* w_;
};

}  // namespace lapack_native::solvers
