#include "batch/lanes.h"

#include <algorithm>

#include "kernels/buffer.h"

// Inlines all that a function calls, so that its constants reach their loops.
#if defined(__GNUC__)
#define FLATTENED __attribute__((flatten))
#else
#define FLATTENED
#endif

#define KERNELS_FILE "batch/lanes/kernels.h"
#include "kernels/each-target.h"

namespace lapack_native::kernels {

Index laneCount() { return FOR_THIS_CPU(kLanes); }

void runAcrossLanes(Operation operation, const Batch& batch, Index first, Index end) {
  const Index n = batch.n, parts = batch.complex ? 2 : 1;
  const Buffer<Int> places(parts * n * n);
  for (Index line = 0, p = 0; line < n; line++) {
    for (Index k = 0; k < n; k++) {
      const Index place = parts * (batch.byRows ? line + k * n : k + line * n);
      for (Index part = 0; part < parts; part++) places[p++] = static_cast<Int>(place + part);
    }
  }
  // No kernel takes more than three matrices and six vectors.
  const Scratch<double> work(static_cast<std::size_t>(laneCount() * parts * n * (3 * n + 6)));
  FOR_THIS_CPU(run)(operation, batch, first, end, places.data(), work.data());
}

}  // namespace lapack_native::kernels
