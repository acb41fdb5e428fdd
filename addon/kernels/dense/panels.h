// Elimination within one block of columns, which starts on the diagonal.

template <class T>
constexpr Index kBlockOf = kHeld<T> > kTileWidth ? kHeld<T> : kTileWidth;

/** The first row from k on that has the largest |re| + |im|, or k if all are zero or NaN. */
template <class T>
inline Index pivotOf(const T* column, Index k, Index rows) {
  using P = PackOf<T>;
  using R = Real<T>;
  // Each lane remembers where it met its largest entry, as branches would be mispredicted. Rows count downwards from
  // zero, so that the greatest is the first.
  const Index top = k / kHeld<T> * kHeld<T>;
  const P start = P::all(static_cast<R>(-k));
  P largest = P::all(0), where = start, here = P::all(static_cast<R>(-top)).minus(positions<T>(), P::all(1));
  for (Index i = top; i < rows; i += kHeld<T>, here = here + P::all(-kHeld<T>)) {
    P size = loadPack(column + i).abs();
    if constexpr (kComplex<T>) size = size + size.template exchanged<1>();
    if (i == top) size = after<T>(k - top - 1, size, P::all(0));
    where = size.ifAbove(largest, here, where);
    largest = size.max(largest);
  }
  where = reduced<true, kParts<T>>(largest).ifAbove(largest, P::all(static_cast<R>(-rows)), where);
  return -static_cast<Index>(firstOf<R>(reduced<true, kParts<T>>(where)));
}

/** Divides column k below the diagonal, and takes it `factors[j]` times from each later column j. */
template <class T, class Divide>
inline void eliminateColumn(T* panel, Index rows, Index count, Index ld, Index k, Divide divide, const T* factors) {
  using P = PackOf<T>;
  T* const column = panel + k * ld;
  Index i = (k + 1) / kHeld<T> * kHeld<T>;
  if (i <= k) {
    const P old = loadPack(column + i), l = divide(old);
    after<T>(k - i, l, old).store(partsOf(column + i));
    for (Index j = k + 1; j < count; j++) {
      const P x = loadPack(panel + i + j * ld);
      after<T>(k - i, minusProduct(x, l, factors[j]), x).store(partsOf(panel + i + j * ld));
    }
    i += kHeld<T>;
  }
  // Four registers at a time share the factors.
  for (; i + 4 * kHeld<T> <= rows; i += 4 * kHeld<T>) {
    P l[4];
    UNROLLED for (int v = 0; v < 4; v++) {
      l[v] = divide(loadPack(column + i + v * kHeld<T>));
      l[v].store(partsOf(column + i + v * kHeld<T>));
    }
    for (Index j = k + 1; j < count; j++) {
      const T factor = factors[j];
      T* x = panel + i + j * ld;
      UNROLLED for (int v = 0; v < 4; v++, x += kHeld<T>) minusProduct(loadPack(x), l[v], factor).store(partsOf(x));
    }
  }
  for (; i < rows; i += kHeld<T>) {
    const P l = divide(loadPack(column + i));
    l.store(partsOf(column + i));
    for (Index j = k + 1; j < count; j++) {
      minusProduct(loadPack(panel + i + j * ld), l, factors[j]).store(partsOf(panel + i + j * ld));
    }
  }
}

template <class T>
void eliminate(T* panel, Index rows, Index count, Index ld, Int* pivots) {
  for (Index k = 0; k < count; k++) {
    const Index p = pivotOf(panel + k * ld, k, rows);
    pivots[k] = static_cast<Int>(p);
    T row[kBlockOf<T>];
    UNROLLED for (Index j = 0; j < kBlockOf<T>; j++) {
      const T entry = panel[p + j * ld];
      panel[p + j * ld] = panel[k + j * ld];
      panel[k + j * ld] = row[j] = entry;
    }
    if (row[k] != T(0)) eliminateColumn(panel, rows, count, ld, k, Divisor<T>(row[k]), row);
  }
}

template <class T>
struct RealDivisor {
  PackOf<T> operator()(PackOf<T> x) const { return x / PackOf<T>::all(size); }
  Real<T> size;
};

template <class T>
Index eliminateDefinite(T* panel, Index rows, Index count, Index ld) {
  for (Index k = 0; k < count; k++) {
    T* const column = panel + k * ld;
    if (!(std::real(column[k]) > 0)) return k;
    const RealDivisor<T> divide{std::sqrt(std::real(column[k]))};
    T row[kBlockOf<T>];
    UNROLLED for (Index j = 0; j < kBlockOf<T>; j += kHeld<T>) {
      PackOf<T> l = divide(loadPack(column + j));
      if constexpr (kComplex<T>) l = timesI(l).template exchanged<1>();
      l.store(partsOf(row + j));
    }
    eliminateColumn(panel, rows, count, ld, k, divide, row);
    column[k] = divide.size;
  }
  return count;
}
