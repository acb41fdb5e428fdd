// Gaussian elimination with partial pivoting. Lanes choose different pivots, so rows are exchanged by masks.

/** Step k on kCols columns: exchanges row k with the pivot row, and takes multiples of that from the rows below. */
template <int kCols, class E>
inline void eliminateColumns(Index n, Index k, const E* multipliers, const Mask* isPivot, const E* from, E* to) {
  E top[kCols], u[kCols];
  UNROLLED for (int j = 0; j < kCols; j++) u[j] = top[j] = from[k + j * n];
  for (Index i = k + 1; i < n; i++) {
    UNROLLED for (int j = 0; j < kCols; j++) u[j] = select(isPivot[i], from[i + j * n], u[j]);
  }
  UNROLLED for (int j = 0; j < kCols; j++) to[k + j * n] = u[j];
  for (Index i = k + 1; i < n; i++) {
    const E l = multipliers[i];
    const Mask mask = isPivot[i];
    UNROLLED for (int j = 0; j < kCols; j++) {
      to[i + j * n] = negMulAdd(l, u[j], select(mask, top[j], from[i + j * n]));
    }
  }
}

/** Quotients cost more than products with a reciprocal, but make equal rows cancel exactly. */
enum class Multipliers { products, quotients };

/** The same on `count` columns, in blocks of kCols and one smaller block. */
template <int kCols, class E>
inline void eliminateBlocks(Index n, Index k, const E* multipliers, const Mask* isPivot, const E* from, E* to,
                            Index count) {
  for (; count >= kCols; count -= kCols, from += kCols * n, to += kCols * n) {
    eliminateColumns<kCols>(n, k, multipliers, isPivot, from, to);
  }
  if constexpr (kCols > 1) eliminateBlocks<kCols - 1>(n, k, multipliers, isPivot, from, to, count);
}

/**
 * Reduces A, with the `sides` columns that follow it in memory, to an upper triangle U with as many, which may take its
 * place. Returns the sign of the permutation. After a zero pivot, the rows below it are NaN.
 */
template <Multipliers kMultipliers = Multipliers::products, class E>
Vector triangulate(Square<E> a, Square<E> u, Index sides) {
  const Index n = a.n;
  const Vector zero = all(0), one = all(1);
  Vector sign = one;
  Mask isPivot[kMostAcrossLanes];
  for (Index j = 0; n == 1 && j <= sides; j++) u.data[j] = a.data[j];
  for (Index k = 0; k + 1 < n; k++, a = u) {
    const E* column = a.column(k);
    E *multipliers = u.column(k), pivot = column[k];
    Vector size = magnitude(pivot), row = zero, pivotRow = zero;
    for (Index i = k + 1; i < n; i++) {
      const Vector candidate = magnitude(column[i]);
      const Mask larger = greater(candidate, size);
      row = row + one;
      size = max(candidate, size), pivot = select(larger, column[i], pivot), pivotRow = select(larger, row, pivotRow);
    }
    sign = select(greater(pivotRow, zero), -sign, sign);
    const E reciprocal = fromReal<E>(one) / pivot, top = column[k];
    u(k, k) = pivot;
    for (Index i = k + 1; i < n; i++) {
      pivotRow = pivotRow - one;
      isPivot[i] = greater(one, abs(pivotRow));
      const E entry = select(isPivot[i], top, column[i]);
      multipliers[i] = kMultipliers == Multipliers::quotients ? entry / pivot : entry * reciprocal;
    }
    eliminateBlocks<4 / kPartsOf<E>>(n, k, multipliers, isPivot, a.column(k + 1), u.column(k + 1), n + sides - k - 1);
  }
  return sign;
}
