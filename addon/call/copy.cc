#include "call/copy.h"

#include <algorithm>
#include <cstring>

namespace lapack_native {
namespace {

template <std::size_t element>
void transposeTiles(const Footprint from, const Footprint to) {
  constexpr std::size_t kTile = 16;
  for (std::size_t j0 = 0; j0 < from.runs; j0 += kTile) {
    for (std::size_t i0 = 0; i0 < to.runs; i0 += kTile) {
      for (std::size_t i = i0; i < std::min(i0 + kTile, to.runs); ++i) {
        for (std::size_t j = j0; j < std::min(j0 + kTile, from.runs); ++j) {
          std::memcpy(to.data + i * to.stride + j * element, from.data + j * from.stride + i * element, element);
        }
      }
    }
  }
}

}  // namespace

void copyRuns(const Footprint& from, const Footprint& to) {
  if (from.contiguous()) {
    std::memcpy(to.data, from.data, from.span());
    return;
  }
  for (std::size_t j = 0; j < from.runs; ++j) {
    std::memcpy(to.data + j * to.stride, from.data + j * from.stride, from.run);
  }
}

void transposeRuns(const Footprint& from, const Footprint& to, std::size_t element) {
  if (element == 4) {
    transposeTiles<4>(from, to);
  } else if (element == 8) {
    transposeTiles<8>(from, to);
  } else {
    transposeTiles<16>(from, to);
  }
}

void transposePacked(const std::byte* from, std::byte* to, std::size_t n, std::size_t element, bool fromGrowingRuns) {
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i <= j; ++i) {
      const std::size_t growing = (i + j * (j + 1) / 2) * element;
      const std::size_t shrinking = (j + i * (2 * n - i - 1) / 2) * element;
      std::memcpy(to + (fromGrowingRuns ? shrinking : growing), from + (fromGrowingRuns ? growing : shrinking),
                  element);
    }
  }
}

}  // namespace lapack_native
