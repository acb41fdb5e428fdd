#pragma once

#include <atomic>
#include <thread>

#include "kernels/arithmetic.h"
#include "kernels/parallel.h"

namespace lapack_native::kernels {

/** How many threads are worth waking for so many products of elements, in tiles. */
template <class T>
int threadsForProducts(double products) {
  // A pass over one number takes about as long as so many products in double precision.
  constexpr double kProductsForEachNumber = 8;
  return threadsFor(products * kParts<T> * sizeof(T) / sizeof(double) / kProductsForEachNumber);
}

/**
 * Works through steps of which each needs all those before it. A thread takes the next step k, calls `update(j, k)` for
 * each j < k as soon as j is finished, and then `finish(k)`, which returns whether to go on. So the data of a step
 * stays in one core's cache, and is finished while the other threads are still busy with updates. Neither may throw.
 */
template <class Update, class Finish>
void inPipeline(int threads, Index steps, const Update& update, const Finish& finish) {
  std::atomic<Index> finished = 0;
  std::atomic<bool> failed = false;
  // The steps are taken in order, so one that is waited for is always in the hands of a thread.
  forChunks(threads, steps, 1, [&](Index k, Index) {
    for (Index j = 0; j < k; j++) {
      while (finished <= j && !failed) std::this_thread::yield();
      if (failed) return;
      update(j, k);
    }
    finish(k) ? finished.store(k + 1) : failed.store(true);
  });
}

}  // namespace lapack_native::kernels
