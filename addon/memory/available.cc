#include "memory/available.h"

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <vector>

#include "memory/machine.h"
#include "memory/pages.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace lapack_native::memory {
namespace {

/** Asking the system takes about as long as touching a hundredth of this. */
constexpr std::size_t kLeastChecked = std::size_t{32} << 20;

/** Left for the small arrays that are not checked, and for the backend's buffers. */
constexpr double kReserve = 32 << 20;

struct Range {
  std::uintptr_t start;
  std::size_t bytes;
};

/** The bytes of a range that have no memory behind them yet; none if it is no longer mapped. */
std::size_t untouched([[maybe_unused]] Range range) {
#ifdef __linux__
  const std::size_t page = pages::size();
  std::vector<unsigned char> resident(range.bytes / page);
  void* first = reinterpret_cast<void*>(range.start / page * page);
  if (mincore(first, resident.size() * page, resident.data()) != 0) return 0;
  return page * static_cast<std::size_t>(std::ranges::count_if(resident, [](int flags) { return !(flags & 1); }));
#else
  return 0;
#endif
}

}  // namespace

void claim(const void* data, std::size_t bytes) {
  if (bytes < kLeastChecked) return;
  // Never destroyed: other threads may still be running when the process exits.
  static auto& mutex = *new std::mutex;
  static auto& claimed = *new std::vector<Range>;
  const std::lock_guard lock(mutex);
  const Range range{reinterpret_cast<std::uintptr_t>(data), bytes};
  double free = freeBytes() - kReserve;
  std::erase_if(claimed, [&](Range old) {
    const bool replaced = old.start < range.start + bytes && range.start < old.start + old.bytes;
    const std::size_t pending = replaced ? 0 : untouched(old);
    free -= static_cast<double>(pending);
    return pending < kLeastChecked / 8;
  });
  if (static_cast<double>(bytes) > free) throw Shortage(static_cast<double>(bytes), std::max(free, 0.0));
  claimed.push_back(range);
}

std::ptrdiff_t& allocatedByThread() {
  thread_local std::ptrdiff_t bytes = 0;
  return bytes;
}

}  // namespace lapack_native::memory
