// The matrix-matrix kernels, written once.

constexpr Index kTileRows = 2 * Vector::kLanes;

/** sum = A·X, or |A|·|X|. */
template <bool kMagnitudes>
inline void multiply(const double* a, const double* x, Index depth, double* sum) {
  Vector upper[kTileCols], lower[kTileCols];
  UNROLLED for (Index k = 0; k < kTileCols; k++) upper[k] = lower[k] = Vector::all(0);
  for (Index j = 0; j < depth; j++, a += kTileRows, x += kTileCols) {
    Vector a1 = Vector::load(a), a2 = Vector::load(a + Vector::kLanes);
    if (kMagnitudes) a1 = abs(a1), a2 = abs(a2);
    UNROLLED for (Index k = 0; k < kTileCols; k++) {
      const Vector xk = kMagnitudes ? abs(Vector::all(x[k])) : Vector::all(x[k]);
      upper[k] = mulAdd(a1, xk, upper[k]), lower[k] = mulAdd(a2, xk, lower[k]);
    }
  }
  UNROLLED for (Index k = 0; k < kTileCols; k++) {
    upper[k].store(sum + k * kTileRows), lower[k].store(sum + k * kTileRows + Vector::kLanes);
  }
}

inline void addTo(double* sum, const double* a, const double* x, Index depth) {
  double product[kTileRows * kTileCols];
  multiply<false>(a, x, depth, product);
  for (Index i = 0; i < kTileRows * kTileCols; i++) sum[i] += product[i];
}

void plainTile(const double* a, Pairs x, Index depth, Pairs sum) {
  addTo(sum.head, a, x.head, depth);
  if (x.tail) addTo(sum.head, a, x.tail, depth);
}

// Each head starts at σ = 4·|A|·|x|, and so stays within a factor of 2 of itself. Then the difference of successive
// heads is exact, and one more FMA gives all that a step rounded away: four operations, where Dot2 has ten.
void doubledTile(const double* a, Pairs x, Index depth, Pairs sum) {
  double magnitude[kTileRows * kTileCols];
  multiply<true>(a, x.head, depth, magnitude);
  for (Index top = 0; top < kTileRows; top += Vector::kLanes) {
    const auto* size = magnitude + top;
    Vector head[kTileCols], tail[kTileCols];
    UNROLLED for (Index k = 0; k < kTileCols; k++) {
      head[k] = Vector::all(4) * Vector::load(size + k * kTileRows), tail[k] = Vector::all(0);
    }
    for (Index j = 0; j < depth; j++) {
      const Vector aj = Vector::load(a + j * kTileRows + top);
      UNROLLED for (Index k = 0; k < kTileCols; k++) {
        const Vector xk = Vector::all(x.head[j * kTileCols + k]), next = mulAdd(aj, xk, head[k]);
        tail[k] = tail[k] + mulAdd(aj, xk, head[k] - next);
        head[k] = next;
      }
    }
    UNROLLED for (Index k = 0; k < kTileCols; k++) {
      Pair<Vector> total = load<Doubled, Vector>(sum, top + k * kTileRows);
      Doubled::add(total, {head[k] - Vector::all(4) * Vector::load(size + k * kTileRows), tail[k]});
      store<Doubled>(total, sum, top + k * kTileRows);
    }
  }
  if (x.tail) addTo(sum.tail, a, x.tail, depth);
}

constexpr Tiles kTiles{kTileRows, plainTile, doubledTile};
