// Scalar arithmetic for all four element types: sizes, exact scaling and exact sums.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "backend/scalar.h"
#include "kernels/table.h"

/** Expands `X(T)` for each element type, to instantiate a template. */
#define FOR_EACH_SCALAR(X) X(float) X(double) X(std::complex<float>) X(std::complex<double>)

namespace lapack_native {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/** How many real numbers make one element. */
template <class T>
inline constexpr Index kParts = kComplex<T> ? 2 : 1;

/** The type of the same kind as T, real or complex, whose parts are R. */
template <class T, class R>
using WithParts = std::conditional_t<kComplex<T>, std::complex<R>, R>;

template <class T>
Real<T>* partsOf(T* x) {
  return reinterpret_cast<Real<T>*>(x);
}

template <class T>
const Real<T>* partsOf(const T* x) {
  return reinterpret_cast<const Real<T>*>(x);
}

template <class T>
T conjugate(T x) {
  if constexpr (kComplex<T>) {
    return std::conj(x);
  } else {
    return x;
  }
}

/** |re| + |im|, LAPACK's cheap size of a number. */
template <class T>
double abs1(T x) {
  if constexpr (kComplex<T>) {
    return double{std::fabs(x.real())} + std::fabs(x.imag());
  } else {
    return std::fabs(x);
  }
}

/** max(|re|, |im|), which cannot overflow. */
template <class T>
double largestPart(T x) {
  return std::max<double>(std::fabs(std::real(x)), std::fabs(std::imag(x)));
}

template <class T>
bool isFinite(T x) {
  return std::isfinite(std::real(x)) && std::isfinite(std::imag(x));
}

/** The largest abs1 in a vector, or infinity if it holds a NaN. */
template <class T>
double maxAbs(Index n, const T* x) {
  double largest = 0;
  bool unordered = false;
  for (Index i = 0; i < n; i++) {
    const double size = abs1(x[i]);
    largest = std::max(largest, size);
    unordered |= size != size;
  }
  return unordered ? kInfinity : largest;
}

/** ⌊log₂ x⌋ of a finite x > 0. */
inline int exponentOf(double x) {
  const int biased = static_cast<int>(std::bit_cast<std::uint64_t>(x) >> 52);
  return biased > 0 ? biased - 1023 : std::ilogb(x);
}

/** 2ᵉ, for |e| ≤ 1022. */
inline double powerOfTwo(int e) { return std::bit_cast<double>(static_cast<std::uint64_t>(e + 1023) << 52); }

/** x·2ᵉ for any e. It is exact unless it overflows or underflows. */
template <class T>
T shifted(T x, int e) {
  if constexpr (kComplex<T>) {
    return {shifted(x.real(), e), shifted(x.imag(), e)};
  } else {
    return static_cast<T>(e >= -1022 && e <= 1022 ? x * powerOfTwo(e) : std::ldexp(double{x}, e));
  }
}

/** A number in doubled precision: the unevaluated sum head + tail. */
template <class T>
struct Doubled {
  T head, tail;

  /** Knuth's TwoSum: a + b exactly, with the rounded sum as the head. */
  static Doubled sum(T a, T b) {
    const T head = a + b, taken = head - a;
    return {head, (a - (head - taken)) + (b - taken)};
  }

  /** b − (head + tail), rounded. */
  T takenFrom(T b) const {
    const Doubled heads = sum(b, -head);
    return heads.head + (heads.tail - tail);
  }

  Doubled operator+(Doubled other) const {
    const Doubled heads = sum(head, other.head);
    return sum(heads.head, heads.tail + (tail + other.tail));
  }
};

}  // namespace lapack_native
