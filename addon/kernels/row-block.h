// Products and solves for a block of rows of a tall matrix. They call no backend, so each thread can take its own
// block.
#pragma once

#include "kernels/table.h"

namespace lapack_native::kernels {

/** The rows of a block come in multiples of the first. Every matrix here has zeros up to a multiple of the second. */
inline constexpr Index kRowStep = 32, kColumnStep = 12;

/** Real columns. */
struct RowBlock {
  double* data;
  Index rows, cols, stride;

  double* column(Index j) const { return data + j * stride; }
};

/** The small matrices are square, with the leading dimension `ld`. */
struct RowBlockKernels {
  /** Adds Bᵀ·B to the upper triangle of G, and may change the lower. */
  void (*addGram)(const RowBlock& b, double* g, Index ld);
  /** Replaces B by B·R⁻¹, for an upper triangular R that is given with the reciprocals of its diagonal. */
  void (*divide)(const RowBlock& b, const double* r, Index ld);
  /** Writes B·W to a block of the same shape. */
  void (*multiply)(const RowBlock& b, const double* w, Index ld, double* product);
};

const RowBlockKernels& rowBlockKernels();

}  // namespace lapack_native::kernels
