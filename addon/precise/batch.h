// Some columns of B and X while they are refined. Each pair is a copy times a power of two, which keeps residuals of
// size eps² clear of underflow.
#pragma once

#include "kernels/buffer.h"
#include "precise/system.h"
#include "solvers/refine.h"

namespace lapack_native::precise {

template <class T>
class Batch {
 public:
  /** Enough columns for the speed of matrix products, and few enough for their memory not to matter. */
  static Index mostColumns(Index n) { return std::clamp<Index>((Index{1} << 19) / n, 1, 256); }

  /** Copies `columns` columns from `first`. If `doubled`, each solution is y + tail throughout. */
  Batch(const System<T>& system, const Sides<T>& sides, Index first, Index columns, bool doubled);

  void refine(const solvers::Controls<T>& controls);

  /** Writes diag(c)·y to X, or y if c is null. What that rounds off y moves to the tail, so the two agree. */
  void store(const Real<T>* c);

  /** The residuals of y + tail, or of y alone, in contiguous columns. They last until the next call. */
  const T* residuals(bool withTails, kernels::Precision precision = kernels::Precision::doubled);

  /** The componentwise backward error of each y. */
  void backwardErrors(Real<T>* berr);

  const solvers::Column<T>& operator[](Index k) const { return columns_[k]; }

  /** The exponent of the factor by which column k was multiplied. */
  int shift(Index k) const { return shifts_[k]; }

  const Index count;

 private:
  const System<T>& system_;
  const Index n_, ldx_;
  T* const x_;
  Buffer<T> b_, y_, tails_, residuals_;
  Buffer<int> shifts_;
  Buffer<solvers::Column<T>> columns_;
};

}  // namespace lapack_native::precise
