// A vector of one double, for a CPU without fused multiply-add.

#include "kernels/vectors/lane.h"

using Vector = Lane;

inline Lane mulAdd(Lane a, Lane b, Lane c) { return a * b + c; }
inline Lane negMulAdd(Lane a, Lane b, Lane c) { return c - a * b; }

/** Rounds to 26 bits. Veltkamp's multiplication would overflow from 2⁹⁹⁶ on. */
inline Lane upperHalf(Lane a) {
  constexpr std::uint64_t kHalf = std::uint64_t{1} << 26;
  return {std::bit_cast<double>((std::bit_cast<std::uint64_t>(a.v) + kHalf) & ~(2 * kHalf - 1))};
}

/** Dekker's a·b − p, since std::fma is very slow where the CPU lacks it. */
inline Lane productError(Lane a, Lane b, Lane p) {
  const Lane a1 = upperHalf(a), a2 = a - a1, b1 = upperHalf(b), b2 = b - b1;
  return ((a1 * b1 - p) + a1 * b2 + a2 * b1) + a2 * b2;
}
