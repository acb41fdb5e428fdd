// The four element types, and what generic code needs to know of them.
#pragma once

#include <complex>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace lapack_native {

/** LAPACK's integer. Backends with 64-bit integers are refused when they are opened. */
using Int = std::int32_t;

template <class T>
using Real = decltype(std::real(T{}));

template <class T>
inline constexpr bool kComplex = !std::is_same_v<T, Real<T>>;

/** The letter that starts a routine's name. */
template <class T>
inline constexpr char kPrecision =
    std::is_same_v<Real<T>, float> ? (kComplex<T> ? 'c' : 's') : (kComplex<T> ? 'z' : 'd');

/** The unit roundoff, which LAPACK calls eps. */
template <class T>
inline constexpr Real<T> kEps = std::numeric_limits<Real<T>>::epsilon() / 2;

}  // namespace lapack_native
