// Temporary memory. Fresh pages are dear, so large blocks are advised to be huge pages and are kept for reuse.
#pragma once

#include <cstddef>
#include <new>
#include <utility>

namespace lapack_native {

class GuardedBlock;

/**
 * Uninitialised bytes, aligned to 64. As many again, and at least 256, can be read behind them: some of OpenBLAS's
 * kernels read one step past the end of a vector, and along a row of a matrix a step is a whole column.
 */
class Block {
 public:
  Block() = default;
  /** Throws std::bad_alloc, which reaches JavaScript as ERR_TOO_LARGE. */
  explicit Block(std::size_t bytes);
  Block(Block&& other) noexcept { swap(other); }
  Block& operator=(Block&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Block();

  void* data() const { return data_; }

 private:
  void swap(Block& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(capacity_, other.capacity_);
    std::swap(guarded_, other.guarded_);
  }

  void* data_ = nullptr;
  std::size_t capacity_ = 0;
  GuardedBlock* guarded_ = nullptr;
};

/** An uninitialised array in a Block. */
template <class T>
class Scratch {
 public:
  Scratch() = default;
  explicit Scratch(std::size_t count) : block_(bytes(count)) {}

  T* data() const { return static_cast<T*>(block_.data()); }
  T& operator[](std::size_t i) const { return data()[i]; }

 private:
  static std::size_t bytes(std::size_t count) {
    if (count > static_cast<std::size_t>(-1) / 2 / sizeof(T)) throw std::bad_alloc();
    return count * sizeof(T);
  }

  Block block_;
};

/** Makes sure that there is room for fresh pages, or throws memory::Shortage, and asks for huge ones. */
void claimPages(void* data, std::size_t bytes);

/** Asks for huge pages under memory that is about to be touched for the first time. */
void adviseHugePages(void* data, std::size_t bytes);

/** Lets the arrays that JavaScript allocates on this thread reuse the pages of those that were collected. */
void widenHeap();

}  // namespace lapack_native
