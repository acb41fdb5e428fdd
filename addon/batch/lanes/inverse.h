// Inverses to the last digit: elimination, and one step of Newton's iteration with a residual in doubled precision.

/** `inv` refuses nothing whose condition number, once it is equilibrated, is below this over eps. */
constexpr double kSafeCondition = 0x1p-6;

/** Replaces Y by U⁻¹·Y. */
template <class E>
void substitute(Square<E> u, Square<E> y) {
  for (Index k = u.n - 1; k >= 0; k--) {
    for (Index j = 0; j < u.n; j++) {
      const E x = y(k, j) = y(k, j) / u(k, k);
      for (Index i = 0; i < k; i++) y(i, j) = negMulAdd(u(i, k), x, y(i, j));
    }
  }
}

/** Writes R = A·Y − I, and returns the sum of its magnitudes. */
template <class E>
Vector residualOfInverse(Square<E> a, Square<E> y, Square<E> r) {
  Vector size = all(0);
  for (Index i = 0; i < a.n; i++) {
    for (Index j = 0; j < a.n; j++) {
      E head = fromReal<E>(all(i == j ? -1 : 0)), tail = fromReal<E>(all(0));
      for (Index k = 0; k < a.n; k++) accumulate(a(i, k), y(k, j), head, tail);
      r(i, j) = head + tail, size = size + magnitude(r(i, j));
    }
  }
  return size;
}

template <class E>
Vector norm1(Square<E> a) {
  Vector norm = all(0);
  for (Index j = 0; j < a.n; j++) {
    Vector sum = all(0);
    for (Index i = 0; i < a.n; i++) sum = sum + magnitude(a(i, j));
    norm = max(norm, sum);
  }
  return norm;
}

template <class E>
void invert(Group& group) {
  const Index n = group.n;
  const Square<E> a = group.loadSquare<E>(group.batch.a), factors = group.takeSquare<E>(), y = group.takeSquare<E>();
  Vector *rows = group.take<Vector>(n), *cols = group.take<Vector>(n);
  group.failUnlessFinite(a);
  equilibrate(group, a, rows, cols);
  factors.assign(a);
  y.setIdentity();
  triangulate(factors, factors, n);
  substitute(factors, y);
  const Vector condition = norm1(a) * norm1(y);
  group.doubtUnless(greater(all(kSafeCondition / group.eps()), condition));

  const Square<E> r = factors, correction = a;
  const Vector residual = residualOfInverse(a, y, r);
  multiplySquares(y, r, correction);
  Vector mostRow = all(0), mostCol = all(0), sizeOfY = all(0), sizeOfX = all(0);
  for (Index i = 0; i < n; i++) {
    rows[i] = all(1) / rows[i], mostRow = max(mostRow, rows[i]);
    cols[i] = all(1) / cols[i], mostCol = max(mostCol, cols[i]);
  }
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < n; i++) {
      const E refined = y(i, j) - correction(i, j);
      y(i, j) = refined * (cols[i] * rows[j]);
      sizeOfY = max(sizeOfY, largestPart(refined)), sizeOfX = max(sizeOfX, largestPart(y(i, j)));
    }
  }
  // Y − Y·R is A⁻¹·(I − R²) but for the rounding of Y·R and of R. Undoing the scaling can magnify its errors.
  const Vector rounding = all(static_cast<double>(n) * kRoundoff);
  const Vector error = residual * (residual + rounding) + rounding * rounding * condition;
  group.doubtUnless(greater(all(group.eps()) * sizeOfX, error * sizeOfY * mostRow * mostCol));
  if (group.batch.single) group.doubtUnless(isWithin(sizeOfX, 0x1p120));
  group.store(0, y);
}
