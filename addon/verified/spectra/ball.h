// Matrices in doubled precision with a bound on the error of each entry. docs/verified-spectra.md has the reasoning for
// this folder.
#pragma once

#include "kernels/submatrix.h"
#include "memory/scratch.h"
#include "verified/sums.h"

namespace lapack_native::verified {

/**
 * Every matrix within `radius` of head + tail, entry by entry, in |re| + |im|. All three are contiguous columns. The
 * tail, which is at most eps times the head in each part, and the radius are zero if their storage is null.
 */
template <class T>
struct Ball {
  Ball() = default;
  Ball(Index rows, Index cols) : rows(rows), cols(cols), head(static_cast<std::size_t>(rows * cols)) {}

  Index count() const { return rows * cols; }
  T tailAt(Index k) const { return tail.data() ? tail[k] : T(0); }
  double radiusAt(Index k) const { return radius.data() ? radius[k] : 0; }
  void addTail() { tail = Scratch<T>(count()); }
  void addRadius() { radius = Scratch<double>(count()); }
  Submatrix<T> heads() const { return shaped(head.data()); }

  template <class U>
  Submatrix<U> shaped(U* data) const {
    return {data, static_cast<Int>(rows), static_cast<Int>(cols), static_cast<Int>(rows)};
  }

  Index rows = 0, cols = 0;
  Scratch<T> head, tail;
  Scratch<double> radius;
};

/** How a product is formed. */
struct Effort {
  /** Zero for working precision. Each slice gains some 22 bits. */
  int slices;
  /**
   * Whether the error of an entry is relative to its own terms, as graded matrices need, and not to the norms of a row
   * and a column. Any slices then stand for threefold sums, which are several times slower than gemm.
   */
  bool componentwise = false;
  /** So many leading columns of the product need only one slice. */
  Index coarseCols = 0;

  Effort plain() const { return {0, componentwise}; }
};

/** Makes column j of C, which has a tail and a radius, the negative of the sums. */
template <class T>
void setNegated(const Ball<T>& c, Index j, Sums<T>& sums);

/** Aᴴ·X. */
template <class T>
Ball<T> product(const Ball<T>& a, const Ball<T>& x, Effort effort);

/** P − Q·diag(d), with no tail: its terms cancel. */
template <class T>
Ball<T> residual(const Ball<T>& p, const Ball<T>& q, const T* d);

template <class T>
Ball<T> adjoint(const Ball<T>& a);

/** At least the size of each entry of every matrix in the ball. */
template <class T>
Scratch<double> magnitudes(const Ball<T>& a);

/** The ball of `entry(i, j)`·2^`shift(i, j)`, which has a radius if an entry underflows. */
template <class T, class Entry, class Shift>
Ball<T> scaledBall(Index rows, Index cols, Entry entry, Shift shift) {
  Ball<T> a(rows, cols);
  bool exact = true;
  for (Index j = 0; j < cols; j++) {
    for (Index i = 0; i < rows; i++) {
      const T given = entry(i, j);
      const int e = shift(i, j);
      a.head[i + j * rows] = shifted(given, e);
      exact &= e >= 0 || shifted(a.head[i + j * rows], -e) == given;
    }
  }
  if (!exact) a.addRadius(), std::fill_n(a.radius.data(), a.count(), kTiny);
  return a;
}

}  // namespace lapack_native::verified
