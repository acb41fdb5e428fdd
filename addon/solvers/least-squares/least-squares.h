// A matrix of any shape and rank with all that is decided about it: scaling, factors, rank, trust and second attempts.
// `lstsq` uses one once, and `qr` keeps one. docs/least-squares.md gives the reasoning.
#pragma once

#include <mutex>

#include "solvers/least-squares/augmented.h"
#include "solvers/least-squares/preconditioner.h"

namespace lapack_native::solvers::least_squares {

/** Writes x, and returns the bound on its relative error. */
template <class T>
double unscale(const Approximation<T>& y, T* x);

/** T is double or complex double. The const members can be called from several threads at once. */
template <class T>
class LeastSquares {
 public:
  /** A is not empty and must outlive this. `eps` is the unit roundoff of the type that A came in. `r` may be
   * Householder's R of a tall A with no weights. With a `rest`, only `solve` and what tells of trust may be used, and
   * there is no second attempt. Throws NonFinite. */
  LeastSquares(const View<T>& a, Weights weights, double eps, std::optional<View<T>> r = {},
               const std::optional<Rest<T>>& rest = {});

  /**
   * At full rank, finds the least-squares or the shortest solution of A·X = B, or of Aᴴ·X = B, and returns the bound on
   * the relative error of the worst column. `minimum` gets the least residual norm of the last column.
   */
  double solve(bool adjoint, const View<T>& b, T* x, Length* minimum = nullptr) const;

  /** Whether A has full rank, as far as refinement can tell. */
  bool trusted() const { return first_.trusted() || (first_.a.lost.empty() && second().bounding); }
  /** Whether that is so without regard to the sizes of the rows. */
  bool wellConditioned() const { return first_.trusted(); }
  double rcond() const { return (!first_.trusted() && trusted() ? *second().bounding : first_).rcond(); }

  struct Fit {
    Int rank = 0;
    /** Those of W^½·A, descending. */
    std::vector<double> singularValues;
    /** Infinite below full column rank. */
    double errorBound = kInfinity;
  };

  /** Decides the rank, by `tolerance` on the singular values if it is given, and finds the shortest minimisers. */
  Fit fit(std::optional<double> tolerance, const View<T>& b, T* x, Length* minimum = nullptr);

  /** ‖W^½·(b − A·x)‖₂ for each column. */
  std::vector<double> residualNorms(const View<T>& b, const T* x) const;

  /** For a trusted tall A, finds σ²·(Aᴴ·W·A)⁻¹ and the roots of its diagonal. */
  void covariance(Length sigma, T* matrix, double* standardErrors) const;

  struct SecondAttempt {
    std::unique_ptr<PivotedQr<T>> qr;
    /** A trusted factor of the same matrix, with no row heavier; or null. Lighter rows only raise the sensitivities. */
    const Preconditioner<T>* bounding = nullptr;
    std::optional<Preconditioner<T>> capped;

    /** Refines with the sensitivities of `bounding`, or with any others that hold for its matrix. */
    Approximation<T> solve(bool shortest, const T* b, std::vector<double> sensitivities) const;
  };
  const SecondAttempt& second() const;

 private:
  View<T> tall() const { return wide_ ? a_.adjoint() : a_; }
  double defaultTolerance() const;
  void prepareSecond(std::unique_ptr<PivotedQr<T>>& graded) const;
  std::vector<Approximation<T>> solveFirst(bool shortest, const View<T>& b, bool wantsMinimum) const;
  std::vector<double> singularValues(const Dense<T>& r, std::vector<int> cols, int& exponent) const;

  const View<T> a_;
  const bool wide_;
  const Weights weights_;
  const double eps_;
  /** Of A with its weights, or of a wide A's adjoint without them: at full rank they change none of its solutions. */
  const Preconditioner<T> first_;
  mutable std::mutex preparing_;
  mutable SecondAttempt second_;
};

}  // namespace lapack_native::solvers::least_squares
