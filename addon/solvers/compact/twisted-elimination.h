// One half of a twisted factorization. Each instruction set includes this, for the sake of its exact products.

/**
 * A pivot is a small difference of large terms if A is ill-conditioned, and each inherits the rounding errors of all
 * before it. So they are found in more than the working precision: single in double, and real double with a running
 * correction, which no later pivot has to wait for. That spares refinement two steps on a long second difference.
 */
template <class T>
solvers::HalfFactored<T> eliminateHalf(const View<T> a, const solvers::Half h, bool definite,
                                       const solvers::TwistedArrays<T> f) {
  using namespace solvers;
  using Sum = Doubled<double>;
  using Wide = WithParts<T, double>;
  // The correction is of the first order, so it joins its pivot before its square could matter.
  constexpr double kMostCorrection = 0x1p-44;
  Wide taken = 0;
  double moreTaken = 0, largest = 0;
  for (Index i = h.first; i != h.end; i += h.step) {
    const T diagonal = entryOf(a, i, i);
    const Wide along = entryOf(a, i + h.step, i), across = entryOf(a, i, i + h.step);
    Wide pivot = Wide(diagonal) - taken;
    if (kComplex<T> && definite) pivot = std::real(pivot);
    double correction = 0;
    if constexpr (std::is_same_v<T, double>) {
      correction = Sum::sum(diagonal, -taken).tail - moreTaken;
      if (!(std::fabs(correction) <= kMostCorrection * std::fabs(pivot))) [[unlikely]] {
        const auto joined = Sum::sum(pivot, correction);
        pivot = joined.head, correction = joined.tail;
      }
    }
    if (!isStablePivot(T(pivot), diagonal, abs1(taken), definite)) return {};
    Wide l = kComplex<T> ? Wide(0) : along / pivot, r = reciprocalOf(pivot);
    if constexpr (kComplex<T>) l = times(along, r);
    taken = times(l, across);
    if constexpr (std::is_same_v<T, double>) {
      const double product = l * pivot, remainder = (along - product) - productError(Lane{l}, {pivot}, {product}).v;
      const double more = (remainder - l * correction) * r;
      moreTaken = productError(Lane{l}, {across}, {taken}).v + more * across;
      l += more, r -= r * (r * correction);
    }
    const T u = T(times(across, r));
    f.reciprocals[i] = T(r), f.u[i] = u, f.l[i] = T(l);
    largest = std::max(largest, std::max(abs1(u), abs1(T(l))));
  }
  // A NaN in a multiplier has spoilt the next pivot, or will spoil the middle one.
  return {largest < kInfinity, taken + moreTaken, largest};
}
