// A stable factorization of the Hermitian band A − σ·B, for its inertia and for solves.
#pragma once

#include "memory/scratch.h"
#include "spectral/hermitian.h"

namespace lapack_native::spectral {

/** The band pencil (A, B). B's diagonal is near 1, or it has no origin and is the identity. */
template <class T>
struct BandPencil {
  View<T> a, b;
  /** The `rowSizes` of A. */
  const double* sizes;
};

/**
 * A frontal L·D·Lᴴ factorization. Exchanges of rows would widen the band, so a block of pivots that is unsafe as it
 * stands is turned into its eigenvectors, and those directions that are still unsafe wait for the next block.
 */
template <class T>
class ShiftedBand {
 public:
  /** Unless the factors are to be kept, only the inertia is. */
  ShiftedBand(const BandPencil<T>& pencil, double shift, bool keep);

  /** The number of eigenvalues up to the shift, by Sylvester's law of inertia. −1 if the factorization failed. */
  Int below() const { return below_; }
  /** The diagonal S that gives S·(A − σ·B)·S entries up to about 1. */
  const std::vector<double>& scales() const { return scales_; }
  /** About the ∞-norm of that matrix, and at least 1. */
  double norm() const { return norm_; }

  /** W := factor·W·(A − σ·B)⁻¹, for a contiguous W whose rows are the adjoints of the vectors. */
  void solve(Submatrix<T> w, double factor) const;

 private:
  /** The columns of L from `start` on, with the reciprocals of D on their diagonal, after a rotation Q if any. */
  struct Step {
    Int start;
    Submatrix<T> l, q;
  };

  void assemble(const BandPencil<T>& pencil, double shift, Int start, Submatrix<T> rest, Submatrix<T> front);
  Submatrix<T> stored(Submatrix<T> m);

  std::vector<double> scales_;
  std::vector<Step> steps_;
  std::vector<Scratch<T>> chunks_;
  Index chunkLength_, room_ = 0;
  T* free_ = nullptr;
  Int below_ = 0;
  double norm_ = 1;
};

}  // namespace lapack_native::spectral
