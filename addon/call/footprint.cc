#include "call/footprint.h"

namespace lapack_native {
namespace {

/** Whether the bytes from `begin` up to `end` meet a run of `a`. */
bool meets(const Footprint& a, std::uintptr_t begin, std::uintptr_t end) {
  if (end <= a.begin() || begin >= a.end()) return false;
  if (a.contiguous() || begin < a.begin()) return true;
  const std::size_t offset = (begin - a.begin()) % a.stride;
  return offset < a.run || offset + (end - begin) > a.stride;
}

}  // namespace

bool interleavedOverlap(const Footprint& a, const Footprint& b) {
  if (a.contiguous()) return meets(b, a.begin(), a.end());
  if (b.contiguous() || b.runs < a.runs) return interleavedOverlap(b, a);
  for (std::size_t j = 0; j < a.runs; ++j) {
    const std::uintptr_t begin = a.begin() + j * a.stride;
    if (meets(b, begin, begin + a.run)) return true;
  }
  return false;
}

}  // namespace lapack_native
