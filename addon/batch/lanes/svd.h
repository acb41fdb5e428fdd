// Singular value decompositions, by Hestenes's one-sided Jacobi method: V makes the columns of W = A·V orthogonal.

/** A column whose squared length has fallen below this fraction of its size is only rounding error, and counts as zero.
 */
constexpr double kNoise = 0x1p-120;

template <class E>
struct OneSidedJacobi {
  Square<E> w, v;
  /** The rounding errors of column j over eps are about sqrt(sizes[j]). */
  Vector* sizes;
  /** The squared cosine between columns that are orthogonal but for rounding. */
  Vector tolerance;

  Mask rotate(Index p, Index q) const {
    Vector first = all(0), second = all(0);
    E off = fromReal<E>(all(0));
    for (Index i = 0; i < w.n; i++) {
      const E x = w(i, p), y = w(i, q);
      first = addSquare(x, first), second = addSquare(y, second), off = mulAdd(conj(y), x, off);
    }
    const Mask real = both(greater(first, all(kNoise) * sizes[p]), greater(second, all(kNoise) * sizes[q]));
    const Mask active = both(real, greater(addSquare(off, all(0)), tolerance * first * second));
    if (!any(active)) return active;
    const Rotation<E> rotation(active, first, second, off);
    rotation.applyToColumns(w, p, q);
    rotation.applyToColumns(v, p, q);
    rotation.mix(sizes[p], sizes[q]);
    return active;
  }
};

template <class E>
inline Vector squaredLength(Index n, const E* x) {
  Vector sum = all(0);
  for (Index i = 0; i < n; i++) sum = addSquare(x[i], sum);
  return sum;
}

/** Writes a unit vector x that is orthogonal to the first k columns of U: from the axis that they cover least. */
template <class E>
void findOrthogonal(Square<E> u, Index k, E* x) {
  const Index n = u.n;
  Vector least = all(HUGE_VAL), axis = all(0);
  for (Index i = 0; i < n; i++) {
    Vector covered = all(0);
    for (Index j = 0; j < k; j++) covered = addSquare(u(i, j), covered);
    axis = select(greater(least, covered), all(static_cast<double>(i)), axis), least = min(least, covered);
  }
  for (Index i = 0; i < n; i++) x[i] = fromReal<E>(max(all(0), all(1) - abs(axis - all(static_cast<double>(i)))));
  for (int pass = 0; pass < 2; pass++) {
    for (Index j = 0; j < k; j++) {
      E dot = fromReal<E>(all(0));
      for (Index i = 0; i < n; i++) dot = mulAdd(conj(u(i, j)), x[i], dot);
      for (Index i = 0; i < n; i++) x[i] = negMulAdd(u(i, j), dot, x[i]);
    }
  }
  const Vector length = sqrt(squaredLength(n, x));
  for (Index i = 0; i < n; i++) x[i] = x[i] / length;
}

/** Turns W into U, given the lengths of its columns in descending order. */
template <class E>
void orthonormalize(Square<E> w, const Vector* lengths, E* spare) {
  for (Index k = 0; k < w.n; k++) {
    for (Index i = 0; i < w.n; i++) w(i, k) = w(i, k) / lengths[k];
    const Mask isZero = greater(all(std::numeric_limits<double>::min()), lengths[k]);
    if (!any(isZero)) continue;
    findOrthogonal(w, k, spare);
    for (Index i = 0; i < w.n; i++) w(i, k) = select(isZero, spare[i], w(i, k));
  }
}

template <class E>
void adjointWhere(Mask mask, Square<E> a) {
  for (Index j = 0; j < a.n; j++) {
    for (Index i = j; i < a.n; i++) {
      const E lower = a(i, j), upper = a(j, i);
      a(i, j) = select(mask, conj(upper), lower), a(j, i) = select(mask, conj(lower), upper);
    }
  }
}

template <class E>
void svd(Group& group) {
  const Index n = group.n;
  const Square<E> w = group.loadSquare<E>(group.batch.a), v = group.takeSquare<E>(), vt = group.takeSquare<E>();
  Vector *sizes = group.take<Vector>(n), *values = group.take<Vector>(n);
  group.failUnlessFinite(w);
  measureLines(w, sizes, values);
  const Extremes rows = extremesOf(n, sizes), cols = extremesOf(n, values);
  const Vector unit = normalize(group, w, {min(rows.least, cols.least), rows.greatest});
  // The method is blind to the scaling of the columns, so it gets the lines that are the more uneven as its columns.
  const Mask transposed = greater(cols.least, rows.least);
  adjointWhere(transposed, w);
  for (Index j = 0; j < n; j++) sizes[j] = squaredLength(n, w.column(j));
  v.setIdentity();
  const Vector tolerance = all(4 * static_cast<double>(n) * kRoundoff * kRoundoff);
  sweepUntilDiagonal(group, OneSidedJacobi<E>{w, v, sizes, tolerance});

  // About the entry in the smallest row and the smallest column.
  const Vector least = (rows.least / unit) * (cols.least / rows.greatest);
  for (Index k = 0; k < n; k++) {
    const Vector square = squaredLength(n, w.column(k));
    const Vector length = select(greater(square, all(kNoise) * sizes[k]), sqrt(square), all(0));
    doubtSize(group, sqrt(sizes[k]), length, least);
    values[k] = -length;
  }
  sortColumns(values, w, 2);
  for (Index k = 0; k < n; k++) values[k] = abs(values[k]);
  orthonormalize(w, values, vt.data);
  for (Index j = 0; j < n; j++) {
    values[j] = values[j] * unit;
    for (Index i = 0; i < n; i++) {
      exchangeWhere(transposed, w(i, j), v(i, j));
      w(i, j) = withoutNegativeZero(w(i, j)), vt(j, i) = withoutNegativeZero(conj(v(i, j)));
    }
  }
  group.store(0, w);
  group.store(1, values, n);
  group.store(2, vt);
}
