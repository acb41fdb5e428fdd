#pragma once

#include <cmath>
#include <cstdint>

namespace lapack_native::solvers {

/** Pseudo-random numbers for test vectors that no structure of a matrix lines up with. Results stay repeatable. */
class Noise {
 public:
  Noise() = default;
  /** Another sequence for each seed. That of 0 is the default one. */
  explicit Noise(std::uint64_t seed) { state_ ^= (seed ^ (seed >> 13)) * 0xd1342543de82ef95u; }

  /** Between ½ and 1. */
  double positive() {
    state_ = state_ * 6364136223846793005u + 1442695040888963407u;
    return 0.5 + static_cast<double>(static_cast<std::int64_t>(state_ >> 12)) * 0x1p-53;
  }

  /** The same, with either sign. */
  double signedValue() {
    const double size = positive();
    return std::copysign(size, 0.75 - positive());
  }

 private:
  std::uint64_t state_ = 0x9e3779b97f4a7c15u;
};

}  // namespace lapack_native::solvers
