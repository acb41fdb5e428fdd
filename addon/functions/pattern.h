// What the sizes and the zeros of a square matrix say before any arithmetic is done on it.
#pragma once

#include "kernels/buffer.h"
#include "kernels/submatrix.h"

namespace lapack_native::functions {

/** A scaling by no more bits than this can do neither much good nor much harm. */
inline constexpr double kMildRange = 3;

/** lib/linalg/arithmetic/balancing.ts describes the fields. */
struct Pattern {
  Buffer<Int> block;
  Int blocks;
  double grading, range = kInfinity;
  bool triangular, graded, uneven, balanced;

  template <class T>
  explicit Pattern(Submatrix<T> a);
};

/** As the routine of this name. */
template <class T>
void gebalance(Int n, T* a, Int lda, Int* block, double floor, Int* order, Int* full, Int* least, double* range);

}  // namespace lapack_native::functions
