// Lets long native work stop once nobody waits for its result.
#pragma once

#include <atomic>
#include <stdexcept>

namespace lapack_native::backend {

/** The flag of the job that this thread runs, or null in a synchronous call. */
inline thread_local const std::atomic<bool>* abortFlag = nullptr;

/** Call it between the pieces of long work, on the thread that entered the routine. JavaScript never sees the error. */
inline void throwIfAborted() {
  if (abortFlag && abortFlag->load(std::memory_order_relaxed)) throw std::runtime_error("The job was aborted.");
}

}  // namespace lapack_native::backend
