// The bytes of an array that a routine touches.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lapack_native {

/** `runs` runs of `run` bytes, `stride` bytes apart: the columns of a matrix, or the entries of a strided vector. */
struct Footprint {
  std::byte* data;
  std::size_t run;
  std::size_t runs;
  std::size_t stride;

  std::size_t span() const { return run == 0 || runs == 0 ? 0 : (runs - 1) * stride + run; }
  std::uintptr_t begin() const { return reinterpret_cast<std::uintptr_t>(data); }
  std::uintptr_t end() const { return begin() + span(); }
  bool contiguous() const { return runs <= 1 || stride <= run; }

  bool operator==(const Footprint&) const = default;
};

/** Whether two footprints whose spans meet have a byte in common. */
bool interleavedOverlap(const Footprint& a, const Footprint& b);

/** Whether two footprints that are not empty have a byte in common. */
inline bool overlap(const Footprint& a, const Footprint& b) {
  return a.begin() < b.end() && b.begin() < a.end() && interleavedOverlap(a, b);
}

}  // namespace lapack_native
