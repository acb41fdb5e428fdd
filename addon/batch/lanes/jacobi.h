// What Jacobi's methods for eigenvalues and for singular values share. A rotation errs by little next to the lines that
// it touches (Demmel and Veselić). So each line carries a size, the scale of its rounding errors, which rotations mix
// as they mix the lines. A value is in doubt if its size ends up far above it and above the smallest line of A.

/** Convergence is quadratic, and seldom takes a third of these. */
constexpr int kMostSweeps = 30;

/** Lines that differ by more than this factor are left in doubt, so that no square in a rotation underflows. */
constexpr double kWidestSpread = 0x1p150;

/** Doubts a value whose size is too large for it. In single precision, the further digits of a double may go as well.
 */
inline void doubtSize(Group& group, Vector size, Vector value, Vector leastLine) {
  group.doubtUnless(
      greater(max(all(kHarmlessSpread) * max(value, leastLine), all(group.eps() / kRoundoff) * value), size));
}

/** Divides A by the power of two that it returns, which takes its largest entry near 1. */
template <class E>
Vector normalize(Group& group, Square<E> a, Extremes lines) {
  const Vector unit = max(binade(lines.greatest), all(std::numeric_limits<double>::min())), factor = all(1) / unit;
  group.doubtUnless(greater(lines.least * factor, all(1 / kWidestSpread)));
  for (Index p = 0; p < a.n * a.n; p++) a.data[p] = a.data[p] * factor;
  return unit;
}

/** Diagonalizes the Hermitian matrix with the diagonal (first, second) and `off` below it, in the `active` lanes. */
template <class E>
struct Rotation {
  E sine;
  /** 1 − cosine, with which a small rotation stays unitary to the last digit (Rutishauser). */
  Vector versine;
  /** What the first diagonal entry loses, and the second gains. */
  Vector shift;

  Rotation(Mask active, Vector first, Vector second, E off) {
    const Vector half = select(active, (second - first) * all(0.5), all(1));
    const Vector sign = select(greater(all(0), half), all(-1), all(1));
    off = select(active, off, fromReal<E>(all(0)));
    const Vector square = addSquare(off, all(0)), adjacent = abs(half) + sqrt(mulAdd(half, half, square));
    const Vector hypotenuse = sqrt(mulAdd(adjacent, adjacent, square));
    sine = off * (sign / hypotenuse);
    versine = square / (hypotenuse * (hypotenuse + adjacent));
    shift = sign * square / adjacent;
  }

  /** In the other lanes this changes nothing but the sign of a zero. */
  void applyToColumns(Square<E> a, Index p, Index q) const {
    const E s = sine, negated = -conj(sine);
    const Vector shrinkage = versine;
    E *left = a.column(p), *right = a.column(q);
    for (Index i = 0; i < a.n; i++) {
      const E x = left[i], y = right[i];
      left[i] = negMulAdd(s, y, negMulAdd(shrinkage, x, x));
      right[i] = negMulAdd(negated, x, negMulAdd(shrinkage, y, y));
    }
  }

  void mix(Vector& first, Vector& second) const {
    const Vector moved = addSquare(sine, all(0)) * (second - first);
    first = first + moved, second = second - moved;
  }
};

/**
 * Calls `method.rotate(p, q)`, which tells where it has rotated, until no pair needs it. Going by antidiagonals is the
 * same as going by rows, but lets the CPU overlap one rotation with the next.
 */
template <class Method>
void sweepUntilDiagonal(Group& group, const Method& method) {
  const Index n = group.n;
  for (int sweep = 1;; sweep++) {
    Vector rotated = all(0);
    for (Index sum = 1; sum <= 2 * n - 3; sum++) {
      for (Index p = std::max<Index>(0, sum - n + 1); 2 * p < sum; p++) {
        rotated = select(method.rotate(p, sum - p), all(1), rotated);
      }
    }
    const Mask unfinished = group.among(greater(rotated, all(0)));
    if (!any(unfinished)) return;
    if (sweep == kMostSweeps) return group.doubtIf(unfinished);
  }
}

/** Sorts `keys` in ascending order, and with them the columns of the `count` matrices that lie from `first` on. */
template <class E>
void sortColumns(Vector* keys, Square<E> first, Index count) {
  const Index n = first.n;
  for (Index p = 0; p < n; p++) {
    for (Index q = p + 1; q < n; q++) {
      const Mask misplaced = greater(keys[p], keys[q]);
      exchangeWhere(misplaced, keys[p], keys[q]);
      for (Index j = 0; j < count * n; j += n) {
        for (Index i = 0; i < n; i++) exchangeWhere(misplaced, first(i, j + p), first(i, j + q));
      }
    }
  }
}
