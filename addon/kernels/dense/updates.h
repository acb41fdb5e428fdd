// The products of blocks, which are nearly all of the work of an elimination.

/** With three registers of rows, as many columns as leave room for the factors. */
constexpr int kTileWidth = Pack<double>::kLanes == 8 ? 8 : 4;

/** A tile of C in registers. */
template <class T, int kPacks, int kWidth = kTileWidth>
struct Tile {
  using P = PackOf<T>;
  P at[kWidth][kPacks];

  ALWAYS_INLINE void load(const T* c, Index ld) {
    UNROLLED for (int k = 0; k < kWidth; k++) {
      UNROLLED for (int v = 0; v < kPacks; v++) at[k][v] = loadPack(c + k * ld + v * kHeld<T>);
    }
  }

  ALWAYS_INLINE void store(T* c, Index ld) const {
    UNROLLED for (int k = 0; k < kWidth; k++) {
      UNROLLED for (int v = 0; v < kPacks; v++) at[k][v].store(partsOf(c + k * ld + v * kHeld<T>));
    }
  }

  /** Takes away A·B, or A·Bᴴ. */
  template <bool kAdjoint>
  ALWAYS_INLINE void subtract(const T* a, Index lda, const T* b, Index ldb, Index depth) {
    for (const T* const end = a + depth * lda; a != end; a += lda, b += kAdjoint ? ldb : 1) {
      P column[kPacks];
      UNROLLED for (int v = 0; v < kPacks; v++) column[v] = loadPack(a + v * kHeld<T>);
      UNROLLED for (int part = 0; part < kParts<T>; part++) {
        UNROLLED for (int v = 0; v < kPacks * part; v++) column[v] = timesI<kAdjoint>(column[v]);
        UNROLLED for (int k = 0; k < kWidth; k++) {
          const P factor = P::all(partsOf(b + (kAdjoint ? k : k * ldb))[part]);
          UNROLLED for (int v = 0; v < kPacks; v++) at[k][v] = at[k][v].minus(column[v], factor);
        }
      }
    }
  }
};

template <class T, int kPacks, bool kAdjoint>
void subtractTile(T* c, const T* a, const T* b, Index depth, Index ld) {
  Tile<T, kPacks> tile;
  tile.load(c, ld);
  // The hardware cannot foresee the next tile, whose columns lie far apart.
  UNROLLED for (int k = 0; k < kTileWidth; k++) {
    UNROLLED for (int v = 0; v < kPacks; v++) PREFETCH(c + (kTileWidth + k) * ld + v * kHeld<T>);
  }
  tile.template subtract<kAdjoint>(a, ld, b, ld, depth);
  tile.store(c, ld);
}

/** Each strip of A stays in the first-level cache while it meets all of B. */
template <class T, bool kGram>
inline void subtractTiles(T* c, const T* a, const T* b, Index rows, Index cols, Index depth, Index ld) {
  for (Index top = 0, bottom; top < rows; top = bottom) {
    // Two strips of two registers are quicker than one of three and one of one.
    bottom = rows - top == 4 * kHeld<T> ? top + 2 * kHeld<T> : std::min(rows, top + 3 * kHeld<T>);
    for (Index j = 0; j < (kGram ? std::min(cols, bottom) : cols); j += kTileWidth) {
      const Index i = kGram ? std::max(top, j / kHeld<T> * kHeld<T>) : top, packs = (bottom - i) / kHeld<T>;
      const auto tile = packs > 2   ? subtractTile<T, 3, kGram>
                        : packs > 1 ? subtractTile<T, 2, kGram>
                                    : subtractTile<T, 1, kGram>;
      tile(c + i + j * ld, a + i, b + (kGram ? j : j * ld), depth, ld);
    }
  }
}

template <class T>
void subtractProduct(T* c, const T* a, const T* b, Index rows, Index cols, Index depth, Index ld) {
  subtractTiles<T, false>(c, a, b, rows, cols, depth, ld);
}

template <class T>
void subtractGram(T* c, const T* a, Index rows, Index cols, Index depth, Index ld) {
  subtractTiles<T, true>(c, a, a, rows, cols, depth, ld);
}

template <class T>
void solveUnitLower(const T* l, T* b, Index order, Index cols, Index ld) {
  using P = PackOf<T>;
  for (Index i = 0; i < order; i += kHeld<T>) {
    for (T* x = b; x < b + cols * ld; x += kTileWidth * ld) {
      Tile<T, 1> tile;
      tile.load(x + i, ld);
      tile.template subtract<false>(l + i, ld, x, ld, i);
      for (int p = 0; p < kHeld<T> - 1; p++) {
        const P column = after<T>(p, loadPack(l + i + (i + p) * ld), P::all(0));
        UNROLLED for (int k = 0; k < kTileWidth; k++) {
          const P known = tile.at[k][0];
          P rest = known.minus(column, known.lane(kParts<T> * p));
          if constexpr (kComplex<T>) rest = rest.minus(timesI(column), known.lane(2 * p + 1));
          tile.at[k][0] = rest;
        }
      }
      tile.store(x + i, ld);
    }
  }
}
