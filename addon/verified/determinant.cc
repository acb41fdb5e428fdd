// The determinant with a proof, as the routine that lib/routines/internal/verify.decl declares. Exact products with
// triangles take A to I + E, and log det(I + E) is tr E − tr(E²)/2 but for a term of the third order.
#include "backend/function.h"
#include "solvers/escalation/reduction.h"
#include "solvers/structure.h"
#include "verified/rounding.h"

namespace lapack_native::verified {
namespace {

using namespace solvers;
using Complex = std::complex<double>;

/** After the values of `Verdict`, in the order in which lib/linalg/linear/verified-determinant.ts names them. */
enum Refusal { kUnsafeArithmetic = static_cast<int>(Verdict::overLimit) + 1, kNonFinite };

/** A product in doubled precision, times 2^exponent. Each factor adds a relative error below 2⁻⁹⁸. */
struct Product {
  Doubled<double> re{1, 0}, im{0, 0};
  double exponent = 0;

  void multiply(Complex z) {
    const int size = exponentOf(largestPart(z));
    z = shifted(z, -size);
    const Doubled<double> real = times(re, z.real()) + times(im, -z.imag());
    im = times(re, z.imag()) + times(im, z.real()), re = real;
    const int drift = exponentOf(largestPart(Complex(re.head, im.head)));
    for (double* part : {&re.head, &re.tail, &im.head, &im.tail}) *part = shifted(*part, -drift);
    exponent += size + drift;
  }

  static Doubled<double> times(Doubled<double> x, double y) {
    const double head = x.head * y;
    return Doubled<double>::sum(head, std::fma(x.head, y, -head) + x.tail * y);
  }
};

/** det B − 1 for a B within 5/4·kNearIdentity of I. */
template <class T>
Complex excessOf(const Digits<T>& b) {
  const Index n = b.rows;
  Scratch<T> e(n * n);
  b.round(e.data());
  for (Index i = 0; i < n; i++) {
    const Ball diagonal = b.part(kParts<T> * i * (n + 1));
    partsOf(&e[i * (n + 1)])[0] =
        (shifted(diagonal.head, diagonal.exponent) - 1) + shifted(diagonal.tail, diagonal.exponent);
  }
  T t = 0;
  for (Index i = 0; i < n; i++) {
    T square = 0;
    for (Index j = 0; j < n; j++) square += e[i + j * n] * e[j + i * n];
    t += e[i * (n + 1)] - square / 2.0;
  }
  return t * (1.0 + t / 2.0 * (1.0 + t / 3.0 * (1.0 + t / 4.0 * (1.0 + t / 5.0))));
}

template <class S>
Int verifyDeterminant(char alayout, Int n, Int kl, Int ku, const S* data, double* re, double* im, double* exponent,
                      double* bound, Int* row, Int* col, double* value) {
  *re = 1, *im = *exponent = *bound = *value = *row = *col = 0;
  if (n == 0) return 0;
  if (!isArithmeticStandard()) return kUnsafeArithmetic;
  const View<S> a = alayout == 'B' ? View<S>::band(data, n, n, kl, ku, Index{kl} + ku + 1)
                                   : View<S>::full(data, n, n, n).op(alayout == 'R' ? 'T' : 'N');
  if (const auto entry = findEntry(a, [](S x) { return !isFinite(x); })) {
    const S x = a(*row = static_cast<Int>(entry->row), *col = static_cast<Int>(entry->col));
    *value = std::isfinite(std::real(x)) ? std::imag(x) : std::real(x);
    return kNonFinite;
  }
  const auto finish = [&](const Product& product, Complex correction, double error) {
    *re = product.re.head + (product.re.tail + correction.real());
    *im = product.im.head + (product.im.tail + correction.imag());
    // A part that cannot be told from zero is given as zero.
    for (double* part : {re, im}) *part = std::fabs(*part) <= error ? 0 : *part;
    *exponent = product.exponent, *bound = above(kUnit + 2.125 * error, 2);
    return 0;
  };
  Product product;
  if (const View<S> tight = trimmed(a); tight.below == 0 || tight.above == 0) {
    for (Index i = 0; i < n; i++) {
      if (a(i, i) == S(0)) return static_cast<Int>(Verdict::singular);
      product.multiply(Complex(a(i, i)));
    }
    return finish(product, 0, n * 0x1p-98);
  }

  Reduction<S> reduction(a, Reduction<S>::Purpose::determinant);
  if (const Verdict verdict = reduction.run(); verdict != Verdict::regular) return static_cast<Int>(verdict);
  Product divisor;
  for (const auto multiplier : reduction.multipliers) divisor.multiply(multiplier);
  // One step of Newton's method: 1/d is q·(1 + (1 − q·d)) for an approximate q, but for the square of the bracket.
  const Complex q = 1.0 / Complex(divisor.re.head, divisor.im.head);
  product.multiply(q);
  product.exponent -= divisor.exponent;
  for (Index i = 0; i < n; i++) product.exponent -= reduction.rows[i] + reduction.cols[i];
  divisor.exponent = 0;
  divisor.multiply(q);
  const int scale = static_cast<int>(divisor.exponent);
  const Complex bracket = (1.0 - shifted(Complex(divisor.re.head, divisor.im.head), scale)) -
                          shifted(Complex(divisor.re.tail, divisor.im.tail), scale);
  const Complex excess = excessOf(reduction.b), head(product.re.head, product.im.head);
  const double order = n;
  return finish(product, head * (excess + bracket * (1.0 + excess)), order * 0x1p-64 + order * order * 0x1p-75);
}

[[maybe_unused]] const bool kProvided = forEachPrecision(
    []<class S>(S, const std::string& letter) { provide(letter + "verifydet", &verifyDeterminant<S>); });

}  // namespace
}  // namespace lapack_native::verified
