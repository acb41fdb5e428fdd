// Memory against an inaccessible page, with which the tests prove that a routine stays inside its declared extents.
#pragma once

#include <cstddef>

namespace lapack_native {

/** Which end of each array touches the inaccessible page. */
enum class Guard { off, end, start };

class GuardedBlock {
 public:
  /** Every byte starts as this, which makes NaNs and negative integers. */
  static constexpr std::byte kFill{0xff};

  GuardedBlock(std::size_t bytes, Guard guard);
  ~GuardedBlock();
  GuardedBlock(const GuardedBlock&) = delete;
  GuardedBlock& operator=(const GuardedBlock&) = delete;

  std::byte* data() const { return data_; }

  /** From now on a write faults. */
  void seal() const;

 private:
  std::size_t usable_;
  std::byte* mapping_;
  std::byte* data_;
};

}  // namespace lapack_native
