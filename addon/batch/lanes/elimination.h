// Gaussian elimination with partial pivoting on many small systems, one in each lane, always in double precision.
// Lanes choose different pivots, so rows are exchanged by masks. Each instruction set includes this after Vector and
// Lane.

template <class V>
struct Complex {
  V re, im;
};

template <class V>
inline V magnitude(V a) {
  return abs(a);
}

template <class V>
inline V magnitude(Complex<V> a) {
  return abs(a.re) + abs(a.im);
}

template <class V>
inline Complex<V> select(typename V::Mask mask, Complex<V> a, Complex<V> b) {
  return {select(mask, a.re, b.re), select(mask, a.im, b.im)};
}

template <class V>
inline Complex<V> operator*(Complex<V> a, Complex<V> b) {
  return {a.re * b.re - a.im * b.im, mulAdd(a.re, b.im, a.im * b.re)};
}

/** For a divisor whose square is in range. */
template <class V>
inline Complex<V> operator/(Complex<V> a, Complex<V> b) {
  const V norm = mulAdd(b.re, b.re, b.im * b.im);
  return {mulAdd(a.re, b.re, a.im * b.im) / norm, (a.im * b.re - a.re * b.im) / norm};
}

template <class V>
inline Complex<V> mulAdd(Complex<V> a, Complex<V> b, Complex<V> c) {
  return {mulAdd(V::all(0) - a.im, b.im, mulAdd(a.re, b.re, c.re)), mulAdd(a.im, b.re, mulAdd(a.re, b.im, c.im))};
}

/** V::kLanes systems at a time, whose elements are V or Complex<V>. */
template <class V, class Element, class S>
class Elimination {
 public:
  /** Solves the systems from `first` on, as long as they fill the lanes. Returns the first that is left. */
  static Index run(const Batch<S>& batch, Index first) {
    for (; first + V::kLanes <= batch.count; first += V::kLanes) solve(batch, first);
    return first;
  }

 private:
  using Mask = typename V::Mask;
  static constexpr Index kParts = sizeof(Element) / sizeof(V);

  static Element real(double x) {
    if constexpr (kParts == 1) {
      return V::all(x);
    } else {
      return {V::all(x), V::all(0)};
    }
  }

  static Element gather(const S* p, Index stride) {
    if constexpr (kParts == 1) {
      return V::gather(p, stride);
    } else {
      return {V::gather(p, stride), V::gather(p + 1, stride)};
    }
  }

  template <class Target>
  static void scatter(V v, Target* p, Index stride) {
    double lanes[V::kLanes];
    v.store(lanes);
    UNROLLED for (Index k = 0; k < V::kLanes; k++) p[k * stride] = static_cast<Target>(lanes[k]);
  }

  static void scatter(Complex<V> z, S* p, Index stride) { scatter(z.re, p, stride), scatter(z.im, p + 1, stride); }

  /** Step k on kCols columns: exchanges row k with the pivot row, and adds multiples of that to the rows below. */
  template <int kCols>
  static void update(Index n, Index k, const Element* multipliers, const Mask* isPivot, Element* columns) {
    Element top[kCols], u[kCols];
    UNROLLED for (int j = 0; j < kCols; j++) u[j] = top[j] = columns[k + j * n];
    for (Index i = k + 1; i < n; i++) {
      UNROLLED for (int j = 0; j < kCols; j++) u[j] = select(isPivot[i], columns[i + j * n], u[j]);
    }
    UNROLLED for (int j = 0; j < kCols; j++) columns[k + j * n] = u[j];
    for (Index i = k + 1; i < n; i++) {
      const Element l = multipliers[i];
      const Mask mask = isPivot[i];
      UNROLLED for (int j = 0; j < kCols; j++) {
        columns[i + j * n] = mulAdd(l, u[j], select(mask, top[j], columns[i + j * n]));
      }
    }
  }

  /** Makes [A b] upper triangular. Returns `trust`, with zeros in the lanes that had a doubtful pivot. */
  static V triangulate(Index n, Element* m, V trust) {
    const V zero = V::all(0), one = V::all(1);
    Mask isPivot[kMostAcrossLanes];
    for (Index k = 0; k < n; k++) {
      Element *column = m + k * n, pivot = column[k];
      V size = magnitude(pivot), row = zero, pivotRow = zero, above = V::all(1 / kPivotRange / kCancellation);
      for (Index i = 0; i < k; i++) above = above + magnitude(column[i]);
      for (Index i = k + 1; i < n; i++) {
        const V candidate = magnitude(column[i]);
        const Mask larger = greater(candidate, size);
        row = row + one;
        size = max(candidate, size), pivot = select(larger, column[i], pivot), pivotRow = select(larger, row, pivotRow);
      }
      trust = select(greater(size, above * V::all(kCancellation)), trust, zero);
      trust = select(greater(V::all(kPivotRange), size), trust, zero);
      const Element factor = real(-1) / pivot, top = column[k];
      column[k] = pivot;
      for (Index i = k + 1; i < n; i++) {
        pivotRow = pivotRow - one;
        isPivot[i] = greater(one, abs(pivotRow));
        column[i] = select(isPivot[i], top, column[i]) * factor;
      }
      constexpr int kGroup = 4 / kParts;
      Index j = k + 1;
      for (; j + kGroup <= n + 1; j += kGroup) update<kGroup>(n, k, column, isPivot, m + j * n);
      for (; j <= n; j++) update<1>(n, k, column, isPivot, m + j * n);
    }
    return trust;
  }

  static void solve(const Batch<S>& batch, Index first) {
    const Index n = batch.n, length = kParts * n, outer = batch.byRows ? 1 : n, inner = batch.byRows ? n : 1;
    const V zero = V::all(0);
    Element *m = reinterpret_cast<Element*>(batch.work), *y = m + n * n;
    const S *a = batch.a + first * n * length, *b = batch.b + first * length;
    V sizeOfB = zero, sizeOfX = zero;
    for (Index j = 0; j < n; j++) {
      for (Index i = 0; i < n; i++, a += kParts) m[i * inner + j * outer] = gather(a, n * length);
      y[j] = gather(b + kParts * j, length);
      sizeOfB = sizeOfB + magnitude(y[j]);
    }
    const V isZero = select(greater(sizeOfB, zero), zero, V::all(1));
    V trust = triangulate(n, m, select(greater(sizeOfB, V::all(1 / kPivotRange)), V::all(1), isZero));
    S* x = batch.x + first * length;
    for (Index k = n - 1; k >= 0; k--) {
      const Element xk = y[k] / m[k + k * n], negated = xk * real(-1);
      for (Index i = 0; i < k; i++) y[i] = mulAdd(m[i + k * n], negated, y[i]);
      sizeOfX = sizeOfX + magnitude(xk);
      scatter(xk, x + kParts * k, length);
    }
    trust = select(greater(V::all(HUGE_VAL), sizeOfX), trust, zero);
    scatter(V::all(1) - trust, batch.doubtful + first, 1);
  }
};

template <class S>
void eliminate(const Batch<S>& batch) {
  if (batch.complex) {
    Elimination<Lane, Complex<Lane>, S>::run(batch, Elimination<Vector, Complex<Vector>, S>::run(batch, 0));
  } else {
    Elimination<Lane, Lane, S>::run(batch, Elimination<Vector, Vector, S>::run(batch, 0));
  }
}

constexpr Batches kBatches{Vector::kLanes, eliminate<float>, eliminate<double>};
