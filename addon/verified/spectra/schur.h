// Bases and vectors from a complex Schur form. They are proposals: no proof rests on them.
#pragma once

#include "verified/spectra/eigenproblem.h"

namespace lapack_native::verified {

/** A = Q·T·Qᴴ. */
class SchurForm {
 public:
  /** It takes over the storage of A, which is finite. */
  explicit SchurForm(Ball<Complex> a);

  bool converged() const { return converged_; }

  /** The chains of eigenvalues that are within `tolerance` times the largest entry of T of each other. */
  std::vector<Index> clusters(double tolerance) const;

  /** A basis in which A is triangular within each cluster, and has nothing between them. */
  Eigenpairs<Complex> basis(const std::vector<Index>& clusters) const;

  /**
   * A step of inverse iteration towards the unit vector for which A − λ·I, or its adjoint if `left`, gives the least
   * residual. It solves with both, as one alone fails where the left and right vectors are nearly orthogonal.
   */
  void fit(Complex lambda, bool left, Complex* x);

 private:
  const Int n_;
  Ball<Complex> t_, q_;
  std::vector<Complex> values_;
  double largest_ = 0;
  bool converged_ = false;
};

}  // namespace lapack_native::verified
