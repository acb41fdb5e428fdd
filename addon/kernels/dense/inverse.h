// Rows of an inverse from LU, a strip at a time. Vectors lie across the rows, so that each step is a product of tiles.

template <class T>
constexpr Index kStripOf = 3 * kHeld<T>;

/** Solves X·U = B, or X·L = B, for kWidth columns from j, given the columns `begin` to `end` − 1. */
template <class T, int kWidth, bool kUpper>
void solveTile(const T* lu, Index ld, Index j, Index begin, Index end, T* strip) {
  constexpr Index kStrip = kStripOf<T>;
  const T* const block = lu + j + j * ld;
  Tile<T, 3, kWidth> tile;
  tile.load(strip + j * kStrip, kStrip);
  tile.template subtract<false>(strip + begin * kStrip, kStrip, lu + begin + j * ld, ld, end - begin);
  UNROLLED for (int step = 0; step < kWidth; step++) {
    const int k = kUpper ? step : kWidth - 1 - step;
    if constexpr (kUpper) {
      const Divisor<T> divide(block[k + k * ld]);
      UNROLLED for (int v = 0; v < 3; v++) tile.at[k][v] = divide(tile.at[k][v]);
    }
    UNROLLED for (int later = step + 1; later < kWidth; later++) {
      const int c = kUpper ? later : kWidth - 1 - later;
      UNROLLED for (int v = 0; v < 3; v++) tile.at[c][v] =
          minusProduct(tile.at[c][v], tile.at[k][v], block[k + c * ld]);
    }
  }
  tile.store(strip + j * kStrip, kStrip);
}

template <class T>
void invertRows(const T* lu, Index ld, Index n, Index top, T* strip) {
  Index j = top;
  for (; j + kTileWidth <= n; j += kTileWidth) solveTile<T, kTileWidth, true>(lu, ld, j, top, j, strip);
  for (; j < n; j++) solveTile<T, 1, true>(lu, ld, j, top, j, strip);
  for (; j % kTileWidth != 0; j--) solveTile<T, 1, false>(lu, ld, j - 1, j, n, strip);
  for (; j > 0; j -= kTileWidth) solveTile<T, kTileWidth, false>(lu, ld, j - kTileWidth, j, n, strip);
}
