// Linear systems. A solution is checked by its residual, and refined once if pivot growth or scaling has spoilt it.

/** Up to this order the pivots grow by 8 at most, which costs no digit. */
constexpr Index kMostUnchecked = 4;

/** Solves for the column that follows A, into the one that follows U. Gives 1 where no pivot is doubtful, or else 0. */
template <class E>
Vector eliminate(Square<E> a, Square<E> u) {
  triangulate(a, u, 1);
  E* y = u.column(u.n);
  Vector trust = all(1);
  for (Index k = u.n - 1; k >= 0; k--) {
    const E x = y[k] = y[k] / u(k, k);
    Vector above = all(1 / kPivotRange / kCancellation);
    for (Index i = 0; i < k; i++) y[i] = negMulAdd(u(i, k), x, y[i]), above = above + magnitude(u(i, k));
    const Vector size = magnitude(u(k, k));
    trust = select(greater(size, above * all(kCancellation)), trust, all(0));
    trust = select(greater(all(kPivotRange), size), trust, all(0));
  }
  return trust;
}

/** Writes r = b − A·x, and tells where some |rᵢ| is too large beside (|A|·sizes)ᵢ, or is NaN. */
template <class E>
Mask hasLargeResidual(Square<E> a, const E* b, const E* x, const Vector* sizes, E* r) {
  const Vector tolerance = all(usualBackwardError(a.n) * kRoundoff);
  Vector faults = all(0);
  // Rows go by blocks, of which the last may overlap the one before.
  constexpr Index kRows = kMostUnchecked / kPartsOf<E>;
  for (Index next = 0; next < a.n; next += kRows) {
    const Index top = std::min(next, a.n - kRows);
    E sums[kRows];
    Vector terms[kRows];
    // An equation whose terms are all zero passes.
    UNROLLED for (Index i = 0; i < kRows; i++) sums[i] = b[top + i], terms[i] = all(0x1p-960);
    for (Index j = 0; j < a.n; j++) {
      UNROLLED for (Index i = 0; i < kRows; i++) {
        const E entry = a(top + i, j);
        sums[i] = negMulAdd(entry, x[j], sums[i]), terms[i] = mulAdd(magnitude(entry), sizes[j], terms[i]);
      }
    }
    UNROLLED for (Index i = 0; i < kRows; i++) {
      r[top + i] = sums[i];
      faults = select(greater(tolerance * terms[i], magnitude(sums[i])), faults, all(1));
    }
  }
  return greater(faults, all(0));
}

/** Checks the x that follows U against the b that follows A. Where it fails, refines it and checks again. */
template <class E>
void refine(Group& group, Square<E> a, Square<E> u) {
  const Index n = a.n;
  E *side = a.column(n), *y = u.column(n), *r = group.take<E>(n);
  Vector* sizes = group.take<Vector>(n);
  for (Index i = 0; i < n; i++) sizes[i] = magnitude(y[i]);
  const Mask spoilt = group.among(hasLargeResidual(a, side, y, sizes, r));
  if (!any(spoilt)) return;
  E *b = group.take<E>(n), *x = group.take<E>(n);
  for (Index i = 0; i < n; i++) b[i] = side[i], side[i] = r[i], x[i] = y[i];
  eliminate(a, u);
  Vector largest = all(0);
  for (Index i = 0; i < n; i++) y[i] = select(spoilt, x[i] + y[i], x[i]), largest = max(largest, magnitude(y[i]));
  // A component that should be zero only shrinks, so it keeps the size that it had, unless that was wild.
  for (Index i = 0; i < n; i++) sizes[i] = max(min(sizes[i], largest), magnitude(y[i]));
  group.doubtIf(both(spoilt, hasLargeResidual(a, b, y, sizes, r)));
}

template <class E>
inline Vector sumOfMagnitudes(Index n, const E* x) {
  Vector sum = all(0);
  for (Index i = 0; i < n; i++) sum = sum + magnitude(x[i]);
  return sum;
}

/** `loaded` holds A and b, and then room for U and x. */
template <class E>
inline void solveOfOrder(Group& group, Index n, E* loaded) {
  const Square<E> a{loaded, n}, u{loaded + n * (n + 1), n};
  const Vector sizeOfB = sumOfMagnitudes(n, a.column(n)), zero = all(0);
  Vector trust = eliminate(a, u);
  trust = select(greater(all(1 / kPivotRange), sizeOfB), select(greater(sizeOfB, zero), zero, trust), trust);
  trust = select(greater(all(HUGE_VAL), sumOfMagnitudes(n, u.column(n))), trust, zero);
  group.doubtUnless(greater(trust, zero));
  if (n > kMostUnchecked) refine(group, a, u);
}

/** At the least orders the loops would cost more than the arithmetic, so each has a copy that is compiled without them.
 */
template <class E, Index kOrder = kMostUnchecked>
FLATTENED void solveUnrolled(Group& group, E* loaded) {
  if (group.n == kOrder) return solveOfOrder<E>(group, kOrder, loaded);
  if constexpr (kOrder > 1) solveUnrolled<E, kOrder - 1>(group, loaded);
}

template <class E>
void solve(Group& group) {
  const Index n = group.n;
  E* loaded = group.loadSquare<E>(group.batch.a).data;
  group.loadVector<E>(group.batch.b);
  const Square<E> u{group.take<E>(n * (n + 1)), n};
  n <= kMostUnchecked ? solveUnrolled(group, loaded) : solveOfOrder(group, n, loaded);
  group.store(0, u.column(n), n);
}
