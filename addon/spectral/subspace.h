// A block of long vectors. It holds their adjoints as rows, so that a pass over a band serves them all at once.
#pragma once

#include <span>

#include "memory/scratch.h"
#include "spectral/hermitian.h"

namespace lapack_native::spectral {

/** A contiguous matrix that owns its memory. */
template <class T>
struct Owned : Submatrix<T> {
  Scratch<T> memory;

  Owned(Int rows, Int cols) : Submatrix<T>{nullptr, rows, cols, rows}, memory(Index{rows} * cols) {
    this->data = memory.data();
  }
  Index length() const { return Index{this->rows} * this->cols; }
};

/** product := W·B, where a B without an origin is the identity. */
template <class T>
void timesBand(Submatrix<T> w, const View<T>& b, Submatrix<T> product) {
  if (!b.origin) return void(std::copy_n(w.data, Index{w.rows} * w.cols, product.data));
  std::fill_n(product.data, Index{w.rows} * w.cols, T{});
  for (Int j = 0; j < w.cols; j++) {
    addMultiple<T>(w.rows, std::real(b(j, j)), &w(0, j), &product(0, j));
    for (Int i = j + 1; i < b.end(j); i++) {
      if (b(i, j) == T{}) continue;
      addMultiple(w.rows, b(i, j), &w(0, i), &product(0, j));
      addMultiple(w.rows, conjugate(b(i, j)), &w(0, j), &product(0, i));
    }
  }
}

/** W := M·W, or Mᴴ·W, by panels that stay in the cache. */
template <class T>
void transform(Submatrix<T> m, bool adjoint, Submatrix<T> w) {
  constexpr Int kPanel = 512;
  const Owned<T> copy(w.rows, kPanel);
  for (Int j = 0; j < w.cols; j += kPanel) {
    const Int width = std::min(kPanel, w.cols - j);
    std::copy_n(&w(0, j), Index{w.rows} * width, copy.data);
    multiply<T>(1, m, adjoint, copy.block(0, 0, w.rows, width), 0, w.block(0, j, w.rows, width));
  }
}

/** Puts the adjoint of the leading part of `from` in `to`. */
template <class T>
void copyAdjoint(Submatrix<T> from, Submatrix<T> to) {
  if (to.rows < to.cols) {
    for (Int j = 0; j < to.cols; j++) {
      for (Int i = 0; i < to.rows; i++) to(i, j) = conjugate(from(j, i));
    }
  } else {
    for (Int i = 0; i < to.rows; i++) {
      for (Int j = 0; j < to.cols; j++) to(i, j) = conjugate(from(j, i));
    }
  }
}

/**
 * Makes the rows of W orthonormal in B's inner product, each against those before it and against the columns of
 * `locked`, and puts W·B in `wb`. This is Cholesky QR, shifted where it fails and repeated until it changes little.
 */
template <class T>
bool orthonormalize(Submatrix<T> w, const View<T>& b, std::span<const Submatrix<T>> locked, Submatrix<T> wb) {
  constexpr int kMostPasses = 10;
  const Int p = w.rows;
  const Owned<T> gram(p, p), factor(p, p);
  for (int pass = 0; pass < kMostPasses; pass++) {
    std::vector<double> removed(p);
    if (!locked.empty()) timesBand(w, b, wb);
    for (const Submatrix<T>& z : locked) {
      const Owned<T> overlaps(p, z.cols);
      multiplyRight<T>(1, wb, z, false, 0, overlaps);
      multiplyRight<T>(-1, overlaps, z, true, 1, w);
      for (Index k = 0; k < overlaps.length(); k++) removed[k % p] += std::norm(overlaps.data[k]);
    }
    timesBand(w, b, wb);
    multiplyRight<T>(1, w, wb, true, 0, gram);
    if (maxAbs(gram.length(), gram.data) == kInfinity) return false;
    bool settled = true;
    for (double shift = 0;; shift = std::max(0x1p-46, 64 * shift), settled = false) {
      if (shift > 1) return false;
      for (Int j = 0; j < p; j++) {
        for (Int i = 0; i < p; i++) factor(i, j) = i > j ? gram(i, j) : i < j ? 0 : std::real(gram(j, j)) * (1 + shift);
      }
      if (lapack<T, "potrf">('L', p, factor.data, p) == 0) break;
    }
    for (Int j = 0; j < p; j++) settled &= 2 * std::norm(factor(j, j)) > std::real(gram(j, j)) + removed[j];
    lapack<T, "trtri">('L', 'N', p, factor.data, p);
    transform<T>(factor, false, w);
    if (!settled) continue;
    transform<T>(factor, false, wb);
    return true;
  }
  return false;
}

}  // namespace lapack_native::spectral
