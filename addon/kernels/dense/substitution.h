// Substitution for a few right-hand sides, with a triangle in any array.

/** x −= A·y, in rows `begin` to `end` − 1 of kCols columns. */
template <class T, int kCols, bool kPrefetch = false>
inline void subtractColumns(const T* a, Index ld, const T* y, Index begin, Index end, T* x) {
  using P = PackOf<T>;
  Index i = begin;
  for (; i + kHeld<T> <= end; i += kHeld<T>) {
    P rest = loadPack(x + i);
    UNROLLED for (int k = 0; k < kCols * kPrefetch; k++) PREFETCH(a + i + (kCols + k) * ld);
    UNROLLED for (int k = 0; k < kCols; k++) rest = minusProduct(rest, loadPack(a + i + k * ld), y[k]);
    rest.store(partsOf(x + i));
  }
  if (i >= end) return;
  const Index lanes = kParts<T> * (end - i);
  P rest = P::load(partsOf(x + i), lanes);
  UNROLLED for (int k = 0; k < kCols; k++) rest = minusProduct(rest, P::load(partsOf(a + i + k * ld), lanes), y[k]);
  rest.store(partsOf(x + i), lanes);
}

/** y −= Aᴴ·x, in the same rows. */
template <class T, int kCols, bool kPrefetch = false>
inline void subtractDots(const T* a, Index ld, const T* x, Index begin, Index end, T* y) {
  using P = PackOf<T>;
  if (begin >= end) return;
  // The real part of conj(a)·x sums the lanes of a·x, and the imaginary part those of a·(−i·x).
  P sums[kParts<T>][kCols];
  UNROLLED for (int k = 0; k < kCols; k++) sums[0][k] = P::all(0), sums[kParts<T> - 1][k] = P::all(0);
  Index i = begin;
  for (; i + kHeld<T> <= end; i += kHeld<T>) {
    const P known = loadPack(x + i);
    UNROLLED for (int k = 0; k < kCols * kPrefetch; k++) PREFETCH(a + i + (kCols + k) * ld);
    UNROLLED for (int k = 0; k < kCols; k++) {
      const P column = loadPack(a + i + k * ld);
      sums[0][k] = sums[0][k].minus(column, known);
      if constexpr (kComplex<T>) sums[1][k] = sums[1][k].minus(column, timesI<true>(known));
    }
  }
  if (const Index lanes = kParts<T> * (end - i); lanes > 0) {
    const P known = P::load(partsOf(x + i), lanes);
    UNROLLED for (int k = 0; k < kCols; k++) {
      const P column = P::load(partsOf(a + i + k * ld), lanes);
      sums[0][k] = sums[0][k].minus(column, known);
      if constexpr (kComplex<T>) sums[1][k] = sums[1][k].minus(column, timesI<true>(known));
    }
  }
  UNROLLED for (int k = 0; k < kCols; k++) {
    const Real<T> real = firstOf<Real<T>>(reduced<false, 1>(sums[0][k]));
    if constexpr (kComplex<T>) {
      y[k] += T(real, firstOf<Real<T>>(reduced<false, 1>(sums[1][k])));
    } else {
      y[k] += real;
    }
  }
}

/** The columns that are read together. */
template <class T>
constexpr int kGroupOf = 8 / kParts<T>;

/** The columns of a block are too short for the hardware to foresee. */
template <class T>
void subtractVector(const T* a, Index ld, Index rows, Index cols, bool adjoint, const T* y, T* x) {
  constexpr int kCols = kGroupOf<T>;
  Index j = 0;
  for (; j + kCols <= cols; j += kCols) {
    T known[kCols];
    UNROLLED for (int k = 0; k < kCols; k++) known[k] = adjoint ? T(0) : y[j + k];
    adjoint ? subtractDots<T, kCols, true>(a + j * ld, ld, y, 0, rows, x + j)
            : subtractColumns<T, kCols, true>(a + j * ld, ld, known, 0, rows, x);
  }
  for (; j < cols; j++) {
    adjoint ? subtractDots<T, 1>(a + j * ld, ld, y, 0, rows, x + j)
            : subtractColumns<T, 1>(a + j * ld, ld, y + j, 0, rows, x);
  }
}

/** The pivots of Cholesky's factor are real. */
template <class T>
inline T quotient(T x, T pivot) {
  return std::imag(pivot) == 0 ? x / std::real(pivot) : Divisor<T>(pivot)(x);
}

/** Solves for the kCols unknowns from j on, and takes them out of the equations that are left. */
template <class T, int kCols, bool kUpper, bool kAdjoint>
inline void substituteBlock(const TriangleOf<T>& t, Index j, T* x) {
  const Index ld = t.stride, begin = kUpper ? 0 : j + kCols, end = kUpper ? j : std::min(t.order, begin + t.below);
  const T *columns = t.origin + j * ld, *block = columns + j;
  T y[kCols];
  UNROLLED for (int k = 0; k < kCols; k++) y[k] = x[j + k];
  if constexpr (kAdjoint) subtractDots<T, kCols>(columns, ld, x, begin, end, y);
  UNROLLED for (int step = 0; step < kCols; step++) {
    const int i = kUpper == kAdjoint ? step : kCols - 1 - step;
    UNROLLED for (int before = 0; before < step; before++) {
      const int k = kUpper == kAdjoint ? before : kCols - 1 - before;
      y[i] = minusProduct(y[i], kAdjoint ? conjugate(block[k + i * ld]) : block[i + k * ld], y[k]);
    }
    if (!t.unit) y[i] = quotient(y[i], kAdjoint ? conjugate(block[i + i * ld]) : block[i + i * ld]);
    // Adding zero turns −0 into 0.
    x[j + i] = y[i] + T(0);
  }
  if constexpr (!kAdjoint) subtractColumns<T, kCols>(columns, ld, y, begin, end, x);
}

/** The right-hand sides take turns at each block of columns, so that the triangle passes through the cache once. */
template <class T, bool kUpper, bool kAdjoint>
void substituteAll(const TriangleOf<T>& t, T* b, Index count) {
  constexpr int kCols = kGroupOf<T>;
  const Index n = t.order, blocks = n / kCols, steps = blocks + n % kCols;
  for (Index step = 0; step < steps; step++) {
    const Index k = kUpper == kAdjoint ? step : steps - 1 - step;
    for (T* x = b; x < b + count * n; x += n) {
      k < blocks ? substituteBlock<T, kCols, kUpper, kAdjoint>(t, k * kCols, x)
                 : substituteBlock<T, 1, kUpper, kAdjoint>(t, n - (steps - k), x);
    }
  }
}

template <class T>
void substitute(const TriangleOf<T>& t, bool adjoint, T* x, Index count) {
  const auto solve = t.upper ? (adjoint ? substituteAll<T, true, true> : substituteAll<T, true, false>)
                             : (adjoint ? substituteAll<T, false, true> : substituteAll<T, false, false>);
  solve(t, x, count);
}
