// The diagonal and first superdiagonal of f(T) for a triangular T, which are f(λ₁) and t₁₂·f[λ₁, λ₂]. The divided
// differences are free of cancellation: see Higham, Functions of Matrices, (10.42) and (11.28).
#include <cmath>
#include <numbers>

#include "backend/function.h"
#include "kernels/submatrix.h"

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
void expband(Int n, double p, T* t, Int ldt, T* f, Int ldf) {
  fill<T>(
      {t, n, n, ldt}, {f, n, n, ldf}, [p](Complex a) { return std::exp(p * a); },
      [p](Complex t12, Complex a, Complex b) { return p * t12 * expSlope(p * a, p * b); });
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

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "expband", &expband<T>);
  provide(letter + "logband", &logband<T>);
  provide(letter + "rootband", &rootband<T>);
});

}  // namespace
}  // namespace lapack_native::functions
