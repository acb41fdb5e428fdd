// Discs around the eigenvalues of a pencil that is nearly diagonal.
#pragma once

#include <complex>
#include <numeric>
#include <vector>

#include "kernels/arithmetic.h"
#include "memory/scratch.h"

namespace lapack_native::verified {

using Complex = std::complex<double>;

/** Eigenvalues are refined until their discs are this small, relative to their centres: that proves 15 digits. */
inline constexpr double kFullAccuracy = 0x1p-51;

struct Disc {
  Doubled<Complex> centre;
  double radius;
};

/** Bounds on the distance between two points. */
double distanceBelow(const Doubled<Complex>& a, const Doubled<Complex>& b);
double distanceAbove(const Doubled<Complex>& a, const Doubled<Complex>& b);

/** A partition of 0 to n − 1, by union and find. */
class Partition {
 public:
  explicit Partition(Index n) : parent_(n) { std::iota(parent_.begin(), parent_.end(), 0); }

  /** The least member of the part that holds i. */
  Index find(Index i) {
    while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
    return i;
  }

  void join(Index i, Index j) {
    i = find(i), j = find(j);
    parent_[std::max(i, j)] = std::min(i, j);
  }

  std::vector<Index> members(Index i) {
    std::vector<Index> part;
    for (Index j = i = find(i); j < std::ssize(parent_); j++) {
      if (find(j) == i) part.push_back(j);
    }
    return part;
  }

 private:
  std::vector<Index> parent_;
};

/** Any pencil E + (I + G)·(C − μ·I) with C = diag(centres), |E| ≤ e and |G| ≤ g. The bounds are stored by rows. */
struct Majorants {
  std::vector<Doubled<Complex>> centres;
  Scratch<double> e, g;
};

/**
 * A disc about each centre, such that each connected group of m discs holds exactly m eigenvalues of the pencil.
 * Nothing if that cannot be proved. With `hermitian`, discs that meet have equal radii. It takes O(n²) operations, and
 * up to O(n³) if it is `thorough`, which graded pencils need.
 */
std::vector<Disc> isolate(const Majorants& pencil, bool hermitian, bool thorough);

}  // namespace lapack_native::verified
