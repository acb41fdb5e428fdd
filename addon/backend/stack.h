// OpenBLAS's threaded factorizations put half a megabyte on the stack at each level of their recursion. A Worker has
// four megabytes by default, and may have far less.
#pragma once

#include <cstddef>

namespace lapack_native::backend {

/** Calls `task(context)` here if this thread has `bytes` of stack left, and otherwise on a thread that has. */
void withStack(std::size_t bytes, void (*task)(void*), void* context);

}  // namespace lapack_native::backend
