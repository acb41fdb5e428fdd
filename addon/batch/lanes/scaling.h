// The sizes of the rows and columns, and exact scaling by them.

/** The largest part in each row and each column. */
template <class E>
void measureLines(Square<E> a, Vector* rows, Vector* cols) {
  for (Index i = 0; i < a.n; i++) rows[i] = all(0);
  for (Index j = 0; j < a.n; j++) {
    Vector largest = all(0);
    for (Index i = 0; i < a.n; i++) {
      const Vector size = largestPart(a(i, j));
      rows[i] = max(rows[i], size), largest = max(largest, size);
    }
    cols[j] = largest;
  }
}

/** Lines that differ by more than this make a matrix graded: the three digits of lib/linalg/spectral/grading.ts. */
constexpr double kHarmlessSpread = 1024;

/** The greatest of some sizes, and the least that is not zero, which is infinite if all are. */
struct Extremes {
  Vector least, greatest;

  Mask areGraded() const { return greater(greatest, all(kHarmlessSpread) * least); }
};

inline Extremes extremesOf(Index n, const Vector* sizes) {
  Extremes extremes{all(HUGE_VAL), all(0)};
  for (Index i = 0; i < n; i++) {
    extremes.least = select(greater(sizes[i], all(0)), min(extremes.least, sizes[i]), extremes.least);
    extremes.greatest = max(extremes.greatest, sizes[i]);
  }
  return extremes;
}

/** A line or a pivot further from 1 than this factor is left in doubt, so that a product of three stays in range. */
constexpr double kLineRange = 0x1p300;

inline Mask isWithin(Vector size, double range) {
  return both(greater(size, all(1 / range)), greater(all(range), size));
}

/**
 * Replaces A by diag(rows)⁻¹·A·diag(cols)⁻¹, with powers of two that bring the largest part of each row and then of
 * each column between 1 and 2. A line of zeros gets the size 1.
 */
template <class E>
void equilibrate(Group& group, Square<E> a, Vector* rows, Vector* cols) {
  const Index n = a.n;
  const Vector zero = all(0), one = all(1);
  measureLines(a, rows, cols);
  Vector* factors = group.take<Vector>(n);
  for (Index i = 0; i < n; i++) {
    rows[i] = select(greater(rows[i], zero), binade(rows[i]), one), factors[i] = one / rows[i];
    group.doubtUnless(isWithin(rows[i], kLineRange));
  }
  for (Index j = 0; j < n; j++) {
    Vector largest = zero;
    for (Index i = 0; i < n; i++) largest = max(largest, largestPart(a(i, j)) * factors[i]);
    cols[j] = select(greater(cols[j], zero), binade(largest), one);
    group.doubtUnless(isWithin(cols[j], kLineRange));
    const Vector factor = one / cols[j];
    for (Index i = 0; i < n; i++) a(i, j) = a(i, j) * (factors[i] * factor);
  }
}
