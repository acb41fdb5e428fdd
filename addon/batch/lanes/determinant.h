// Determinants, as products of the pivots of the equilibrated matrix.

/** Clears a lower triangular matrix but for its diagonal, so that no elimination rounds that. */
template <class E>
void keepDiagonalOfTriangle(Square<E> a) {
  Vector above = all(0);
  for (Index j = 1; j < a.n; j++) {
    for (Index i = 0; i < j; i++) above = above + magnitude(a(i, j));
  }
  const Mask isFull = greater(above, all(0));
  for (Index j = 0; j < a.n; j++) {
    for (Index i = j + 1; i < a.n; i++) a(i, j) = select(isFull, a(i, j), fromReal<E>(above));
  }
}

template <class E>
void determinant(Group& group) {
  const Index n = group.n;
  const Square<E> a = group.loadSquare<E>(group.batch.a);
  Vector *rows = group.take<Vector>(n), *cols = group.take<Vector>(n), nonsingular = all(1);
  group.failUnlessFinite(a);
  keepDiagonalOfTriangle(a);
  equilibrate(group, a, rows, cols);
  E product = fromReal<E>(triangulate<Multipliers::quotients>(a, a, 0));
  // Random matrices seldom let the entries of U outgrow this. Where they do, `det` may turn to a QR factorization.
  const Vector mostGrown = all(2 * (8 + static_cast<double>(n)));
  // One round of scaling may not suit a graded matrix, and then its pivots cancel for no fault of the determinant.
  const Vector small = all(1 / kHarmlessSpread);
  const Vector leastPivot =
      select(extremesOf(n, rows).areGraded(), small, select(extremesOf(n, cols).areGraded(), small, all(0)));
  for (Index k = 0; k < n; k++) {
    const Vector pivot = largestPart(a(k, k));
    Vector grown = all(0);
    for (Index i = 0; i <= k; i++) grown = max(grown, largestPart(a(i, k)));
    group.doubtIf(greater(grown, mostGrown));
    group.doubtIf(greater(leastPivot, pivot));
    nonsingular = select(greater(pivot, all(0)), nonsingular, all(0));
    const Mask counts = greater(nonsingular, all(0));
    product = select(counts, product * (a(k, k) * (rows[k] * cols[k])), fromReal<E>(all(0)));
    group.doubtUnless(isWithin(select(counts, pivot, all(1)), kLineRange));
    group.doubtUnless(isWithin(select(counts, magnitude(product), all(1)), kLineRange * kLineRange * kLineRange));
  }
  product = withoutNegativeZero(product);
  group.store(0, &product, 1);
}
