// Cholesky's factorization, column by column.

template <class E>
void cholesky(Group& group) {
  // Beyond this range, the squares of the entries of L could lose digits.
  constexpr double kRange = 0x1p900;
  const Index n = group.n;
  const Square<E> l = loadHermitian<E>(group);
  // Where a pivot is within rounding errors of zero, it is for `cholesky` to say whether A is definite.
  const Vector rounding = all(16 * static_cast<double>(n) * group.eps());
  for (Index j = 0; j < n; j++) {
    const Vector diagonal = realPart(l(j, j));
    for (Index k = 0; k < j; k++) {
      const E factor = conj(l(j, k));
      for (Index i = j; i < n; i++) l(i, j) = negMulAdd(l(i, k), factor, l(i, j));
    }
    const Vector pivot = realPart(l(j, j)), noise = mulAdd(rounding, diagonal, all(1 / kRange));
    group.failIf(greater(select(greater(diagonal, all(0)), -pivot, all(HUGE_VAL)), noise), j + 1);
    group.doubtUnless(both(greater(pivot, noise), greater(all(kRange), diagonal)));
    const Vector root = sqrt(pivot);
    for (Index i = 0; i < j; i++) l(i, j) = fromReal<E>(all(0));
    l(j, j) = fromReal<E>(root);
    for (Index i = j + 1; i < n; i++) l(i, j) = withoutNegativeZero(l(i, j) / root);
  }
  group.store(0, l);
}
