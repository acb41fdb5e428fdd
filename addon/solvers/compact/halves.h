// A tridiagonal matrix can be eliminated from both ends at once, since the two halves meet only in the middle.
#pragma once

#include "kernels/parallel.h"

namespace lapack_native::solvers {

/** The rows from `first` up to but not including `end`, which is in the middle. Side 0 goes down, and side 1 up. */
struct Half {
  Index side, first, step, end;
};

/** Calls `body` for the half that ends at row `upperEnd` and for the one that ends at `lowerEnd`. */
template <class Body>
void forHalves(Index n, Index upperEnd, Index lowerEnd, const Body& body) {
  // A row waits for the one before, for as long as a plain pass takes over this many numbers.
  constexpr double kWorkOfRow = 16;
  kernels::forChunks(kernels::threadsFor(kWorkOfRow * static_cast<double>(n)), 2, 1, [&](Index side, Index) {
    body(side == 0 ? Half{0, 0, 1, upperEnd} : Half{1, n - 1, -1, lowerEnd});
  });
}

}  // namespace lapack_native::solvers
