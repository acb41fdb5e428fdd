// A Hermitian band matrix for a proof: its products, and counts of a pencil's eigenvalues.
#pragma once

#include <vector>

#include "kernels/view.h"
#include "verified/spectra/ball.h"

namespace lapack_native::verified {

/** Each entry is within τ of head + tail, which hold both triangles in LAPACK's band storage. */
template <class T>
class HermitianBand {
 public:
  /** The exact mean of A and its adjoint, with entry (i, j) times 2^(units[i] + units[j] + scale). */
  HermitianBand(const View<T>& a, const std::vector<int>& units, int scale);

  Index order() const { return entries_.cols; }
  Index halfWidth() const { return entries_.rows / 2; }
  T operator()(Index i, Index j) const { return entries_.head[halfWidth() + i + j * (entries_.rows - 1)]; }

  /** A times the head of X, by threefold sums. */
  Ball<T> times(const Ball<T>& x) const;

 private:
  Ball<T> entries_;
};

enum class Side { below, above };

/** A number of eigenvalues of A − σ·B that are proved negative, for `below`, or positive. A null B is the identity. */
template <class T>
Index countAtLeast(const HermitianBand<T>& a, const HermitianBand<T>* b, double sigma, Side side);

}  // namespace lapack_native::verified
