// The kernels of diagonals.h. Each instruction set includes this.

#include "kernels/lane-sizes.h"
#include "kernels/sweeps.h"

/** Part 0 or 1 of entry (i, j), and of those that follow it on its diagonal. */
template <class V, class T>
inline V diagonalAt(const View<T>& a, Index i, Index j, int part) {
  return V::gather(partsOf(a.origin + a.offset(i, j)) + part, kParts<T> * (a.stride + 1));
}

// A visitor's `visit<V>(a, i, left, right)` takes row i in the columns from `left` to `right` − 1, and in each further
// lane the next row, one column further on.

/** Rows go one at a time where the band is cut by the edge of the matrix. */
template <class T, class Visitor>
inline void visitBand(const View<T> a, Index top, Index bottom, Visitor& visitor) {
  // The hardware does not look beyond a page. These are in bytes.
  constexpr Index kAhead = 4096, kLine = 64;
  const Index lastWhole = std::min(bottom, a.cols - a.above) - Vector::kLanes;
  for (Index i = top; i < bottom;) {
    for (; i >= a.below && i <= lastWhole; i += Vector::kLanes) {
      const T* ahead = a.origin + i * (a.stride + 1) + kAhead / sizeof(T);
      for (Index k = 0; k < std::min(a.stride + 1, 2 * kMostDiagonals) * Vector::kLanes; k += kLine / sizeof(T))
        PREFETCH(ahead + k);
      visitor.template visit<Vector>(a, i, i - a.below, i + a.above + 1);
    }
    if (i == bottom) return;
    visitor.template visit<Lane>(a, i, std::max<Index>(0, i - a.below), std::min(a.cols, i + a.above + 1));
    i++;
  }
}

struct RowSurvey {
  Vector norm, total, greatestMax, leastMax;

  template <class V, class T>
  void visit(const View<T>& a, Index i, Index left, Index right) {
    V sum = V::all(0), greatest = sum;
    for (Index j = left; j < right; j++) {
      for (int part = 0; part < kParts<T>; part++) {
        const V size = abs(diagonalAt<V>(a, i, j, part));
        sum = sum + size, greatest = max(greatest, size);
      }
    }
    if constexpr (V::kLanes == Vector::kLanes) {
      include(sum, greatest);
    } else {
      include(Vector::all(sum.v), Vector::all(greatest.v));
    }
  }

  void include(Vector sum, Vector greatest) {
    norm = max(norm, sum), total = total + sum;
    leastMax = min(leastMax, greatest), greatestMax = max(greatestMax, greatest);
  }
};

template <class T>
Lines surveyRows(const View<T>& a, Index top, Index bottom) {
  RowSurvey s{Vector::all(0), Vector::all(0), Vector::all(0), Vector::all(kInfinity)};
  visitBand(a, top, bottom, s);
  return {hasNaN(s.total) ? kInfinity : greatestOf(s.norm, 0), leastOf(s.leastMax, kInfinity),
          greatestOf(s.greatestMax, 0)};
}

struct RowMagnitudes {
  const double* x;
  double* y;

  template <class V, class T>
  void visit(const View<T>& a, Index i, Index left, Index right) const {
    V sum = V::all(0);
    for (Index j = left; j < right; j++) {
      V weight = x ? V::load(x + j) : V::all(1);
      if (a.colScale) weight = weight * V::load(a.colScale + j);
      for (int part = 0; part < kParts<T>; part++) sum = mulAdd(abs(diagonalAt<V>(a, i, j, part)), weight, sum);
    }
    (a.rowScale ? sum * V::load(a.rowScale + i) : sum).store(y + i);
  }
};

template <class T>
void magnitudeRows(const View<T>& a, const double* x, Index top, Index bottom, double* y) {
  const RowMagnitudes visitor{x, y};
  visitBand(a, top, bottom, visitor);
}

template <class V>
inline Pair<V> times(V factor, Pair<V> x) {
  return {factor * x.head, factor * x.tail};
}

template <class T, class Rule>
struct RowResiduals {
  static constexpr int kCount = kParts<T>;
  Trial<T> trial;
  T* r;

  template <class V>
  Pair<V> unknownAt(const View<T>& a, Index j, int part) const {
    Pair<V> x{partAt<V>(trial.y + j, part), trial.tail ? partAt<V>(trial.tail + j, part) : V::all(0)};
    // One double holds both halves of a float.
    if constexpr (sizeof(Real<T>) == 4) x = {x.head + x.tail, V::all(0)};
    return a.colScale ? times(V::load(a.colScale + j), x) : x;
  }

  template <class V>
  void finish(const View<T>& a, Index i, int part, Pair<V> product) const {
    Pair<V> rest{trial.b ? partAt<V>(trial.b + i, part) : V::all(0), V::all(0)};
    Doubled::add(rest, times(a.rowScale ? V::all(-1) * V::load(a.rowScale + i) : V::all(-1), product));
    if constexpr (kComplex<T>) {
      const Unpacked<V> result(rest.head + rest.tail);
      for (Index k = 0; k < V::kLanes; k++) partsOf(r + i + k)[part] = static_cast<Real<T>>(result.lanes[k]);
    } else {
      (rest.head + rest.tail).store(r + i);
    }
  }

  template <class V>
  void visit(const View<T>& a, Index i, Index left, Index right) const {
    // sums[p][q] takes part p of A times part q of y.
    Pair<V> sums[kCount][kCount];
    UNROLLED for (int k = 0; k < kCount * kCount; k++) sums[k / kCount][k % kCount] = {V::all(0), V::all(0)};
    for (Index j = left; j < right; j++) {
      Pair<V> x[kCount];
      UNROLLED for (int q = 0; q < kCount; q++) x[q] = unknownAt<V>(a, j, q);
      UNROLLED for (int p = 0; p < kCount; p++) {
        const V entry = diagonalAt<V>(a, i, j, p);
        UNROLLED for (int q = 0; q < kCount; q++) Rule::addProduct(sums[p][q], entry, x[q]);
      }
    }
    if constexpr (kComplex<T>) {
      Doubled::add(sums[0][0], times(V::all(a.conjugated ? 1 : -1), sums[1][1]));
      Doubled::add(sums[0][1], times(V::all(a.conjugated ? -1 : 1), sums[1][0]));
    }
    UNROLLED for (int q = 0; q < kCount; q++) finish(a, i, q, sums[0][q]);
  }
};

template <bool kDoubled, class T>
void residualRows(const View<T>& a, Trial<T> trial, Index top, Index bottom, T* r) {
  const RowResiduals<T, std::conditional_t<kDoubled, Doubled, Plain>> visitor{trial, r};
  visitBand(a, top, bottom, visitor);
}
