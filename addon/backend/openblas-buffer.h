// OpenBLAS works in buffers of a fixed size, and its threaded routines write past their ends on very large arrays.
#pragma once

#include <algorithm>
#include <cstddef>

#include "backend/library.h"
#include "backend/threads.h"

namespace lapack_native::backend {

inline bool overflowsBuffer(std::size_t bytes) {
#if defined(__x86_64__) || defined(_M_X64)
  constexpr std::size_t kBuffer = std::size_t{120} << 20;
#else
  constexpr std::size_t kBuffer = std::size_t{28} << 20;
#endif
  return bytes > kBuffer && identity()->name == "openblas";
}

/** For a routine that keeps a vector as long as the array's longer side for each thread. */
inline bool vectorsOverflow(std::size_t rows, std::size_t cols, std::size_t element) {
  constexpr std::size_t kGap = std::size_t{8} << 10;
  return overflowsBuffer(static_cast<std::size_t>(threads() + 2) * (std::max(rows, cols) * element + kGap));
}

/** For LU, in which each thread packs a panel of its columns. One of them factors the next panel, and takes none. */
inline bool panelsOverflow(std::size_t rows, std::size_t cols, std::size_t element) {
  constexpr std::size_t kDeepestPanel = 384;
  const auto sharers = static_cast<std::size_t>(std::max(1, threadsNow() - 1));
  return overflowsBuffer(std::min(std::min(rows, cols) / 2 + 8, kDeepestPanel) * cols * element / sharers);
}

}  // namespace lapack_native::backend
