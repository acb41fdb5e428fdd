// Linear systems. A solution is checked by its residual, and refined once if pivot growth or scaling has spoilt it.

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
template <Index kRows, class E>
Mask hasLargeResidual(Square<E> a, const E* b, const E* x, const Vector* sizes, E* r) {
  const Vector tolerance = all(usualBackwardError(a.n) * kRoundoff);
  Vector faults = all(0);
  // Rows go by blocks of kRows ≤ n, of which the last may overlap the one before.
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

template <class E>
inline Vector sumOfMagnitudes(Index n, const E* x) {
  Vector sum = all(0);
  for (Index i = 0; i < n; i++) sum = sum + magnitude(x[i]);
  return sum;
}

/** b follows A in memory, and x follows U. */
template <class E>
struct Systems {
  E *a, *u, *residual;
  /** Those of the components of x. */
  Vector* sizes;
};

/** Finds x, and tells where its residual is too large. */
template <Index kRows, class E>
inline Mask solveOnce(Group& group, Index n, Systems<E> s) {
  const Square<E> a{s.a, n}, u{s.u, n};
  const E *b = a.column(n), *x = u.column(n);
  const Vector sizeOfB = sumOfMagnitudes(n, b), zero = all(0);
  Vector trust = eliminate(a, u);
  trust = select(greater(all(1 / kPivotRange), sizeOfB), select(greater(sizeOfB, zero), zero, trust), trust);
  trust = select(greater(all(HUGE_VAL), sumOfMagnitudes(n, x)), trust, zero);
  group.doubtUnless(greater(trust, zero));
  for (Index i = 0; i < n; i++) s.sizes[i] = magnitude(x[i]);
  return hasLargeResidual<kRows>(a, b, x, s.sizes, s.residual);
}

/** Up to this order the loops would cost more than the arithmetic, so each has a copy that is compiled without them. */
constexpr Index kMostUnrolled = 4;

template <Index kOrder, class E>
FLATTENED Mask solveUnrolled(Group& group, Systems<E> s) {
  if constexpr (kOrder > 1) {
    if (group.n < kOrder) return solveUnrolled<kOrder - 1>(group, s);
  }
  return solveOnce<1>(group, kOrder, s);
}

/** Corrects x where it is `spoilt`, and checks it again. */
template <class E>
void refine(Group& group, Systems<E> s, Mask spoilt) {
  const Index n = group.n;
  const Square<E> a{s.a, n}, u{s.u, n};
  E *side = a.column(n), *x = u.column(n), *b = group.take<E>(n), *first = group.take<E>(n);
  for (Index i = 0; i < n; i++) b[i] = side[i], side[i] = s.residual[i], first[i] = x[i];
  eliminate(a, u);
  Vector largest = all(0);
  for (Index i = 0; i < n; i++) {
    x[i] = select(spoilt, first[i] + x[i], first[i]), largest = max(largest, magnitude(x[i]));
  }
  // A component that should be zero only shrinks, so it keeps the size that it had, unless that was wild.
  for (Index i = 0; i < n; i++) s.sizes[i] = max(min(s.sizes[i], largest), magnitude(x[i]));
  group.doubtIf(both(spoilt, hasLargeResidual<1>(a, b, x, s.sizes, s.residual)));
}

template <class E>
void solve(Group& group) {
  const Index n = group.n;
  E* a = group.loadSquare<E>(group.batch.a).data;
  group.loadVector<E>(group.batch.b);
  const Systems<E> s{a, group.take<E>(n * (n + 1)), group.take<E>(n), group.take<Vector>(n)};
  const Mask spoilt = group.among(n <= kMostUnrolled ? solveUnrolled<kMostUnrolled>(group, s)
                                                     : solveOnce<4 / kPartsOf<E>>(group, n, s));
  if (any(spoilt)) refine(group, s, spoilt);
  group.store(0, s.u + n * n, n);
}
