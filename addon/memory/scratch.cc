#include "memory/scratch.h"

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <string_view>
#include <vector>

#include "memory/available.h"
#include "memory/guarded.h"
#include "memory/pages.h"
#include "memory/spare.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace lapack_native {
namespace {

constexpr std::size_t kAlignment = 64;
constexpr std::size_t kLeastTail = 256;
constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::size_t kMostKept = std::size_t{256} << 20;
/** The collector frees the blocks of small factorizations by the hundred. */
constexpr std::size_t kMostBlocksKept = 1024;

#ifdef __SANITIZE_ADDRESS__
// The sanitizer sees only what malloc gives.
constexpr std::size_t kLeastMapped = SIZE_MAX;
#else
constexpr std::size_t kLeastMapped = std::size_t{64} << 10;
#endif

struct Mapping {
  void* data;
  std::size_t capacity;
};

/** Freed mappings, oldest first. */
class Cache {
 public:
  Cache() { kept_.reserve(kMostBlocksKept + 1); }

  /**
   * The closest fit, or null; of equal ones the newest, which may still be in this core's cache. A miss frees the
   * blocks just below the size, which the new one will stand in for.
   */
  Mapping take(std::size_t bytes) {
    const std::lock_guard lock(mutex_);
    std::size_t best = kept_.size();
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      const std::size_t capacity = kept_[i].capacity;
      if (capacity >= bytes && capacity / 4 <= bytes && (best == kept_.size() || capacity <= kept_[best].capacity)) {
        best = i;
      }
    }
    if (best < kept_.size()) return remove(best);
    for (std::size_t i = kept_.size(); i-- > 0;) {
      if (kept_[i].capacity < bytes && kept_[i].capacity >= bytes / 4) release(remove(i));
    }
    return {};
  }

  void keep(Mapping mapping) {
    if (mapping.capacity > kMostKept) return release(mapping);
    const std::lock_guard lock(mutex_);
    kept_.push_back(mapping);
    total_ += mapping.capacity;
    while (total_ > kMostKept || kept_.size() > kMostBlocksKept) release(remove(0));
  }

  void clear() {
    const std::lock_guard lock(mutex_);
    while (!kept_.empty()) release(remove(kept_.size() - 1));
  }

 private:
  static void release(Mapping mapping) { pages::unmap(mapping.data, 2 * mapping.capacity); }

  Mapping remove(std::size_t i) {
    const Mapping mapping = kept_[i];
    kept_.erase(kept_.begin() + static_cast<std::ptrdiff_t>(i));
    total_ -= mapping.capacity;
    return mapping;
  }

  std::mutex mutex_;
  std::vector<Mapping> kept_;
  std::size_t total_ = 0;
};

// Never destroyed: other threads may still be running when the process exits.
Cache& cache() {
  static Cache* const instance = new Cache;
  return *instance;
}

/** What stands just before the data of a block from malloc. */
struct Header {
  void* start;
  std::size_t bytes;
};

std::size_t withMargins(std::size_t bytes) { return sizeof(Header) + kAlignment + 2 * bytes + kLeastTail; }

Mapping mapAfresh(std::size_t bytes) {
  const std::size_t unit = bytes >= 8 * kHugePage ? kHugePage : pages::size();
  const std::size_t capacity = (bytes + unit - 1) / unit * unit;
  void* data = pages::map(capacity, capacity);
  try {
    claimPages(data, capacity);
  } catch (...) {
    pages::unmap(data, 2 * capacity);
    throw;
  }
  return {data, capacity};
}

}  // namespace

Block::Block(std::size_t bytes) {
  if (bytes > SIZE_MAX / 4) throw std::bad_alloc();
  if (guardMode != Guard::off) {
    guarded_ = new GuardedBlock(bytes, Guard::start, {0, bytes + kLeastTail});
    data_ = guarded_->data();
    return;
  }
  if (bytes < kLeastMapped) {
    // Aligning by hand is several times faster than aligned_alloc.
    auto* raw = static_cast<unsigned char*>(memory::Spares::take(withMargins(bytes)));
    if (!raw) throw std::bad_alloc();
    const Header header{raw, bytes};
    raw += sizeof header;
    const std::size_t shift = kAlignment - reinterpret_cast<std::uintptr_t>(raw) % kAlignment;
    std::memcpy(raw + shift - sizeof header, &header, sizeof header);
    data_ = raw + shift;
    memory::allocatedByThread() += static_cast<std::ptrdiff_t>(bytes);
#ifdef __SANITIZE_ADDRESS__
    // Only the backend, which the sanitizer does not watch, may read there.
    ASAN_POISON_MEMORY_REGION(raw + shift + bytes, bytes + kLeastTail + kAlignment - shift);
#endif
    return;
  }
  Mapping mapping = cache().take(bytes);
  if (!mapping.data) mapping = mapAfresh(bytes);
  data_ = mapping.data;
  capacity_ = mapping.capacity;
  memory::allocatedByThread() += static_cast<std::ptrdiff_t>(capacity_);
}

Block::~Block() {
  if (guarded_) {
    // The sweeps take this for the crash that it could have been.
    if (!guarded_->intact()) std::abort();
    delete guarded_;
  } else if (capacity_ > 0) {
    memory::allocatedByThread() -= static_cast<std::ptrdiff_t>(capacity_);
    cache().keep({data_, capacity_});
  } else if (data_) {
    const Header header = static_cast<Header*>(data_)[-1];
    memory::allocatedByThread() -= static_cast<std::ptrdiff_t>(header.bytes);
    memory::Spares::give(header.start, withMargins(header.bytes));
  }
}

void claimPages(void* data, std::size_t bytes) {
  try {
    memory::claim(data, bytes);
  } catch (const memory::Shortage&) {
    cache().clear();
    memory::claim(data, bytes);
  }
  adviseHugePages(data, bytes);
}

void adviseHugePages(void* data, std::size_t bytes) {
  if (bytes < kHugePage) return;
  const std::size_t page = pages::size();
  const std::size_t skip = (page - reinterpret_cast<std::uintptr_t>(data) % page) % page;
  pages::preferHuge(static_cast<char*>(data) + skip, (bytes - skip) / page * page);
}

// V8 frees typed arrays some 32 MB at a time, and glibc then returns their pages, so that every result would lie on
// fresh ones. But glibc keeps twice the largest mapped block that it has seen freed, up to 32 MB, unless the user has
// set its thresholds. So the first block here teaches it, and the others leave huge pages for the first results.
void widenHeap() {
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
  thread_local bool widened = false;
  if (std::exchange(widened, true)) return;
  // The thresholds are the whole process's, so the host may refuse.
  const char* setting = std::getenv("LAPACK_NATIVE_HEAP");
  if (setting && std::string_view(setting) == "untouched") return;
  constexpr std::size_t kLesson = std::size_t{31} << 20, kHalf = std::size_t{30} << 20;
  void* const volatile lesson = std::malloc(kLesson);
  std::free(lesson);
  void* const volatile halves[] = {std::malloc(kHalf), std::malloc(kHalf)};
  for (void* half : halves) {
    if (half) adviseHugePages(half, kHalf);
    std::free(half);
  }
#endif
}

}  // namespace lapack_native
