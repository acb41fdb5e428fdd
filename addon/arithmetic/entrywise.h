// What the entrywise kernels of all instruction sets share.
#pragma once

#include <complex>

#include "kernels/arithmetic.h"

namespace lapack_native::arithmetic {

/** Entry (i, j) is the `width` numbers from data[(i·down + j·across)·width]. */
template <class R>
struct Strided {
  const R* data;
  Index width, down, across;
};

struct Tile {
  Index top, left, rows, cols;
};

/** C = A op B, where C is m×n, contiguous and cut into tiles. */
template <class R>
struct Entrywise {
  char op;
  Index m, n;
  Strided<R> a, b;
  R* c;
  Index tileRows = 0, tileCols = 0;
  /** Whether C is written past the caches. */
  bool streams = false;

  Index tilesDown() const { return (m + tileRows - 1) / tileRows; }
  Index tiles() const { return tilesDown() * ((n + tileCols - 1) / tileCols); }
  Tile tile(Index k) const {
    const Index top = k % tilesDown() * tileRows, left = k / tilesDown() * tileCols;
    return {top, left, std::min(tileRows, m - top), std::min(tileCols, n - left)};
  }
};

/** The numbers in a tile, so that a copy of one stays in the first-level cache. */
inline constexpr Index kTileSize = 2048;

/** x/y for any x and y. It overflows or underflows only if the result does. */
std::complex<double> scaledQuotient(std::complex<double> x, std::complex<double> y);

}  // namespace lapack_native::arithmetic
