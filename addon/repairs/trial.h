// What the trials of a backend's functions have in common.
#pragma once

#include <cmath>
#include <complex>
#include <limits>
#include <string>

#include "backend/function.h"
#include "backend/isolation.h"
#include "backend/repair.h"
#include "kernels/arithmetic.h"

namespace lapack_native::repairs {

using backend::offerRepair;
using backend::original;

template <class T>
using Limits = std::numeric_limits<Real<T>>;

/** Whether a result is right but for a few roundings. NaN is not. */
template <class T>
bool isNear(T got, T wanted) {
  return abs1(got - wanted) <= 16 * kEps<T> * abs1(wanted);
}

template <class T>
bool hasNan(T x) {
  return std::isnan(std::real(x)) || std::isnan(std::imag(x));
}

/** The trial of a function that is sound if its call of this one, offered before it, gets any repair of that. */
inline auto reaches(const std::string& inner) {
  return [inner](auto, const backend::LibrarySet& libraries) {
    return !backend::repairFor(inner) || backend::canRedirect(libraries);
  };
}

}  // namespace lapack_native::repairs
