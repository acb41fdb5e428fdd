// The product of real matrices that fit the cache. They are read where they lie: at these sizes, the packed copies that
// the BLAS makes cost as much as the arithmetic.
#ifdef KERNELS_PACKS
#include KERNELS_PACKS

/** A tile of sums fills three quarters of the registers: 32 with AVX-512 and Neon, and otherwise 16. */
constexpr int kTileColumns = 6, kTilePacks = Pack<double>::kLanes == 4 ? 2 : 4;

/** `packs` registers down from row `top`, of which the last has `last` rows, in `columns` columns from `left`. */
template <int packs, int columns, class R>
void productTile(const arithmetic::Product<R>& p, Index top, Index left, Index last) {
  constexpr Index kLanes = Pack<R>::kLanes;
  Pack<R> sums[columns][packs];
  UNROLLED for (int j = 0; j < columns; j++) { UNROLLED for (int i = 0; i < packs; i++) sums[j][i] = Pack<R>::all(0); }
  const bool isWhole = last == kLanes;
  const Index m = p.m, down = p.bDown, across = p.bAcross;
  const R *a = p.a + top, *b = p.b + left * across;
  for (Index k = p.k; k > 0; k--, a += m, b += down) {
    Pack<R> x[packs];
    UNROLLED for (int i = 0; i < packs; i++) {
      x[i] = i + 1 < packs || isWhole ? Pack<R>::load(a + i * kLanes) : Pack<R>::load(a + i * kLanes, last);
    }
    UNROLLED for (int j = 0; j < columns; j++) {
      const Pack<R> y = Pack<R>::all(b[j * across]);
      UNROLLED for (int i = 0; i < packs; i++) sums[j][i] = sums[j][i].minus(x[i], y);
    }
  }
  R* const c = p.c + top + left * m;
  UNROLLED for (int j = 0; j < columns; j++) {
    UNROLLED for (int i = 0; i < packs; i++) {
      // The products were subtracted. Taking that from 0 changes the sign, and leaves a zero positive.
      const Pack<R> sum = Pack<R>::all(0).minus(sums[j][i], Pack<R>::all(1));
      R* const to = c + i * kLanes + j * m;
      i + 1 < packs || isWhole ? sum.store(to) : sum.store(to, last);
    }
  }
}

/** The rows from `top`, as many as a tile has or as are left. */
template <int packs, class R>
void productStrip(const arithmetic::Product<R>& p, Index top, Index rows) {
  const Index last = rows - (packs - 1) * Pack<R>::kLanes;
  if constexpr (packs > 1) {
    if (last <= 0) return productStrip<packs - 1>(p, top, rows);
  }
  Index j = 0;
  for (; j + kTileColumns <= p.n; j += kTileColumns) productTile<packs, kTileColumns>(p, top, j, last);
  for (; j + 2 <= p.n; j += 2) productTile<packs, 2>(p, top, j, last);
  if (j < p.n) productTile<packs, 1>(p, top, j, last);
}

template <class R>
bool multiplyInCache(const arithmetic::Product<R>& p) {
  constexpr Index kRows = kTilePacks * Pack<R>::kLanes;
  for (Index top = 0; top < p.m; top += kRows) productStrip<kTilePacks>(p, top, p.m - top < kRows ? p.m - top : kRows);
  return true;
}

#else

/** Without vectors the BLAS is faster. */
template <class R>
bool multiplyInCache(const arithmetic::Product<R>&) {
  return false;
}

#endif
