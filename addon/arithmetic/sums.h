// What the summation kernels of all instruction sets share.
#pragma once

#include "kernels/arithmetic.h"

namespace lapack_native::arithmetic {

enum class Term { kEntry, kSquare, kProduct, kComplexProduct };

/** Term k is scale·x[k], its square, or x[k]·y[k]. A complex product has a second: x[k] times the other part of y. */
template <class R, Term kind>
struct Terms {
  static constexpr int kSums = kind == Term::kComplexProduct ? 2 : 1;
  static constexpr bool kReadsY = kind == Term::kProduct || kind == Term::kComplexProduct;
  /** The numbers in a cache line. */
  static constexpr Index kInLine = 64 / sizeof(R);
  /**
   * How many terms are added plainly before their sum joins the compensated one. So the error does not grow with the
   * length, and the compensation costs little. Doubles that are merely added have no other rounding, and get none.
   */
  static constexpr Index kRun = kind == Term::kEntry && sizeof(R) == sizeof(double) ? 1 : 8;

  const R* x;
  const R* y;
  double scale;
};

/** Each of the sums, of the terms at even places and of those at odd ones: the parts, where entries are complex. */
struct Totals {
  Doubled<double> of[2][2];
};

/** The most rows that are summed together, whose running sums stay in the first-level cache. */
inline constexpr Index kMostRows = 1024;

/** Adds x by Knuth's TwoSum. The head is always the plain sum, and so is right where that is infinite. */
inline void accumulate(Doubled<double>& sum, Doubled<double> x) {
  const auto heads = Doubled<double>::sum(sum.head, x.head);
  sum = {heads.head, sum.tail + (x.tail + heads.tail)};
}

inline double rounded(Doubled<double> sum) { return std::isfinite(sum.tail) ? sum.head + sum.tail : sum.head; }

}  // namespace lapack_native::arithmetic
