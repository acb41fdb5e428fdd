// The `select` function that the Schur drivers call for each eigenvalue.
#pragma once

#include <complex>

namespace lapack_native {

/** In the order of `REGIONS` in lib/call/scalars.ts. */
enum class Region { none, leftHalfPlane, rightHalfPlane, insideUnitCircle, outsideUnitCircle, custom };

/** Decides on the eigenvalue alpha / beta. LAPACK passes no context, so each thread has a current selector. */
struct Selector {
  Region region = Region::none;
  bool (*custom)(void* context, std::complex<double> alpha, std::complex<double> beta) = nullptr;
  void* context = nullptr;

  static const Selector*& current();
};

/** The C function to give to a routine of this precision. It asks the current selector. */
void* selectorFunction(char precision, bool quotient);

}  // namespace lapack_native
