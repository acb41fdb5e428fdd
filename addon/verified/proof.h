// Proofs that a matrix is nonsingular, each of which can then bound A⁻¹·r.
#pragma once

#include <memory>

#include "solvers/factorization.h"
#include "verified/sums.h"

namespace lapack_native::verified {

/** It holds for every matrix whose entries are within 2⁻¹⁰⁰⁰ of those of A. A must outlive it. */
template <class T>
class Proof {
 public:
  virtual ~Proof() = default;

  /** Makes z about A⁻¹·r, and `bound` at least the size of each real and imaginary part of the exact A⁻¹·r. */
  virtual void solve(const Sums<T>& r, T* z, double* bound) const = 0;
};

// Each returns null if it finds no proof. `model` is the matrix that is factored, in the shape of A. That is A itself,
// but nothing rests on it: the factors only propose what is then checked against A.

/** By an approximate inverse R with ρ(|I − R·A|) < 1. A is full, and `method` is LU or QR. */
template <class T>
std::unique_ptr<Proof<T>> proveByInverse(const View<T>& a, const View<T>& model, solvers::Method method);

/** By a lower bound on the least singular value, in the memory of a band. `method` is LU or QR. */
template <class T>
std::unique_ptr<Proof<T>> proveBySingularValue(const View<T>& a, const View<T>& model, solvers::Method method);

}  // namespace lapack_native::verified
