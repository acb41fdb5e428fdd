// What the machine and its container can still give. Systems grant more memory than they have, and end the process
// that touches it, so a large array is checked before that.
#pragma once

#include <cstddef>
#include <cstdio>
#include <new>

namespace lapack_native::memory {

/** A refusal of memory that says how much was wanted. It reaches JavaScript as ERR_TOO_LARGE. */
class Shortage : public std::bad_alloc {
 public:
  Shortage(double wanted, double available) {
    std::snprintf(text_, sizeof text_, "%.3g GB more are needed, and %.3g GB are free", wanted / 1e9, available / 1e9);
  }
  /** For an array that the backend cannot index. */
  Shortage(std::ptrdiff_t rows, std::ptrdiff_t cols, std::size_t element) {
    const double bytes = static_cast<double>(rows) * static_cast<double>(cols) * static_cast<double>(element);
    std::snprintf(text_, sizeof text_, "a %td×%td array (%.3g GB) is needed, but LAPACK takes fewer than 2³¹ elements",
                  rows, cols, bytes / 1e9);
  }
  const char* what() const noexcept override { return text_; }

 private:
  char text_[128];
};

/** Throws Shortage unless there is room to touch these fresh pages, beside all that were claimed and are untouched. */
void claim(const void* data, std::size_t bytes);

/** The bytes in blocks that this thread has allocated, less those that it has freed. */
std::ptrdiff_t& allocatedByThread();

}  // namespace lapack_native::memory
