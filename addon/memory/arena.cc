#include "memory/arena.h"

#include <algorithm>
#include <cstring>

namespace lapack_native {
namespace {

constexpr std::size_t kSlab = std::size_t{16} << 20;
constexpr std::size_t kAlignment = 64;

}  // namespace

bool Arena::suits([[maybe_unused]] std::size_t bytes) {
#ifdef __SANITIZE_ADDRESS__
  // The sanitizer cannot see one piece overrun into the next.
  return false;
#else
  return bytes >= std::size_t{8} << 10 && bytes <= kSlab / 4;
#endif
}

std::shared_ptr<std::byte> Arena::cut(std::size_t bytes) {
  std::shared_ptr<Block> slab = slab_.lock();
  if (!slab || used_ + bytes > kSlab) {
    slab_ = slab = std::make_shared<Block>(kSlab);
    used_ = 0;
  }
  std::byte* const piece = static_cast<std::byte*>(slab->data()) + used_;
  used_ += (bytes + kAlignment - 1) / kAlignment * kAlignment;
  return {slab, piece};
}

std::shared_ptr<std::byte> Arena::copyOf(const std::byte* source, std::size_t bytes) {
  const auto isSame = [&](const Copy& copy) { return copy.source == source && copy.bytes == bytes; };
  const auto found = std::find_if(recent_.begin(), recent_.end() - 1, isSame);
  std::rotate(recent_.begin(), found, found + 1);
  std::shared_ptr<std::byte> piece = isSame(recent_[0]) ? recent_[0].piece.lock() : nullptr;
  if (piece && std::memcmp(piece.get(), source, bytes) == 0) return piece;
  piece = cut(bytes);
  std::memcpy(piece.get(), source, bytes);
  recent_[0] = {source, bytes, piece};
  return piece;
}

}  // namespace lapack_native
