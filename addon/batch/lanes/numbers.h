// One number for each problem of a group. A kernel is written once for an element type E, which is Vector or Complex.

constexpr Index kLanes = Vector::kLanes;
using Mask = Vector::Mask;

/** The unit roundoff of the lanes. */
constexpr double kRoundoff = kEps<double>;

struct Complex {
  Vector re, im;

  Complex() {}
  Complex(Vector x, Vector y) : re(x), im(y) {}
  // GCC would copy it in halves of a vector, after which each whole load waits for the stores.
  Complex(const Complex& other) : re{other.re.v}, im{other.im.v} {}
  Complex& operator=(const Complex& other) { return re.v = other.re.v, im.v = other.im.v, *this; }
};

template <class E>
constexpr Index kPartsOf = sizeof(E) / sizeof(Vector);

inline Vector all(double x) { return Vector::all(x); }

inline Mask both(Mask a, Mask b) { return greater(select(a, select(b, all(1), all(0)), all(0)), all(0)); }

template <class E>
inline E fromReal(Vector x) {
  if constexpr (kPartsOf<E> == 1) {
    return x;
  } else {
    return {x, all(0)};
  }
}

inline Vector realPart(Vector a) { return a; }
inline Vector realPart(Complex a) { return a.re; }
inline Vector conj(Vector a) { return a; }
inline Complex conj(Complex a) { return {a.re, -a.im}; }

/** |re| + |im|, which passes NaN on. */
inline Vector magnitude(Vector a) { return abs(a); }
inline Vector magnitude(Complex a) { return abs(a.re) + abs(a.im); }

/** max(|re|, |im|), which cannot overflow. */
inline Vector largestPart(Vector a) { return abs(a); }
inline Vector largestPart(Complex a) { return max(abs(a.re), abs(a.im)); }

/** sum + |a|². GCC 12 miscompiles a scalar loop that adds the two squares to the sum one by one. */
inline Vector addSquare(Vector a, Vector sum) { return mulAdd(a, a, sum); }
inline Vector addSquare(Complex a, Vector sum) { return sum + mulAdd(a.re, a.re, a.im * a.im); }

inline Complex select(Mask mask, Complex a, Complex b) { return {select(mask, a.re, b.re), select(mask, a.im, b.im)}; }
inline Complex operator-(Complex a) { return {-a.re, -a.im}; }
inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
inline Complex operator*(Complex a, Vector b) { return {a.re * b, a.im * b}; }
inline Complex operator/(Complex a, Vector b) { return {a.re / b, a.im / b}; }
inline Complex operator*(Complex a, Complex b) { return {a.re * b.re - a.im * b.im, mulAdd(a.re, b.im, a.im * b.re)}; }

/** For a divisor whose square is in range. */
inline Complex operator/(Complex a, Complex b) {
  const Vector norm = mulAdd(b.re, b.re, b.im * b.im);
  return {mulAdd(a.re, b.re, a.im * b.im) / norm, (a.im * b.re - a.re * b.im) / norm};
}

inline Complex mulAdd(Complex a, Complex b, Complex c) {
  return {negMulAdd(a.im, b.im, mulAdd(a.re, b.re, c.re)), mulAdd(a.im, b.re, mulAdd(a.re, b.im, c.im))};
}

inline Complex negMulAdd(Complex a, Complex b, Complex c) {
  return {mulAdd(a.im, b.im, negMulAdd(a.re, b.re, c.re)), negMulAdd(a.im, b.re, negMulAdd(a.re, b.im, c.im))};
}

inline Complex negMulAdd(Vector a, Complex b, Complex c) {
  return {negMulAdd(a, b.re, c.re), negMulAdd(a, b.im, c.im)};
}

/** Adds a·b to the unevaluated sum head + tail (Ogita, Rump and Oishi's Dot2). */
inline void accumulate(Vector a, Vector b, Vector& head, Vector& tail) {
  const Vector product = a * b, sum = head + product, taken = sum - head;
  tail = tail + (((head - (sum - taken)) + (product - taken)) + productError(a, b, product));
  head = sum;
}

inline void accumulate(Complex a, Complex b, Complex& head, Complex& tail) {
  accumulate(a.re, b.re, head.re, tail.re), accumulate(a.re, b.im, head.im, tail.im);
  accumulate(-a.im, b.im, head.re, tail.re), accumulate(a.im, b.re, head.im, tail.im);
}

/** Turns −0 into 0. The sign of a zero could otherwise tell what the other lanes have done. */
template <class E>
inline E withoutNegativeZero(E a) {
  return a + fromReal<E>(all(0));
}

template <class E>
inline void exchangeWhere(Mask mask, E& a, E& b) {
  const E first = a, second = b;
  a = select(mask, second, first), b = select(mask, first, second);
}

/** A matrix of order n by columns. */
template <class E>
struct Square {
  E* data;
  Index n;

  E& operator()(Index i, Index j) const { return data[i + j * n]; }
  E* column(Index j) const { return data + j * n; }

  void assign(Square other) const {
    for (Index p = 0; p < n * n; p++) data[p] = other.data[p];
  }

  void setIdentity() const {
    for (Index p = 0; p < n * n; p++) data[p] = fromReal<E>(all(0));
    for (Index k = 0; k < n; k++) (*this)(k, k) = fromReal<E>(all(1));
  }
};
