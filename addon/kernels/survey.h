#pragma once

#include "kernels/view.h"

namespace lapack_native::kernels {

/** What one pass tells about the rows, or the columns, of a matrix. */
struct Lines {
  /** The largest sum of magnitudes, or infinity after a NaN. */
  double norm = 0;
  /** The range of the lines' largest magnitudes. */
  double leastMax = kInfinity, greatestMax = 0;
};

struct Survey {
  Lines rows, cols;
};

/** Surveys the stored entries, unscaled. */
template <class T>
Survey survey(const View<T>& a);

}  // namespace lapack_native::kernels
