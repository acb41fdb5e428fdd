// Small allocations that a thread has freed and keeps for its next ones. A solve of order 100 makes dozens, each too
// large for the per-thread cache that malloc has, and would spend a tenth of its time on them.
#pragma once

#include <cstddef>
#include <cstdlib>

namespace lapack_native::memory {

class Spares {
 public:
  ~Spares() {
    for (Shelf& shelf : shelves_) {
      while (shelf.count > 0) std::free(shelf.kept[--shelf.count]);
    }
    ended_ = true;
  }

  /** As malloc. */
  static void* take(std::size_t bytes) {
    if (bytes > kLargest) return std::malloc(bytes);
    Shelf* const shelf = shelfFor(bytes);
    return shelf && shelf->count > 0 ? shelf->kept[--shelf->count] : std::malloc((bytes + kStep - 1) / kStep * kStep);
  }

  /** As free, for what `take` gave any thread for so many bytes. */
  static void give(void* data, std::size_t bytes) {
    Shelf* const shelf = bytes > kLargest ? nullptr : shelfFor(bytes);
    shelf && shelf->count < kEach ? void(shelf->kept[shelf->count++] = data) : std::free(data);
  }

 private:
#ifdef __SANITIZE_ADDRESS__
  // The sanitizer sees only what goes through malloc and free.
  static constexpr std::size_t kLargest = 0;
#else
  static constexpr std::size_t kLargest = 16 << 10;
#endif
  static constexpr std::size_t kStep = 1 << 10, kEach = 8;

  struct Shelf {
    std::size_t count;
    void* kept[kEach];
  };

  static Shelf* shelfFor(std::size_t bytes) {
    if (ended_) return nullptr;
    thread_local Spares spares;
    return &spares.shelves_[(bytes - 1) / kStep];
  }

  Shelf shelves_[kLargest / kStep + 1] = {};
  /** Other objects of a thread may be destroyed after its spares. */
  static inline thread_local bool ended_ = false;
};

}  // namespace lapack_native::memory
