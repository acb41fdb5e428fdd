// Memory against an inaccessible page, with which the tests prove that a routine stays inside its declared extents.
#pragma once

#include <atomic>
#include <cstddef>

namespace lapack_native {

/** Which end of each array touches the inaccessible page. */
enum class Guard { off, end, start };

/** While this is on, every array and workspace of every call lies against a guard page. */
inline std::atomic<Guard> guardMode{Guard::off};

/** The bytes before and after an array that a routine may read, but not write. */
struct Margins {
  std::size_t before = 0;
  std::size_t after = 0;
};

class GuardedBlock {
 public:
  /** Every byte starts as this, which makes NaNs and negative integers. */
  static constexpr std::byte kFill{0xff};

  GuardedBlock(std::size_t bytes, Guard guard, Margins margins);
  ~GuardedBlock();
  GuardedBlock(const GuardedBlock&) = delete;
  GuardedBlock& operator=(const GuardedBlock&) = delete;

  std::byte* data() const { return data_; }

  /** From now on a write faults. */
  void seal();

  /** Whether the accessible bytes on both sides are as they were. */
  bool intact() const;

 private:
  std::size_t bytes_;
  std::size_t usable_;
  std::byte* first_;
  std::byte* data_;
  bool sealed_ = false;
};

}  // namespace lapack_native
