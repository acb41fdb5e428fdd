// The determinant with a proof. Exact products with
// triangles take A to I + E, and log det(I + E) is tr E − tr(E²)/2 but for a term of the third order.
#include "solvers/escalation/reduction.h"
#include "solvers/source.h"
#include "verified/rounding.h"

namespace lapack_native::verified {
namespace {

using namespace solvers;
using Complex = std::complex<double>;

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
Report prove(const View<S>& a, double* re, double* im, double* exponent) {
  const Index n = a.rows;
  const auto finish = [&](const Product& product, Complex correction, double error) {
    *re = product.re.head + (product.re.tail + correction.real());
    *im = product.im.head + (product.im.tail + correction.imag());
    // A part that cannot be told from zero is given as zero.
    for (double* part : {re, im}) *part = std::fabs(*part) <= error ? 0 : *part;
    *exponent = product.exponent;
    return Report{.errorBound = above(kUnit + 2.125 * error, 2)};
  };
  Product product;
  if (a.below <= 0 || a.above <= 0) {
    for (Index i = 0; i < n; i++) {
      if (a(i, i) == S(0)) return {Status::singular};
      product.multiply(Complex(a(i, i)));
    }
    return finish(product, 0, n * 0x1p-98);
  }

  Reduction<S> reduction(a, Reduction<S>::Purpose::determinant);
  if (const Status status = reduction.run(); status != Status::solved) return {status};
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

template <class T>
Int verifyDeterminant(SOURCE_PARAMETERS, double* re, double* im, double* exponent, REPORT_PARAMETERS) {
  *re = *im = *exponent = 0;
  const auto work = [&](System<T>& system) {
    return isArithmeticStandard() ? prove(system.matrix(), re, im, exponent) : Report{Status::unsafeArithmetic};
  };
  return tell(Source<T>{SOURCE_ARGUMENTS}.use(work), REPORT_ARGUMENTS);
}

[[maybe_unused]] const bool kProvided = forEachPrecision(
    []<class T>(T, const std::string& letter) { provide(letter + "verifydet", &verifyDeterminant<T>); });

}  // namespace
}  // namespace lapack_native::verified
