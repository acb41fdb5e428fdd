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

template <class R>
void divideComplex(Index n, const R* a, const R* b, R* __restrict c) {
  // Between these, no product has overflowed, and those that have underflowed are less than a rounding error.
  constexpr double kLeast = 0x1p-900, kMost = 0x1p900;
  for (Index k = 0; k < n; k += 2) {
    const double p = a[k], q = a[k + 1], r = b[k], s = b[k + 1];
    const double re = p * r + q * s, im = q * r - p * s, square = r * r + s * s, size = std::fabs(re) + std::fabs(im);
    const bool safe = square > kLeast && square < kMost && size < kMost && (size > kLeast || (p == 0 && q == 0));
    const auto z = safe ? std::complex(re / square, im / square) : arithmetic::scaledQuotient({p, q}, {r, s});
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

template <class R>
void combineTile(const Entrywise<R>& e, Tile tile) {
  const Index width = e.a.width > e.b.width ? e.a.width : e.b.width, height = tile.rows * width;
  // A real factor or divisor acts on each part alone: the imaginary zero would make a NaN of an infinite part.
  const bool scales = (e.op == 'M' && e.a.width != e.b.width) || (e.op == 'D' && e.b.width == 1);
  const bool byParts = width == 1 || scales || e.op == 'A' || e.op == 'S';
  // Whole columns follow each other in the result, so they take one loop however short they are.
  const bool joined = tile.rows == e.m;

  alignas(64) R buffers[2][kTileSize];
  const R* from[2];
  Index next[2];
  for (int k = 0; k < 2; k++) {
    const Strided<R>& a = k == 0 ? e.a : e.b;
    const R* origin = a.data + (tile.top * a.down + tile.left * a.across) * a.width;
    const bool inPlace = a.width == width && a.down == 1 && (!joined || tile.cols == 1 || a.across == e.m);
    if (!inPlace) layOut(a, origin, tile, width, scales, buffers[k]);
    from[k] = inPlace ? origin : buffers[k];
    next[k] = inPlace ? a.across * width : height;
  }
  const auto apply = byParts ? onReals<R> : onPairs<R>;
  R* const to = e.c + (tile.top + tile.left * e.m) * width;
  for (Index j = 0; j < (joined ? 1 : tile.cols); j++) {
    apply(e.op, joined ? height * tile.cols : height, from[0] + j * next[0], from[1] + j * next[1],
          to + j * e.m * width);
  }
}
