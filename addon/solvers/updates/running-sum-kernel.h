// Adds a multiple of a vector to sums in doubled precision. Each instruction set includes this.

/** Replaces a by the rounded a + b, and returns the error. */
template <class V>
inline V addExactly(V& a, V b) {
  const V before = a;
  a = a + b;
  const V taken = a - before;
  return (before - (a - taken)) + (b - taken);
}

template <class V>
inline void addMultipleAt(const double* x, double alpha, double* head, double* tail, double* lost) {
  // The error of a product below the first is itself rounded, by less than the second.
  constexpr double kLeastExact = 0x1p-960, kUnderflow = 0x1p-1072;
  const V entry = V::load(x), product = entry * V::all(alpha), zero = V::all(0);
  V high = V::load(head), low = V::load(tail);
  const V first = addExactly(low, addExactly(high, product));
  const V second = addExactly(low, productError(entry, V::all(alpha), product));
  addExactly(high, low).store(tail);
  high.store(head);
  const V underflow = select(greater(V::all(kLeastExact), abs(product)),
                             select(greater(abs(entry), zero), V::all(kUnderflow), zero), zero);
  (V::load(lost) + (abs(first) + abs(second) + underflow)).store(lost);
}

/** head + tail += alpha·x, and `lost` grows by the size of what that drops. */
inline void addMultiple(Index n, const double* x, double alpha, double* head, double* tail, double* lost) {
  Index i = 0;
  for (; i + Vector::kLanes <= n; i += Vector::kLanes)
    addMultipleAt<Vector>(x + i, alpha, head + i, tail + i, lost + i);
  for (; i < n; i++) addMultipleAt<Lane>(x + i, alpha, head + i, tail + i, lost + i);
}
