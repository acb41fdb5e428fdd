// Gaussian elimination and substitution for real matrices that fit in the cache, where a backend spends most of its
// time on packing, threads and calls.

/** C −= A·B on one tile. The products are taken away one by one, so equal rows stay equal and end in a zero pivot. */
template <int kVectors, int kCols>
inline void subtractTile(double* c, const double* a, const double* b, Index depth, Index ld) {
  Vector negated[kCols][kVectors];
  UNROLLED for (int k = 0; k < kCols; k++) {
    UNROLLED for (int v = 0; v < kVectors; v++) {
      negated[k][v] = Vector::all(0) - Vector::load(c + k * ld + v * Vector::kLanes);
    }
  }
  for (Index p = 0; p < depth; p++, a += ld, b++) {
    Vector column[kVectors];
    UNROLLED for (int v = 0; v < kVectors; v++) column[v] = Vector::load(a + v * Vector::kLanes);
    UNROLLED for (int k = 0; k < kCols; k++) {
      const Vector factor = Vector::all(b[k * ld]);
      UNROLLED for (int v = 0; v < kVectors; v++) negated[k][v] = mulAdd(column[v], factor, negated[k][v]);
    }
  }
  UNROLLED for (int k = 0; k < kCols; k++) {
    UNROLLED for (int v = 0; v < kVectors; v++)(Vector::all(0) - negated[k][v]).store(c + k * ld + v * Vector::kLanes);
  }
}

/** C −= A·B, where C has whole blocks of rows and columns. */
void subtractProduct(double* c, const double* a, const double* b, Index rows, Index cols, Index depth, Index ld) {
  // As many sums as the registers hold.
  constexpr int kCols = Vector::kLanes == 8 ? 8 : 4;
  for (Index i = 0; i < rows && depth > 0; i += 3 * Vector::kLanes) {
    const Index vectors = (rows - i) / Vector::kLanes;
    const auto tile = vectors > 2   ? subtractTile<3, kCols>
                      : vectors > 1 ? subtractTile<2, kCols>
                                    : subtractTile<1, kCols>;
    for (Index j = 0; j < cols; j += kCols) tile(c + i + j * ld, a + i, b + j * ld, depth, ld);
  }
}

inline void exchange(double& x, double& y) {
  const double kept = x;
  x = y, y = kept;
}

/**
 * Brings column kDone of a panel up to date with those before it, and returns the row of its largest entry from the
 * diagonal down. The panel starts on the diagonal.
 */
template <int kDone>
inline Index updateColumn(double* panel, Index rows, Index ld) {
  double* column = panel + kDone * ld;
  double u[kBlock];
  UNROLLED for (int i = 0; i < kBlock; i++) u[i] = column[i];
  UNROLLED for (int k = 0; k < kDone; k++) {
    UNROLLED for (int i = k + 1; i < kBlock; i++) u[i] = std::fma(panel[i + k * ld], -u[k], u[i]);
  }
  UNROLLED for (int i = 0; i < kBlock; i++) column[i] = u[i];

  // Each lane remembers where it met its largest entry, as branches would be mispredicted.
  constexpr double kOffsets[] = {0, 1, 2, 3, 4, 5, 6, 7};
  Vector largest = Vector::all(0), where = largest, here = Vector::all(kBlock) + Vector::load(kOffsets);
  for (Index i = kBlock; i < rows; i += Vector::kLanes, here = here + Vector::all(Vector::kLanes)) {
    Vector x = Vector::load(column + i);
    UNROLLED for (int k = 0; k < kDone; k++) x = mulAdd(Vector::load(panel + i + k * ld), Vector::all(-u[k]), x);
    x.store(column + i);
    where = select(greater(abs(x), largest), here, where);
    largest = max(abs(x), largest);
  }
  double sizes[Vector::kLanes], places[Vector::kLanes];
  largest.store(sizes), where.store(places);
  double size = std::fabs(u[kDone]);
  Index pivot = kDone;
  const auto consider = [&](double candidate, Index row) {
    pivot = candidate > size ? row : pivot;
    size = candidate > size ? candidate : size;
  };
  UNROLLED for (int i = kDone + 1; i < kBlock; i++) consider(std::fabs(u[i]), i);
  UNROLLED for (Index lane = 0; lane < Vector::kLanes; lane++) consider(sizes[lane], static_cast<Index>(places[lane]));
  return pivot;
}

/** Factors the columns of a panel from kDone on, and gives their pivot rows within it. */
template <int kDone>
inline void factorPanel(double* panel, Index rows, Index ld, Index* pivots) {
  double* column = panel + kDone * ld;
  const Index p = pivots[kDone] = updateColumn<kDone>(panel, rows, ld);
  const double pivot = column[p];
  UNROLLED for (int k = 0; k < kBlock; k++) exchange(panel[kDone + k * ld], panel[p + k * ld]);
  if (pivot != 0) {
    UNROLLED for (int i = kDone + 1; i < kBlock; i++) column[i] /= pivot;
    for (Index i = kBlock; i < rows; i += Vector::kLanes)
      (Vector::load(column + i) / Vector::all(pivot)).store(column + i);
  }
  if constexpr (kDone + 1 < kBlock) factorPanel<kDone + 1>(panel, rows, ld, pivots);
}

// Crout's order by blocks: each panel of L and each block row of U takes all its updates at once, in registers.
void factorLu(Index order, double* a, Index ld, int* ipiv) {
  for (Index j = 0; j < order; j += kBlock) {
    const Index rest = order - j;
    double *panel = a + j + j * ld, *right = panel + kBlock * ld;
    subtractProduct(panel, a + j, a + j * ld, rest, kBlock, j, ld);
    Index pivots[kBlock];
    factorPanel<0>(panel, rest, ld, pivots);
    for (Index k = 0; k < kBlock; k++) ipiv[j + k] = static_cast<int>(j + pivots[k] + 1);
    for (Index col = 0; col < order; col += kBlock) {
      for (Index k = 0; k < kBlock && col != j; k++) {
        double* block = a + j + col * ld;
        UNROLLED for (Index c = 0; c < kBlock; c++) exchange(block[k + c * ld], block[pivots[k] + c * ld]);
      }
    }
    subtractProduct(right, a + j, a + (j + kBlock) * ld, kBlock, rest - kBlock, j, ld);
    for (double* u = right; u < a + order * ld; u += ld) {
      double x[kBlock];
      UNROLLED for (int i = 0; i < kBlock; i++) {
        x[i] = u[i];
        UNROLLED for (int k = 0; k < i; k++) x[i] = std::fma(-panel[i + k * ld], x[k], x[i]);
      }
      UNROLLED for (int i = 0; i < kBlock; i++) u[i] = x[i];
    }
  }
}

/** Solves for the kCols unknowns from j on, and takes them out of the equations that are left. */
template <int kCols, bool kUpper, bool kTransposed>
inline void substituteBlock(const Triangle& t, Index j, double* x) {
  const Panel<double> columns{t.origin + j * t.stride, t.stride, t.order, kCols, t.order, t.order, 1};
  const Index begin = kUpper ? 0 : j + kCols, end = kUpper ? j : t.order;
  double negated[kCols];
  UNROLLED for (int k = 0; k < kCols; k++) negated[k] = -x[j + k];
  if constexpr (kTransposed) visitRows<kCols>(columns, Dots<Plain>{{x, nullptr}, {negated, nullptr}}, 0, begin, end);
  const auto place = [](int step) { return kUpper == kTransposed ? step : kCols - 1 - step; };
  const double* block = columns.origin + j;
  UNROLLED for (int step = 0; step < kCols; step++) {
    const int i = place(step);
    UNROLLED for (int before = 0; before < step; before++) {
      const int k = place(before);
      negated[i] = std::fma(-block[kTransposed ? k + i * t.stride : i + k * t.stride], negated[k], negated[i]);
    }
    if (!t.unit) negated[i] /= block[i + i * t.stride];
    x[j + i] = 0 - negated[i];
  }
  if constexpr (!kTransposed)
    visitRows<kCols>(columns, Columns<Plain>{{negated, nullptr}, {x, nullptr}}, 0, begin, end);
}

template <bool kUpper, bool kTransposed>
void substituteAll(const Triangle& t, double* x) {
  const Index whole = t.order / kBlock * kBlock;
  if constexpr (kUpper == kTransposed) {
    for (Index j = 0; j < whole; j += kBlock) substituteBlock<kBlock, kUpper, kTransposed>(t, j, x);
    for (Index j = whole; j < t.order; j++) substituteBlock<1, kUpper, kTransposed>(t, j, x);
  } else {
    for (Index j = t.order - 1; j >= whole; j--) substituteBlock<1, kUpper, kTransposed>(t, j, x);
    for (Index j = whole - kBlock; j >= 0; j -= kBlock) substituteBlock<kBlock, kUpper, kTransposed>(t, j, x);
  }
}

void substitute(const Triangle& t, bool transposed, double* x) {
  if (t.upper) return transposed ? substituteAll<true, true>(t, x) : substituteAll<true, false>(t, x);
  transposed ? substituteAll<false, true>(t, x) : substituteAll<false, false>(t, x);
}

// The wider the vectors, the longer one thread keeps ahead of the backend's.
constexpr InCache kInCache{64 * Vector::kLanes, factorLu, substitute};
