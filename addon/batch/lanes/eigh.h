// Eigenpairs of Hermitian matrices, by Jacobi's method.

template <class E>
struct TwoSidedJacobi {
  Square<E> a, v;
  /** Entry (i, j) and its rounding errors over eps are at most about sqrt(sizes[i]·sizes[j]). */
  Vector* sizes;

  Mask rotate(Index p, Index q) const {
    const E off = a(q, p);
    // Judging by the smaller line, and not by the mean, gets the tiny components of the vectors right too.
    const Mask active = greater(largestPart(off), all(kRoundoff) * min(sizes[p], sizes[q]));
    if (!any(active)) return active;
    const Vector first = realPart(a(p, p)), second = realPart(a(q, q));
    const Rotation<E> rotation(active, first, second, off);
    rotation.applyToColumns(a, p, q);
    rotation.applyToColumns(v, p, q);
    rotation.mix(sizes[p], sizes[q]);
    for (Index i = 0; i < a.n; i++) a(p, i) = conj(a(i, p)), a(q, i) = conj(a(i, q));
    a(p, p) = fromReal<E>(first - rotation.shift), a(q, q) = fromReal<E>(second + rotation.shift);
    a(q, p) = select(active, fromReal<E>(all(0)), off), a(p, q) = conj(a(q, p));
    return active;
  }
};

/** Those of spectral::rowSizes, for a normalized A. `sizes` comes with the largest entry of each row. */
template <class E>
void findRowSizes(Square<E> a, Vector* sizes, Vector* factors) {
  const Index n = a.n;
  const Vector tiny = all(1 / (kWidestSpread * kWidestSpread * kWidestSpread));
  for (Index j = 0; j < n; j++) factors[j] = all(1) / max(sizes[j], tiny);
  for (Index i = 0; i < n; i++) {
    Vector size = largestPart(a(i, i));
    for (Index j = 0; j < n; j++) size = max(size, largestPart(a(j, i)) * largestPart(a(j, i)) * factors[j]);
    sizes[i] = size;
  }
  for (Index j = 0; j < n; j++) factors[j] = all(1) / sqrt(max(sizes[j], tiny));
  for (Index i = 0; i < n; i++) {
    Vector excess = all(0);
    for (Index j = 0; j < n; j++) excess = max(excess, largestPart(a(j, i)) * factors[j]);
    sizes[i] = sizes[i] * max(all(1), excess * factors[i]);
  }
}

/** The Rayleigh quotient of the unit vector x, as a correction to `value` by a residual in doubled precision. */
template <class E>
Vector rayleighQuotient(Square<E> a, const E* x, Vector value) {
  Vector correction = all(0);
  for (Index i = 0; i < a.n; i++) {
    E head = fromReal<E>(all(0)), tail = head;
    accumulate(fromReal<E>(-value), x[i], head, tail);
    for (Index j = 0; j < a.n; j++) accumulate(a(i, j), x[j], head, tail);
    correction = correction + realPart(conj(x[i]) * (head + tail));
  }
  return value + correction;
}

template <class E>
void eigh(Group& group) {
  const Index n = group.n;
  const Square<E> a = loadHermitian<E>(group), v = group.takeSquare<E>(), given = group.takeSquare<E>();
  Vector *sizes = group.take<Vector>(n), *values = group.take<Vector>(n);
  measureLines(a, sizes, values);
  const Vector unit = normalize(group, a, extremesOf(n, sizes)), factor = all(1) / unit;
  for (Index i = 0; i < n; i++) sizes[i] = sizes[i] * factor;
  findRowSizes(a, sizes, values);
  const Extremes rows = extremesOf(n, sizes);
  const Mask isGraded = rows.areGraded();
  if (any(isGraded)) given.assign(a);
  v.setIdentity();
  sweepUntilDiagonal(group, TwoSidedJacobi<E>{a, v, sizes});

  for (Index k = 0; k < n; k++) {
    values[k] = realPart(a(k, k));
    doubtSize(group, sizes[k], abs(values[k]), rows.least);
    if (!any(isGraded)) continue;
    values[k] = select(isGraded, rayleighQuotient(given, v.column(k), values[k]), values[k]);
    // A quotient errs by about eps² times its size.
    group.doubtIf(both(isGraded, greater(all(kRoundoff) * sizes[k], all(kHarmlessSpread) * abs(values[k]))));
  }
  sortColumns(values, v, 1);
  for (Index k = 0; k < n; k++) values[k] = withoutNegativeZero(values[k] * unit);
  for (Index p = 0; p < n * n; p++) v.data[p] = withoutNegativeZero(v.data[p]);
  group.store(0, values, n);
  group.store(1, v);
}
