// The kernels of small-product.h for one instruction set.

#if KERNELS_FUSED
// clang-format off
#include KERNELS_PACKS
#include "kernels/dense/elements.h"
// clang-format on

/** The tile of C at (i, j). With no whole registers of rows, it has the rows that are left. */
template <class T, int kWhole, int kCols>
void productTile(const Product<T>& p, Int i, Int j) {
  using P = PackOf<T>;
  constexpr int kPacks = kWhole > 0 ? kWhole : 1;
  const Index lanes = kParts<T> * (p.c.rows - i), lda = p.a.ld, ldb = p.b.ld, ldc = p.c.ld;
  const T *a = p.a.data + i, *b = p.b.data + j * ldb;
  P negated[kCols][kPacks];
  UNROLLED for (int k = 0; k < kCols; k++) { UNROLLED for (int v = 0; v < kPacks; v++) negated[k][v] = P::all(0); }
  for (Index depth = p.b.rows; depth > 0; depth--, a += lda, b++) {
    P column[kPacks];
    UNROLLED for (int v = 0; v < kPacks; v++) column[v] =
        kWhole ? loadPack(a + v * kHeld<T>) : P::load(partsOf(a), lanes);
    UNROLLED for (int part = 0; part < kParts<T>; part++) {
      UNROLLED for (int v = 0; v < kPacks * part; v++) column[v] = timesI(column[v]);
      UNROLLED for (int k = 0; k < kCols; k++) {
        const P factor = P::all(partsOf(b + k * ldb)[part]);
        UNROLLED for (int v = 0; v < kPacks; v++) negated[k][v] = negated[k][v].minus(column[v], factor);
      }
    }
  }
  const P alpha = P::all(p.alpha), beta = P::all(p.beta);
  const bool adds = p.beta != 0;
  T* const corner = p.c.data + i + j * ldc;
  UNROLLED for (int k = 0; k < kCols; k++) {
    UNROLLED for (int v = 0; v < kPacks; v++) {
      Real<T>* const c = partsOf(corner + k * ldc + v * kHeld<T>);
      const P kept = adds ? beta * (kWhole ? P::load(c) : P::load(c, lanes)) : P::all(0);
      const P sum = kept.minus(negated[k][v], alpha);
      kWhole ? sum.store(c) : sum.store(c, lanes);
    }
  }
}

/** Each strip of A stays in the first-level cache while it meets all of B. */
template <class T, int kWhole>
void productStrip(const Product<T>& p, Int i) {
  // With three registers of rows, as many columns as leave room for the factors.
  constexpr int kWidth = Pack<double>::kLanes == 8 ? 8 : 4;
  Int j = 0;
  for (; j + kWidth <= p.c.cols; j += kWidth) productTile<T, kWhole, kWidth>(p, i, j);
  for (; j < p.c.cols; j++) productTile<T, kWhole, 1>(p, i, j);
}

template <class T>
void productByTiles(const Product<T>& p) {
  constexpr Int kRows = kHeld<T>;
  Int i = 0;
  for (; i + 3 * kRows <= p.c.rows; i += 3 * kRows) productStrip<T, 3>(p, i);
  for (; i + kRows <= p.c.rows; i += kRows) productStrip<T, 1>(p, i);
  if (i < p.c.rows) productStrip<T, 0>(p, i);
}

// The wider the vectors, the longer we keep ahead of the backend.
template <class T>
constexpr ProductKernel<T> kProduct{48 * Pack<double>::kLanes, productByTiles<T>};
#else
template <class T>
constexpr ProductKernel<T> kProduct{};
#endif
