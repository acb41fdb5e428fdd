// The eigenvalues of a general matrix.
#pragma once

#include "kernels/view.h"
#include "verified/spectra/eigenproblem.h"

namespace lapack_native::verified {

struct Eigenvalue {
  Complex centre;
  double radius;
};

/**
 * Discs of which each connected group of m holds exactly m eigenvalues of A, in no particular order; or none. The
 * eigenvalues `w` and the eigenvectors `x` are proposals.
 */
std::vector<Eigenvalue> encloseEigenvalues(const View<Complex>& a, const Complex* w, const Complex* x, int steps);

}  // namespace lapack_native::verified
