// Compares a block with the mirror image of another.

/** Transposes a square of elements, by exchanging its corners of kSide, and then those of each half. */
template <class T, int kSide>
inline void transposeSquare(PackOf<T> (&square)[kHeld<T>]) {
  if constexpr (kSide > 0) {
    using P = PackOf<T>;
    Real<T> bits[P::kLanes];
    UNROLLED for (int lane = 0; lane < P::kLanes; lane++) bits[lane] = (lane / kParts<T> & kSide) != 0;
    const P isHigh = P::load(bits), zero = P::all(0);
    UNROLLED for (int k = 0; k < kHeld<T>; k++) {
      if (k & kSide) continue;
      const P left = square[k], right = square[k + kSide];
      square[k] = isHigh.ifAbove(zero, right.template exchanged<kSide * kParts<T>>(), left);
      square[k + kSide] = isHigh.ifAbove(zero, right, left.template exchanged<kSide * kParts<T>>());
    }
    transposeSquare<T, kSide / 2>(square);
  }
}

template <class T>
bool areMirrored(const T* a, const T* b, Index rows, Index cols, Index ld, bool conjugated) {
  using P = PackOf<T>;
  const P one = P::all(1), signs = kComplex<T> && conjugated ? timesI<true>(one) : one;
  P differs = P::all(0);
  // The last square overlaps the one before it.
  for (Index left = 0; left < cols; left += kHeld<T>) {
    for (Index top = 0; top < rows; top += kHeld<T>) {
      const Index i = std::min(top, rows - kHeld<T>), j = std::min(left, cols - kHeld<T>);
      P image[kHeld<T>];
      UNROLLED for (int k = 0; k < kHeld<T>; k++) image[k] = loadPack(b + j + (i + k) * ld);
      transposeSquare<T, kHeld<T> / 2>(image);
      UNROLLED for (int k = 0; k < kHeld<T>; k++) {
        differs = differs.max(loadPack(a + i + (j + k) * ld).minus(image[k], signs).abs());
      }
    }
  }
  return firstOf<Real<T>>(reduced<true, 1>(differs)) == 0;
}
