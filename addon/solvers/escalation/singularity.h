// Decides whether a matrix is exactly singular, by arithmetic modulo primes.
#pragma once

#include "solvers/escalation/digits.h"

namespace lapack_native::solvers {

enum class Singularity {
  /** Proved nonsingular, or, if every prime was unlucky, not known to be singular. */
  none,
  /** The determinant is a multiple of a 600-bit power of a prime, but the work allowed did not prove it zero. */
  presumed,
  proved
};

/** For a square A with balanced digits. A proof that it is singular may take about `mostWork` operations. */
template <class T>
Singularity findSingularity(const Digits<T>& a, double mostWork);

}  // namespace lapack_native::solvers
