// Spreads our own loops over the threads that the backend may use.
#pragma once

#include <functional>

#include "kernels/table.h"

namespace lapack_native::kernels {

/** How many threads are worth waking for a pass over this many numbers. */
int threadsFor(double numbers);

void runOnThreads(int threads, Index tasks, const std::function<void(Index)>& task);

/**
 * Calls `body(begin, end)` for ranges of at most `chunk` that cover 0 to n, and passes on what it throws. It may run on
 * the backend's own threads, so it must not call the backend, which would wait for them for ever.
 */
template <class Body>
void forChunks(int threads, Index n, Index chunk, const Body& body) {
  const auto from = [&](Index begin) { body(begin, begin + chunk < n ? begin + chunk : n); };
  if (threads > 1 && n > chunk)
    return runOnThreads(threads, (n + chunk - 1) / chunk, [&](Index k) { from(k * chunk); });
  for (Index begin = 0; begin < n; begin += chunk) from(begin);
}

}  // namespace lapack_native::kernels
