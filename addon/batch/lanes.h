// The kernels that work on one problem in each lane of a vector.
#pragma once

#include "kernels/table.h"

namespace lapack_native::kernels {

/** The largest order that is eliminated across lanes. */
inline constexpr Index kMostAcrossLanes = 64;

/** A pivot is doubtful below this fraction of the entries above it, or further from 1 than this factor. */
inline constexpr double kCancellation = 0x1p-26, kPivotRange = 0x1p400;

/** Systems of order n, one after another. */
template <class S>
struct Batch {
  Index n, count;
  bool complex, byRows;
  const S *a, *b;
  S* x;
  /** Gets 1 where a pivot is doubtful, b is tiny or x is not finite, and otherwise 0. */
  std::int32_t* doubtful;
  /** Room for [A b] in each lane, aligned to 64 bytes. */
  double* work;
};

struct Batches {
  Index lanes;
  void (*forFloat)(const Batch<float>&);
  void (*forDouble)(const Batch<double>&);
};

/** Those for this CPU. */
const Batches& batches();

}  // namespace lapack_native::kernels
