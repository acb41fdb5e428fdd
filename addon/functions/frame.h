// The order and the units in which a square matrix is worked on. Neither rounds anything.
#pragma once

#include "functions/pattern.h"

namespace lapack_native::functions {

/** The basis whose k-th vector is the unit vector i = `order[k]`, times 2^`exponents[i]`. */
struct Frame {
  Int n;
  Buffer<Int> order, exponents;
  bool isIdentity;

  /** Block triangular order, with no scaling. */
  Frame(Int size, const Pattern& pattern);

  /** The least scaling that brings the largest entry of A down to `floor`, or as far as balancing would. */
  template <class T>
  Frame(Submatrix<T> a, const Pattern& pattern, double floor) : n(a.rows), order(n), exponents(n), isIdentity(false) {
    const Buffer<Int> full(n);
    double range;
    gebalance(n, a.data, a.ld, pattern.block.data(), floor, order.data(), full.data(), exponents.data(), &range);
  }

  /** B := 2^shift·A in this frame. Both are contiguous. */
  template <class From, class To>
  void enter(const From* a, To* b, int shift = 0) const {
    if (isIdentity && shift == 0) return void(std::copy_n(a, Index{n} * n, b));
    forEachEntry([&](Index given, Index framed, int e) { b[framed] = shifted<To>(a[given], shift + e); });
  }

  /** A := 2^shift·B out of it. */
  template <class From, class To>
  void leave(const From* b, To* a, int shift = 0) const {
    if (isIdentity && shift == 0) return void(std::transform(b, b + Index{n} * n, a, [](From x) { return To(x); }));
    forEachEntry([&](Index given, Index framed, int e) { a[given] = To(shifted(b[framed], shift - e)); });
  }

  /** Calls `visit` with the place of each entry as given and in the frame, and the exponent that it gains there. */
  template <class Visit>
  void forEachEntry(Visit visit) const {
    for (Index l = 0; l < n; ++l) {
      const Index j = order[l];
      for (Index k = 0; k < n; ++k) visit(order[k] + j * n, k + l * n, exponents[j] - exponents[order[k]]);
    }
  }
};

}  // namespace lapack_native::functions
