// What the proofs for full and for band Hermitian pencils share.
#pragma once

#include <climits>

#include "kernels/view.h"
#include "verified/spectra/eigenproblem.h"

namespace lapack_native::verified {

/** The k-th eigenvalue is within `radius` of head + tail, and column `column` of X belongs to it. */
struct Ranked {
  Doubled<double> value;
  double radius;
  Index column;
};

/** The eigenvalues are real, so the k-th lies in the connected group of intervals that holds the k-th centre. */
std::vector<Ranked> ranked(const std::vector<Disc>& discs);

/** The shift that takes the largest of the entries, each times 2^`weight(i, j)`, to 2^`exponent`. */
template <class T, class Weight>
int scaleOf(const View<T>& a, Weight weight, int exponent = kScaleExponent) {
  int largest = INT_MIN;
  for (Index j = 0; j < a.cols; j++) {
    for (Index i = a.begin(j); i < a.end(j); i++) {
      const double size = largestPart(a.at(i, j));
      if (size > 0) largest = std::max(largest, exponentOf(size) + weight(i, j));
    }
  }
  return largest == INT_MIN ? 0 : exponent - largest;
}

/** The exponents of a congruence that brings the diagonal of B near 1. Without a B they are zeros. */
template <class T>
std::vector<int> unitsOf(Index n, const std::optional<View<T>>& b) {
  std::vector<int> units(n);
  for (Index k = 0; b && k < n; k++) {
    const double size = largestPart(b->at(k, k));
    units[k] = size > 0 ? -exponentOf(size) / 2 : 0;
  }
  return units;
}

}  // namespace lapack_native::verified
