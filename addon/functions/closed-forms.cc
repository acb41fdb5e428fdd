// The diagonal and first superdiagonal of f(T) for a triangular T, which are f(λ₁) and t₁₂·f[λ₁, λ₂]. The divided
// differences are free of cancellation: see Higham, Functions of Matrices, (10.42) and (11.28).
#include "functions/closed-forms.h"

#include <cmath>
#include <numbers>

#include "backend/function.h"

namespace lapack_native::functions {
namespace {

using Complex = std::complex<double>;

/** exp[a, b] */
Complex expSlope(Complex a, Complex b) {
  const Complex h = b / 2.0 - a / 2.0;
  if (std::abs(h) > 0.5) return (std::exp(b) - std::exp(a)) / 2.0 / h;
  return std::exp(a + h) * (h == 0.0 ? Complex{1} : std::sinh(h) / h);
}

/** t·log[a, b] */
Complex logSlope(Complex t, Complex a, Complex b) {
  if (a == b) return t / a;
  const Complex difference = std::log(b) - std::log(a);
  if (std::abs(difference.real()) > 64) return t / (b - a) * difference;
  const Complex w = std::abs(b - a) < std::abs(a) / 2 ? 2.0 * std::atanh((b - a) / a / (1.0 + b / a)) : std::log(b / a);
  constexpr double kTurn = 2 * std::numbers::pi;
  const double unwinding = std::round((difference.imag() - w.imag()) / kTurn);
  return t / (b - a) * (w + Complex{0, kTurn * unwinding});
}

Complex expm1(Complex z) {
  const double sine = std::sin(z.imag() / 2);
  return {std::expm1(z.real()) * std::cos(z.imag()) - 2 * sine * sine, std::exp(z.real()) * std::sin(z.imag())};
}

/** zᵖ, whose modulus the error of a large logarithm does not reach. */
Complex power(Complex z, double p) { return z == 0.0 ? z : std::polar(std::pow(std::abs(z), p), p * std::arg(z)); }

/** f[a, b] for the cosine or the sine, whose derivative is `slope`. */
template <class F, class Slope>
Complex waveSlope(F f, Slope slope, Complex a, Complex b) {
  const Complex h = b / 2.0 - a / 2.0;
  if (std::abs(h) > 0.5) return (f(b) - f(a)) / 2.0 / h;
  return slope(a + h) * (h == 0.0 ? Complex{1} : std::sin(h) / h);
}

template <class T>
T narrow(Complex z) {
  if constexpr (kComplex<T>) {
    return static_cast<T>(z);
  } else {
    return static_cast<T>(z.real());
  }
}

template <class T, class Diagonal, class Superdiagonal>
void fill(Submatrix<T> t, Submatrix<T> f, Diagonal diagonal, Superdiagonal superdiagonal) {
  for (Int k = 0; k < t.rows; ++k) {
    f(k, k) = narrow<T>(diagonal(t(k, k)));
    if (k == 0) continue;
    f(k - 1, k) = t(k - 1, k) == T{} ? T{} : narrow<T>(superdiagonal(t(k - 1, k), t(k - 1, k - 1), t(k, k)));
  }
}

template <class T>
void logband(Int n, T* t, Int ldt, T* f, Int ldf) {
  fill<T>({t, n, n, ldt}, {f, n, n, ldf}, [](Complex a) { return std::log(a); }, logSlope);
}

/** zᵖ = exp(p·log z), so the chain rule gives its divided difference. */
template <class T>
void rootband(Int n, double p, T* t, Int ldt, T* f, Int ldf) {
  fill<T>(
      {t, n, n, ldt}, {f, n, n, ldf}, [p](Complex a) { return expm1(p * std::log(a)); },
      [p](Complex t12, Complex a, Complex b) {
        return p * logSlope(t12, a, b) * expSlope(p * std::log(a), p * std::log(b));
      });
}

/** From the eigenvalue a with the larger power, bᵖ − aᵖ = aᵖ·(exp(p·log(b/a)) − 1) does not cancel. */
template <class T>
void powband(Int n, double p, T* t, Int ldt, T* f, Int ldf) {
  fill<T>(
      {t, n, n, ldt}, {f, n, n, ldf}, [p](Complex a) { return power(a, p); },
      [p](Complex t12, Complex a, Complex b) {
        if ((std::abs(a) < std::abs(b)) == (p > 0)) std::swap(a, b);
        return p * logSlope(t12, a, b) * expSlope(0, p * logSlope(b - a, a, b)) * power(a, p);
      });
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "powband", &powband<T>);
  provide(letter + "logband", &logband<T>);
  provide(letter + "rootband", &rootband<T>);
});

}  // namespace

template <class T>
void expBand(double p, Submatrix<T> t, Submatrix<T> f) {
  fill(
      t, f, [p](Complex a) { return std::exp(p * a); },
      [p](Complex t12, Complex a, Complex b) { return p * t12 * expSlope(p * a, p * b); });
}

template <class T>
void cosSinBands(double p, Submatrix<T> t, bool lessIdentity, Submatrix<T> c, Submatrix<T> s) {
  const auto cos = [](Complex z) { return std::cos(z); };
  const auto sin = [](Complex z) { return std::sin(z); };
  fill(
      t, c, [&](Complex a) { return lessIdentity ? -2.0 * sin(p * a / 2.0) * sin(p * a / 2.0) : cos(p * a); },
      [&](Complex t12, Complex a, Complex b) {
        return p * t12 * waveSlope(cos, [&](Complex z) { return -sin(z); }, p * a, p * b);
      });
  fill(
      t, s, [&](Complex a) { return sin(p * a); },
      [&](Complex t12, Complex a, Complex b) { return p * t12 * waveSlope(sin, cos, p * a, p * b); });
}

#define INSTANTIATE(T)                                       \
  template void expBand(double, Submatrix<T>, Submatrix<T>); \
  template void cosSinBands(double, Submatrix<T>, bool, Submatrix<T>, Submatrix<T>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::functions
