// Products of matrices.

/** The block of C = A·B from (top, left) on, which is summed in registers. */
template <int kRows, int kCols, class E>
inline void multiplyBlock(Square<E> a, Square<E> b, Square<E> c, Index top, Index left) {
  E sums[kCols][kRows];
  UNROLLED for (int j = 0; j < kCols; j++) {
    UNROLLED for (int i = 0; i < kRows; i++) sums[j][i] = fromReal<E>(all(0));
  }
  for (Index k = 0; k < a.n; k++) {
    UNROLLED for (int j = 0; j < kCols; j++) {
      UNROLLED for (int i = 0; i < kRows; i++) sums[j][i] = mulAdd(a(top + i, k), b(k, left + j), sums[j][i]);
    }
  }
  UNROLLED for (int j = 0; j < kCols; j++) {
    UNROLLED for (int i = 0; i < kRows; i++) c(top + i, left + j) = sums[j][i];
  }
}

/** The last block of a row or column overlaps the one before it, so n must be at least the size of a block. */
template <int kRows, int kCols, class E>
void multiplyByBlocks(Square<E> a, Square<E> b, Square<E> c) {
  const Index n = a.n;
  for (Index j = 0; j < n; j += kCols) {
    for (Index i = 0; i < n; i += kRows) {
      multiplyBlock<kRows, kCols>(a, b, c, std::min(i, n - kRows), std::min(j, n - kCols));
    }
  }
}

template <class E>
void multiplySquares(Square<E> a, Square<E> b, Square<E> c) {
  // Eight sums hide the latency of a multiply-add, and fit the registers of any instruction set.
  constexpr int kRows = 4 / kPartsOf<E>;
  a.n >= kRows ? multiplyByBlocks<kRows, 2>(a, b, c) : multiplyByBlocks<1, 1>(a, b, c);
}

template <class E>
void multiply(Group& group) {
  const Square<E> a = group.loadSquare<E>(group.batch.a), b = group.loadSquare<E>(group.batch.b);
  const Square<E> c = group.takeSquare<E>();
  multiplySquares(a, b, c);
  group.store(0, c);
}
