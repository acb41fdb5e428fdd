// The Hermitian matrix that each problem stands for, by the rule of `cholesky` and `eigh`.

/** Doubts the matrices whose triangles differ by more than half of what the single calls allow. */
template <class E>
void doubtAsymmetry(Group& group, Square<E> a) {
  Vector *roots = group.take<Vector>(a.n), *cols = group.take<Vector>(a.n);
  measureLines(a, roots, cols);
  for (Index i = 0; i < a.n; i++) roots[i] = sqrt(max(roots[i], cols[i]));
  for (Index j = 0; j < a.n; j++) {
    const Vector allowed = all(std::sqrt(group.eps()) / 2) * roots[j];
    for (Index i = j; i < a.n; i++) group.doubtIf(greater(magnitude(a(i, j) - conj(a(j, i))), allowed * roots[i]));
  }
}

/** Both of its triangles. It takes up to two vectors besides. */
template <class E>
Square<E> loadHermitian(Group& group) {
  const Index n = group.n;
  const char uplo = group.batch.uplo;
  const Square<E> a = group.loadSquare<E>(group.batch.a);
  if (uplo == 'B') {
    // The sum is zero only if A is finite and exactly Hermitian.
    Vector gaps = all(0);
    for (Index j = 0; j < n; j++) {
      for (Index i = j; i < n; i++) gaps = gaps + magnitude(a(i, j) - conj(a(j, i)));
    }
    if (!any(greater(select(greater(all(HUGE_VAL), gaps), gaps, all(1)), all(0)))) return a;
    group.failUnlessFinite(a);
    doubtAsymmetry(group, a);
  }
  for (Index j = 0; j < n; j++) {
    a(j, j) = fromReal<E>(realPart(a(j, j)));
    for (Index i = j + 1; i < n; i++) {
      const E lower = a(i, j), upper = conj(a(j, i));
      a(i, j) = uplo == 'L' ? lower : uplo == 'U' ? upper : lower + (upper - lower) * all(0.5);
      a(j, i) = conj(a(i, j));
    }
  }
  if (uplo != 'B') group.failUnlessFinite(a);
  return a;
}
