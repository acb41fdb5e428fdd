// Real or complex elements in registers.
//
// A Pack is a register of real numbers. `c.minus(a, b)` is c − a·b with one rounding, `a.max(b)` is b if either is NaN,
// `lane(k)` repeats one lane, and `exchanged<d>()` moves lane i to lane i xor d. A load or a store with a count takes
// that many lanes, which are some but not all.

// A tile that is passed to a function is no longer in registers.
#if defined(__GNUC__)
#define ALWAYS_INLINE __attribute__((always_inline))
#else
#define ALWAYS_INLINE
#endif

template <class T>
using PackOf = Pack<Real<T>>;

/** How many elements a register holds. */
template <class T>
constexpr Index kHeld = PackOf<T>::kLanes / kParts<T>;

template <class T>
inline PackOf<T> loadPack(const T* x) {
  return PackOf<T>::load(partsOf(x));
}

/** The index of the element in each lane. */
template <class T>
inline PackOf<T> positions() {
  static constexpr Real<T> kWhole[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  static constexpr Real<T> kPaired[] = {0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7};
  return PackOf<T>::load(kComplex<T> ? kPaired : kWhole);
}

/** The elements of `a` after position k, and those of `b` up to it. */
template <class T>
inline PackOf<T> after(Index k, PackOf<T> a, PackOf<T> b) {
  return positions<T>().ifAbove(PackOf<T>::all(static_cast<Real<T>>(k)), a, b);
}

/** Complex elements times i, or times −i. */
template <bool kNegated = false, class R>
inline Pack<R> timesI(Pack<R> a) {
  static constexpr R kSigns[] = {-1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1};
  return a.template exchanged<1>() * Pack<R>::load(kSigns + kNegated);
}

/** c − a·b */
template <class T>
inline PackOf<T> minusProduct(PackOf<T> c, PackOf<T> a, T b) {
  c = c.minus(a, PackOf<T>::all(std::real(b)));
  if constexpr (kComplex<T>) c = c.minus(timesI(a), PackOf<T>::all(b.imag()));
  return c;
}

/** The same for one element. */
template <class T>
inline T minusProduct(T c, T a, T b) {
  if constexpr (kComplex<T>) {
    return {std::fma(a.imag(), b.imag(), std::fma(-a.real(), b.real(), c.real())),
            std::fma(-a.real(), b.imag(), std::fma(-a.imag(), b.real(), c.imag()))};
  } else {
    return std::fma(-a, b, c);
  }
}

/** The sum, or with `kMax` the greatest, of the lanes that lie a multiple of kApart from each other, in all of them. */
template <bool kMax, int kApart, class R>
inline Pack<R> reduced(Pack<R> a) {
  if constexpr (kApart < Pack<R>::kLanes) {
    const Pack<R> other = a.template exchanged<kApart>();
    return reduced<kMax, 2 * kApart>(kMax ? a.max(other) : a + other);
  } else {
    return a;
  }
}

template <class T>
inline T firstOf(PackOf<T> a) {
  Real<T> lanes[PackOf<T>::kLanes];
  a.store(lanes);
  if constexpr (kComplex<T>) {
    return {lanes[0], lanes[1]};
  } else {
    return lanes[0];
  }
}

/** Divides by a pivot, and not by its reciprocal, which can overflow: x / pivot = x·turn / size, as Smith has it. */
template <class T>
struct Divisor {
  explicit Divisor(T pivot) : size(std::real(pivot)) {
    if constexpr (kComplex<T>) {
      const bool flat = std::fabs(pivot.real()) >= std::fabs(pivot.imag());
      const Real<T> large = flat ? pivot.real() : pivot.imag(), small = flat ? pivot.imag() : pivot.real();
      const Real<T> ratio = small / large;
      turn = {flat ? 1 : ratio, flat ? -ratio : -1}, size = large + small * ratio;
    }
  }

  PackOf<T> operator()(PackOf<T> x) const {
    if constexpr (kComplex<T>) x = x * PackOf<T>::all(turn.real()) + timesI(x) * PackOf<T>::all(turn.imag());
    return x / PackOf<T>::all(size);
  }

  T operator()(T x) const {
    if constexpr (kComplex<T>) {
      x = {x.real() * turn.real() - x.imag() * turn.imag(), x.imag() * turn.real() + x.real() * turn.imag()};
    }
    return x / size;
  }

  T turn = 1;
  Real<T> size;
};
