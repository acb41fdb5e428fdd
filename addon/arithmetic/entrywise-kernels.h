// Entrywise arithmetic on one tile. Whatever is repeated, transposed or real beside complex is first laid out in a
// buffer, so that each operation is one plain loop, which the compiler vectorises.

using arithmetic::Entrywise;
using arithmetic::kTileSize;
using arithmetic::Strided;
using arithmetic::Tile;

/** (x + y)/2, rounded once, also where the sum overflows. */
template <class R>
R midpoint(R x, R y) {
  const R half = std::fabs(x) + std::fabs(y) > 1 ? R{0.5} : R{1};
  return (x * half + y * half) * (R{0.5} / half);
}

template <class R>
void onReals(char op, Index n, const R* a, const R* b, R* __restrict c) {
  if (op == 'A') {
    for (Index k = 0; k < n; k++) c[k] = a[k] + b[k];
  } else if (op == 'S') {
    for (Index k = 0; k < n; k++) c[k] = a[k] - b[k];
  } else if (op == 'M') {
    for (Index k = 0; k < n; k++) c[k] = a[k] * b[k];
  } else if (op == 'D') {
    for (Index k = 0; k < n; k++) c[k] = a[k] / b[k];
  } else {
    for (Index k = 0; k < n; k++) c[k] = midpoint(a[k], b[k]);
  }
}

/** The textbook's formula in double precision, and again with scaling wherever that was not safe. */
template <class R>
void divideComplex(Index n, const R* a, const R* b, R* __restrict c) {
  // Between these, no product has overflowed, and those that have underflowed are less than a rounding error.
  constexpr double kLeast = 0x1p-900, kMost = 0x1p900;
  const auto divide = [=](Index k) {
    const double p = a[k], q = a[k + 1], r = b[k], s = b[k + 1];
    const double re = p * r + q * s, im = q * r - p * s, square = r * r + s * s, size = std::fabs(re) + std::fabs(im);
    c[k] = static_cast<R>(re / square);
    c[k + 1] = static_cast<R>(im / square);
    // Without branches, for the vectoriser.
    const int isZero = std::fabs(p) + std::fabs(q) == 0;
    return int{square > kLeast} & int{square < kMost} & int{size < kMost} & (int{size > kLeast} | isZero);
  };
  int allSafe = 1;
  for (Index k = 0; k < n; k += 2) allSafe &= divide(k);
  for (Index k = 0; k < n && !allSafe; k += 2) {
    if (divide(k)) continue;
    const auto z = arithmetic::scaledQuotient({a[k], a[k + 1]}, {b[k], b[k + 1]});
    c[k] = static_cast<R>(z.real());
    c[k + 1] = static_cast<R>(z.imag());
  }
}

template <class R>
void onPairs(char op, Index n, const R* a, const R* b, R* __restrict c) {
  if (op == 'M') {
    for (Index k = 0; k < n; k += 2) {
      c[k] = a[k] * b[k] - a[k + 1] * b[k + 1];
      c[k + 1] = a[k] * b[k + 1] + a[k + 1] * b[k];
    }
  } else if (op == 'D') {
    divideComplex(n, a, b, c);
  } else {
    for (Index k = 0; k < n; k += 2) {
      c[k] = midpoint(a[k], b[k]);
      c[k + 1] = midpoint(a[k + 1], -b[k + 1]);
    }
  }
}

/** Copies a tile to contiguous columns of `width` numbers an entry. A real x becomes (x, x) if `twice`, else (x, 0). */
template <class R>
void layOut(const Strided<R>& a, const R* origin, Tile tile, Index width, bool twice, R* __restrict to) {
  const Index step = a.down * a.width;
  for (Index j = 0; j < tile.cols; j++, to += tile.rows * width) {
    const R* from = origin + j * a.across * a.width;
    if (step == 0) {
      const R re = from[0], im = a.width == 2 ? from[1] : twice || width == 1 ? re : 0;
      if (width == 1) {
        for (Index i = 0; i < tile.rows; i++) to[i] = re;
      } else {
        for (Index i = 0; i < tile.rows; i++) to[2 * i] = re, to[2 * i + 1] = im;
      }
    } else if (width == 1) {
      for (Index i = 0; i < tile.rows; i++) to[i] = from[i * step];
    } else if (a.width == 2) {
      for (Index i = 0; i < tile.rows; i++) to[2 * i] = from[i * step], to[2 * i + 1] = from[i * step + 1];
    } else {
      for (Index i = 0; i < tile.rows; i++) to[2 * i] = from[i * step], to[2 * i + 1] = twice ? from[i * step] : 0;
    }
  }
}

/**
 * Runs `apply` on n numbers, and writes them past the caches. A large result lies in memory that is in no cache, and an
 * ordinary store would first read each line of it, and push out the operands for that.
 */
template <class R, class Apply>
void applyStreaming(Apply apply, char op, Index n, const R* a, const R* b, R* c) {
  Index k = 0;
#if defined(LAPACK_NATIVE_X64)
  constexpr Index kLine = 64, kBlock = 8 * kLine / sizeof(R), kStore = sizeof(__m128i) / sizeof(R);
  const Index head = static_cast<Index>(-reinterpret_cast<std::uintptr_t>(c) % kLine / sizeof(R));
  // A complex number must not be cut in two.
  if (head % 2 == 0 && head + kBlock <= n) {
    apply(op, head, a, b, c);
    alignas(kLine) R block[kBlock];
    for (k = head; k + kBlock <= n; k += kBlock) {
      apply(op, kBlock, a + k, b + k, block);
      UNROLLED for (Index i = 0; i < kBlock; i += kStore) {
        _mm_stream_si128(reinterpret_cast<__m128i*>(c + k + i), _mm_load_si128(reinterpret_cast<__m128i*>(block + i)));
      }
    }
  }
#endif
  apply(op, n - k, a + k, b + k, c + k);
}

/** Tiles `begin` up to `end`, which are counted down each column of tiles. */
template <class R>
void combineTiles(const Entrywise<R>& e, Index begin, Index end) {
  const Index width = e.a.width > e.b.width ? e.a.width : e.b.width;
  // A real factor or divisor acts on each part alone: the imaginary zero would make a NaN of an infinite part.
  const bool scales = (e.op == 'M' && e.a.width != e.b.width) || (e.op == 'D' && e.b.width == 1);
  const auto apply = width == 1 || scales || e.op == 'A' || e.op == 'S' ? onReals<R> : onPairs<R>;
  // Whole columns follow each other in the result, so they take one loop however short they are.
  const bool joined = e.tileRows == e.m;

  alignas(64) R buffers[2][kTileSize];
  const R* buffered[2] = {};
  for (Index index = begin, lastRows = 0; index < end; index++) {
    const Tile tile = e.tile(index);
    const Index height = tile.rows * width;
    const R* from[2];
    Index next[2];
    for (int k = 0; k < 2; k++) {
      const Strided<R>& a = k == 0 ? e.a : e.b;
      const R* origin = a.data + (tile.top * a.down + tile.left * a.across) * a.width;
      const bool inPlace = a.width == width && a.down == 1 && (!joined || e.tileCols == 1 || a.across == e.m);
      // What is repeated is still there from the last tile, which had no fewer columns.
      const bool isKept = origin == buffered[k] && tile.rows == lastRows;
      if (!inPlace && !isKept) layOut(a, origin, tile, width, scales, buffers[k]);
      buffered[k] = origin;
      from[k] = inPlace ? origin : buffers[k];
      next[k] = inPlace ? a.across * width : height;
    }
    lastRows = tile.rows;
    R* const to = e.c + (tile.top + tile.left * e.m) * width;
    const Index count = joined ? height * tile.cols : height;
    for (Index j = 0; j < (joined ? 1 : tile.cols); j++) {
      const R *a = from[0] + j * next[0], *b = from[1] + j * next[1];
      R* const c = to + j * e.m * width;
      e.streams ? applyStreaming(apply, e.op, count, a, b, c) : apply(e.op, count, a, b, c);
    }
  }
#if defined(LAPACK_NATIVE_X64)
  // Streaming stores are not ordered with the one that tells other threads that this is done.
  if (e.streams) _mm_sfence();
#endif
}
