// One Householder reflector at a time, for a matrix that stays in the cache.

template <class T, int kCols>
inline void reflectColumns(const T* v, T tau, T* c, Index rows, Index ld) {
  using P = PackOf<T>;
  T factors[kCols];
  UNROLLED for (int k = 0; k < kCols; k++) factors[k] = -conjugate(c[k * ld]);
  subtractDots<T, kCols>(c, ld, v, 1, rows, factors);
  UNROLLED for (int k = 0; k < kCols; k++) c[k * ld] -= factors[k] = minusProduct(T(0), tau, conjugate(factors[k]));
  Index i = 1;
  for (; i + kHeld<T> <= rows; i += kHeld<T>) {
    const P part = loadPack(v + i);
    UNROLLED for (int k = 0; k < kCols; k++) {
      minusProduct(loadPack(c + i + k * ld), part, factors[k]).store(partsOf(c + i + k * ld));
    }
  }
  const Index lanes = kParts<T> * (rows - i);
  if (lanes == 0) return;
  // All loads come first, since each would wait for a masked store that reaches into its column.
  const P part = P::load(partsOf(v + i), lanes);
  P ends[kCols];
  UNROLLED for (int k = 0; k < kCols; k++) ends[k] = P::load(partsOf(c + i + k * ld), lanes);
  UNROLLED for (int k = 0; k < kCols; k++) minusProduct(ends[k], part, factors[k])
      .store(partsOf(c + i + k * ld), lanes);
}

template <class T>
void reflect(const T* v, T tau, T* c, Index rows, Index cols, Index ld) {
  constexpr int kCols = 4;
  Index j = 0;
  for (; j + kCols <= cols; j += kCols) reflectColumns<T, kCols>(v, tau, c + j * ld, rows, ld);
  for (; j < cols; j++) reflectColumns<T, 1>(v, tau, c + j * ld, rows, ld);
}
