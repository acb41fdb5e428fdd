#pragma once

#include "kernels/arithmetic.h"

namespace lapack_native::solvers::least_squares {

/** A sum held as four doubles, which is exact but for what it counts as `lost`. The proofs rest on every line. */
struct Fourfold {
  static constexpr int kLength = 4;
  static constexpr double kLeast = std::numeric_limits<double>::denorm_min();

  double parts[kLength] = {};
  double lost = 0;

  void add(double x, int first = 0) {
    for (int k = first; k < kLength; k++) {
      const auto [head, tail] = Doubled<double>::sum(parts[k], x);
      parts[k] = head, x = tail;
    }
    lost += std::fabs(x);
  }

  void addProduct(double a, double b) {
    if (a == 0 || b == 0) return;
    const double product = a * b;
    // Below this the error of the product can underflow.
    if (std::fabs(product) < 0x1p-960) lost += kLeast;
    add(product);
    add(std::fma(a, b, -product), 1);
  }

  /** Moves as much as it can into the first parts, without changing the sum. */
  void distil() {
    for (int pass = 1; pass < kLength; pass++) {
      for (int k = kLength - 1; k > 0; k--) {
        const auto [head, tail] = Doubled<double>::sum(parts[k - 1], parts[k]);
        parts[k - 1] = head, parts[k] = tail;
      }
    }
  }

  /** But for its own rounding, bounds the distance of the exact sum from that of the first `count` parts. */
  double beyond(int count) const {
    double sum = lost;
    for (int k = count; k < kLength; k++) sum += std::fabs(parts[k]);
    return sum;
  }
};

}  // namespace lapack_native::solvers::least_squares
