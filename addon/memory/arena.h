// Memory for the copies of jobs that wait in line. A thousand blocks of their own would each be mapped, faulted in page
// by page and unmapped, at several times the cost of the jobs. So they are cut in turn from slabs of huge pages.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "memory/scratch.h"

namespace lapack_native {

class Arena {
 public:
  /** Whether pieces of this size are worth cutting. Others do as well in a Block. */
  static bool suits(std::size_t bytes);

  /** Like the bytes of a Block. A slab is freed with the last of its pieces. */
  std::shared_ptr<std::byte> cut(std::size_t bytes);

  /** A piece that holds these bytes and is only read. Jobs that are given the same unchanged array share one. */
  std::shared_ptr<std::byte> copyOf(const std::byte* source, std::size_t bytes);

 private:
  struct Copy {
    const std::byte* source = nullptr;
    std::size_t bytes = 0;
    std::weak_ptr<std::byte> piece;
  };

  /** The most recently used comes first. */
  std::array<Copy, 4> recent_;
  std::weak_ptr<Block> slab_;
  std::size_t used_ = 0;
};

}  // namespace lapack_native
