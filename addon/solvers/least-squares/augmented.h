// The second attempt: refinement on the augmented system  u + S·y = b,  Sᴴ·D·u = c  (Björck), whose residuals f and g
// are updated without rounding. The bound follows from f and g alone, and rests on nothing but the sensitivities.
#pragma once

#include "solvers/least-squares/pivoted-qr.h"
#include "solvers/least-squares/vectors.h"

namespace lapack_native::solvers::least_squares {

/** A solution x in scaled form: xⱼ is (head[j] + tail[j] ± errors[j])·2^exponents[j], where ± bounds a modulus. */
template <class T>
struct Approximation {
  explicit Approximation(Index n) : head(n), tail(n), errors(n, kInfinity), exponents(n) {}

  /** A part that is hardly larger than its last correction has no correct digit, and may well be zero. It becomes so.
   */
  void clearNoise(const T* correction) {
    for (Index j = 0; j < std::ssize(head); j++) {
      const double error = errors[j];
      for (Index k = kParts<T> * j; k < kParts<T> * (j + 1) && error < kInfinity; k++) {
        if (std::fabs(partsOf(head.data())[k]) > std::min(error, 16 * std::fabs(partsOf(correction)[k]))) continue;
        partsOf(head.data())[k] = partsOf(tail.data())[k] = 0, errors[j] = 3 * error;
      }
    }
  }

  std::vector<T> head, tail;
  std::vector<double> errors;
  std::vector<int> exponents;
  /** The least that ‖W^½·(b − A·x)‖₂ can be. */
  Length minimum{kInfinity, 0};
};

/**
 * The least-squares solution for the right-hand side as given, or if `shortest` the shortest solution of the adjoint
 * system. `sensitivities[j]` is at least the length of row j of M⁺. With none, nothing is refined or bounded.
 */
template <class T>
Approximation<T> refineExactly(const PivotedQr<T>& qr, std::span<const double> sensitivities, bool shortest,
                               const T* given);

}  // namespace lapack_native::solvers::least_squares
