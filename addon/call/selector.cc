#include "call/selector.h"

#include "backend/scalar.h"

namespace lapack_native {
namespace {

Int decide(std::complex<double> alpha, std::complex<double> beta) {
  const Selector& selector = *Selector::current();
  // The real part of alpha / beta has the sign of this, which cannot overflow. An infinite eigenvalue has neither.
  const double side = beta == 0.0 ? 0 : std::real(alpha * std::conj(beta / std::abs(beta)));
  switch (selector.region) {
    case Region::leftHalfPlane:
      return side < 0;
    case Region::rightHalfPlane:
      return side > 0;
    case Region::insideUnitCircle:
      return std::abs(alpha) < std::abs(beta);
    case Region::outsideUnitCircle:
      return std::abs(alpha) > std::abs(beta);
    case Region::custom:
      return selector.custom(selector.context, alpha, beta);
    default:
      return 0;
  }
}

template <class T>
void* functionFor(bool quotient) {
  if constexpr (kComplex<T>) {
    if (quotient) return reinterpret_cast<void*>(+[](const T* alpha, const T* beta) { return decide(*alpha, *beta); });
    return reinterpret_cast<void*>(+[](const T* w) { return decide(*w, 1); });
  } else {
    if (quotient) {
      return reinterpret_cast<void*>(
          +[](const T* re, const T* im, const T* beta) { return decide({*re, *im}, *beta); });
    }
    return reinterpret_cast<void*>(+[](const T* re, const T* im) { return decide({*re, *im}, 1); });
  }
}

}  // namespace

const Selector*& Selector::current() {
  thread_local const Selector* selector = nullptr;
  return selector;
}

void* selectorFunction(char precision, bool quotient) {
  switch (precision) {
    case 's':
      return functionFor<float>(quotient);
    case 'd':
      return functionFor<double>(quotient);
    case 'c':
      return functionFor<std::complex<float>>(quotient);
    default:
      return functionFor<std::complex<double>>(quotient);
  }
}

}  // namespace lapack_native
