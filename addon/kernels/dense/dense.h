// Our own LU, Cholesky and substitution in full storage, for all four element types. They work on the matrix where it
// lies, while a backend spends much of its time on packing, on calls, and on threads that wait for each panel.
#pragma once

#include "kernels/arithmetic.h"

namespace lapack_native::kernels {

/** A triangle of a column-major array. Its diagonal is implied if `unit`. */
template <class T>
struct TriangleOf {
  const T* origin;
  Index stride, order;
  bool upper, unit;
  /** The diagonals below the main one. A lower triangle with fewer than it could have is a PaddedBand. */
  Index below = order;
};

/**
 * What an instruction set provides. In an elimination all arrays have the leading dimension `ld`, and all numbers
 * of rows and columns are multiples of `block`. Products are taken away one by one, so the results do not depend on how
 * the work is cut, and equal rows stay equal and end in a zero pivot.
 */
template <class T>
struct DenseKernels {
  /** Zero if there are no such kernels. */
  Index block;
  /** The greatest order at which they beat a tuned backend. */
  Index mostOrder;
  /** C −= A·B. */
  void (*subtractProduct)(T* c, const T* a, const T* b, Index rows, Index cols, Index depth, Index ld);
  /** C −= A·Bᴴ, where B is the first rows of A. Above the blocks on its diagonal C is not touched. */
  void (*subtractGram)(T* c, const T* a, Index rows, Index cols, Index depth, Index ld);
  /** B = L⁻¹·B for a unit lower triangle. */
  void (*solveUnitLower)(const T* l, T* b, Index order, Index cols, Index ld);
  /** LU of the first `count` columns of one block, from the diagonal down. Pivots count from 0, and a zero one stays.
   */
  void (*eliminate)(T* panel, Index rows, Index count, Index ld, Int* pivots);
  /** The same for Cholesky. Returns the number of pivots that were positive before one was not. */
  Index (*eliminateDefinite)(T* panel, Index rows, Index count, Index ld);
  /** As trsm, for a few contiguous columns. */
  void (*substitute)(const TriangleOf<T>&, bool adjoint, T* x, Index count);
  /** x −= A·y, or x −= Aᴴ·y. */
  void (*subtractVector)(const T* a, Index ld, Index rows, Index cols, bool adjoint, const T* y, T* x);
  /** Multiplies `strip` contiguous rows, which are zero before column `top`, by U⁻¹·L⁻¹. */
  void (*invertRows)(const T* lu, Index ld, Index n, Index top, T* rows);
  Index strip;
  /** Whether the finite A equals Bᵀ, or Bᴴ if `conjugated`. It has at least `block` rows and columns. */
  bool (*areMirrored)(const T* a, const T* b, Index rows, Index cols, Index ld, bool conjugated);
  /** C = (I − τ·v·vᴴ)·C, where the first entry of v is implied to be 1. */
  void (*reflect)(const T* v, T tau, T* c, Index rows, Index cols, Index ld);
  /** The greatest order at which that beats a backend's blocks of reflectors. */
  Index mostReflected;
};

template <class T>
const DenseKernels<T>& denseKernels();

/** A square array that is bordered by zeros to whole blocks. */
template <class T>
struct Bordered {
  explicit Bordered(Index n);

  Index size() const { return ld * order; }

  /** Writes the border, and for a `lower` triangle also the zeros above it in the blocks on the diagonal. */
  void clearBorder(bool lower) const;

  Index n, order, ld;
  T* data = nullptr;
};

/** As getrf. A zero pivot is left on the diagonal. */
template <class T>
void factorLu(const Bordered<T>& a, Int* ipiv);

/** As potrf for the lower triangle, whose `info` it returns. */
template <class T>
Int factorCholesky(const Bordered<T>& a);

/** As trsm, for a few contiguous columns. No product is skipped, so a NaN anywhere in the triangle shows in each. */
template <class T>
void substitute(const TriangleOf<T>& t, bool adjoint, T* b, Index count);

/** As getri, into the contiguous y. */
template <class T>
void invertLu(const T* lu, Index ld, Index n, const Int* ipiv, T* y);

}  // namespace lapack_native::kernels
