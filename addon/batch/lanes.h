// The kernels that work on one small problem in each lane of a vector, always in double precision. They finish the
// problems for which they can vouch, and leave the others in doubt. No lane's result depends on another's.
#pragma once

#include "backend/scalar.h"
#include "kernels/table.h"

namespace lapack_native::kernels {

enum class Operation { solve, multiply, invert, determinant, cholesky, eigh, svd };

/** The largest order of any kernel. */
inline constexpr Index kMostAcrossLanes = 64;

/** A pivot is doubtful below this fraction of the entries above it, or further from 1 than this factor. */
inline constexpr double kCancellation = 0x1p-26, kPivotRange = 0x1p400;

/** The componentwise backward error, in units of eps, that elimination seldom exceeds unless its pivots grow. */
constexpr double usualBackwardError(Index n) { return 8 + static_cast<double>(n); }

/** The `info` of a problem that the single-problem code must settle. */
inline constexpr Int kInDoubt = -1;

/** Those of the failures that have no pivot to name, less n. lib/linalg/batch/problems.ts has the same. */
enum Failure : Int { kNotFinite = 1, kNotSymmetric, kOutOfReach };

/** Problems of order n, one after another. */
struct Batch {
  Index n = 0, count = 0;
  bool complex = false, single = false, byRows = false;
  /** The triangle of a Hermitian matrix that is read: 'L', 'U' or 'B' for both. */
  char uplo = 'B';
  const void *a = nullptr, *b = nullptr;
  /** In the order of the routine's arguments. */
  void* results[3] = {};
  /** Null for products, which cannot fail. */
  Int* info = nullptr;
};

/** How many problems make one group. */
Index laneCount();

/** Works on the problems from `first` to before `end`, of an order from 1 to kMostAcrossLanes. */
void runAcrossLanes(Operation operation, const Batch& batch, Index first, Index end);

}  // namespace lapack_native::kernels
