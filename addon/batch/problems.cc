#include "batch/problems.h"

namespace lapack_native::batch {
namespace {

struct Plan {
  /** The orders up to which the lanes beat the single-problem code, with 1, 2, 4 and 8 of them. */
  Index mostOrder[4];
  /** About the work of one real problem over n³, in the numbers of a pass through memory that takes as long. */
  double cost;
};

/** In the order of Operation. */
constexpr Plan kPlans[] = {
    {{8, 32, 64, 64}, 0.125},   // solve
    {{4, 12, 24, 40}, 0.125},   // multiply
    {{8, 24, 40, 64}, 1},       // invert
    {{16, 32, 64, 64}, 0.125},  // determinant
    {{16, 32, 64, 64}, 0.125},  // cholesky
    {{8, 16, 40, 56}, 8},       // eigh
    {{8, 24, 48, 64}, 8},       // svd
};

}  // namespace

bool suitsLanes(Operation operation, Index n) {
  const int column = exponentOf(static_cast<double>(kernels::laneCount()));
  return n > 0 && n <= kPlans[static_cast<int>(operation)].mostOrder[column];
}

bool tryAcrossLanes(Operation operation, const kernels::Batch& batch) {
  const Plan& plan = kPlans[static_cast<int>(operation)];
  const Index n = batch.n, lanes = kernels::laneCount();
  if (!suitsLanes(operation, n)) return false;
  const double parts = batch.complex ? 2 : 1, line = parts * static_cast<double>(n);
  const double cost = line * static_cast<double>(n + 1) * (plan.cost * line + 2);
  // Tasks of about 50 µs share the work evenly, and each is a whole number of groups.
  const Index chunk = lanes * (1 + static_cast<Index>(16384 / cost));
  const auto* const aborted = backend::abortFlag;
  // A thread that has slept can be slow to get a core, which a batch of under half a millisecond never makes up.
  constexpr double kReluctance = 2.5;
  const int threads = kernels::threadsFor(cost * static_cast<double>(batch.count) / kReluctance);
  kernels::forChunks(threads, batch.count, chunk, [&](Index first, Index end) {
    if (!aborted || !aborted->load(std::memory_order_relaxed)) kernels::runAcrossLanes(operation, batch, first, end);
  });
  backend::throwIfAborted();
  return true;
}

}  // namespace lapack_native::batch
