// A triangular R with Rᴴ·R ≈ N, and refinement on the seminormal equations, which need no Q.
// docs/least-squares.md derives the bounds. Errors are measured as ‖R·e‖₂, which is about ‖M·e‖₂.
#pragma once

#include <optional>

#include "solvers/least-squares/equilibrated.h"

namespace lapack_native::solvers::least_squares {

/** Columns y in doubled precision. */
template <class T>
struct Iterates {
  Dense<T> head, tail;
};

/**
 * The equations Sᴴ·D·(b − S·y) = c, for columns of which one side is null and stands for zeros. With c = 0, y is the
 * least-squares solution for b. With b = 0 and D = I, the residual −S·y is the shortest solution u of Sᴴ·u = c.
 */
template <class T>
struct Sides {
  const Dense<T>*b, *c;
};

template <class T>
class Preconditioner {
 public:
  /** Factors a matrix with at least as many rows as columns, and finds whether the factor can be trusted. `given` may
   * be Householder's R from before the columns were scaled. */
  explicit Preconditioner(Equilibrated<T> matrix, std::optional<View<T>> given = {});

  /** Whether M has full rank and refinement converges. If not, only `a`, `r` and `lengths` mean anything. */
  bool trusted() const { return errorPerCorrection_ < kInfinity; }

  /** κ = Σ ‖Mⱼ‖₂·‖row j of X‖₂, which no scaling of the columns changes. It is infinite without trust. */
  double condition() const { return trusted() ? condition_ : kInfinity; }

  /** The reciprocal 1-norm condition number of R. */
  double rcond() const;

  /**
   * Refines y from nothing, and returns a bound on ‖M·(y − y*)‖₂ for each column. `last` gets the last corrections. The
   * sides are near 2^kTop, where underflow is far below rounding.
   */
  std::vector<double> solve(Sides<T> sides, Iterates<T>& y, const Dense<T>& last) const;
  static constexpr int kTop = 300;

  /** Returns each ‖D^½·(b − S·y)‖₂. If given, `residuals` gets b − S·y and `gradients` gets Sᴴ·D·(b − S·y) − c. */
  std::vector<double> evaluate(Sides<T> sides, const Iterates<T>& y, Dense<T>* residuals, Dense<T>* gradients) const;

  /** An F with F·Fᴴ = N⁻¹ to some 13 digits, however ill-conditioned M is. */
  Dense<T> rootOfInverse() const;

  const Equilibrated<T> a;
  /** R and its computed inverse X. */
  Dense<T> r, inverse;
  /** Those of the columns of M. */
  std::vector<double> lengths;
  /** νⱼ, at least the length of row j of M⁺, so that |eⱼ| ≤ νⱼ·‖M·e‖₂. */
  std::vector<double> sensitivities;

 private:
  bool factorByCholesky();
  void factorByHouseholder();
  double invert();
  std::vector<double> correct(Sides<T> sides, const Iterates<T>& y, Dense<T>& dy, std::vector<double>& noise) const;
  bool contracts() const;

  double condition_ = kInfinity;
  double errorPerCorrection_ = kInfinity;
  /** Σ `a.lost`ⱼ·νⱼ. */
  double leak_ = 0;
};

}  // namespace lapack_native::solvers::least_squares
