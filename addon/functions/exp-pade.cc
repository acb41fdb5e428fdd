// The Padé approximant of Al-Mohy and Higham, "A new scaling and squaring algorithm for the matrix exponential" (2009).
#include "functions/exp-pade.h"

#include "functions/even-powers.h"
#include "functions/left-division.h"

namespace lapack_native::functions {
namespace {

/** The approximant rₘ, and θₘ: the largest size of A at which its backward error is below eps. */
struct Degree {
  Int m;
  double theta;
  /** The coefficients of the numerator: exact integers, times one power of two that brings the first near 1. */
  double even[7] = {}, odd[7] = {};
  /** log₂ of the first coefficient of the backward error's series, (m!)²/((2m)!·(2m + 1)!). */
  double logError = 0;

  Degree(Int degree, double largest) : m(degree), theta(largest) {
    std::uint64_t b[14];
    b[m] = 1;
    for (Int j = m; j > 0; --j) b[j - 1] = b[j] * (j * (2 * m - j + 1)) / (m - j + 1);
    const double first = static_cast<double>(b[0]);
    const auto coefficient = [&](Int j) { return shifted(static_cast<double>(b[j]), -exponentOf(first)); };
    for (Int k = 0; 2 * k < m; ++k) even[k] = coefficient(2 * k), odd[k] = coefficient(2 * k + 1);
    logError = -std::log2(first * first * (2 * m + 1));
  }
};

template <class R>
std::span<const Degree> degrees() {
  static const Degree single[] = {{3, 4.258730016922831e-1}, {5, 1.880152677804762}, {7, 3.92572478313866}};
  static const Degree twice[] = {{3, 1.495585217958292e-2},
                                 {5, 2.53939833006323e-1},
                                 {7, 9.504178996162932e-1},
                                 {9, 2.097847961257068},
                                 {13, 4.25}};
  return std::is_same_v<R, float> ? std::span<const Degree>(single) : twice;
}

/**
 * The paper's ℓ: the least s for which rounding errors in rₘ(2⁻ˢ·A), which go by |A|, stay below eps. It needs
 * ‖|A|²ᵐ⁺¹‖₁, the largest entry of (|A|ᵀ)²ᵐ⁺¹·1. No later step multiplies an entry of that vector by more than the
 * largest factor of this step, or by less than the least, so a few steps mostly decide.
 */
template <class T>
class RoundingScaling {
 public:
  RoundingScaling(Submatrix<T> a, double norm) : a_(a), logNorm_(std::log2(norm)), fastest_(logNorm_) {}

  /** For ascending degrees. */
  Int at(const Degree& degree) {
    const Int p = 2 * degree.m + 1;
    const auto scaling = [&](double rate) {
      const double logPower = steps_ == p ? logPower_ : logPower_ + (p - steps_) * rate;
      const double excess = degree.logError + std::numeric_limits<R>::digits + logPower - logNorm_;
      return excess > 0 ? static_cast<Int>(std::ceil(excess / (2 * degree.m))) : 0;
    };
    while (scaling(slowest_) != scaling(fastest_)) step();
    return scaling(fastest_);
  }

 private:
  using R = Real<T>;

  void step() {
    const Int n = a_.rows;
    const Submatrix<R> all{room_.reserve((n + Index{2}) * n), n, n + 2, n};
    const Submatrix<R> moduli = all.block(0, 0, n, n), x = all.block(0, n, n, 1), y = all.block(0, n + 1, n, 1);
    if (steps_++ == 0) {
      std::transform(a_.data, a_.data + Index{n} * n, moduli.data, modulus);
      std::fill_n(x.data, 2 * n, R{1});
    }
    multiply<R>(1, moduli, true, x, 0, y);
    const R largest = *std::max_element(y.data, y.data + n);
    double least = kInfinity, most = 0;
    for (Int i = 0; i < n; ++i) {
      // A quotient 0/0 bounds nothing, and is passed over.
      const double growth = double{y.data[i]} / x.data[i];
      least = std::min(least, growth), most = std::max(most, growth);
      x.data[i] = y.data[i] / largest;
    }
    logPower_ += std::log2(double{largest});
    slowest_ = std::log2(least), fastest_ = std::min(fastest_, std::log2(most));
  }

  /** hypot is slow, and is needed only near the ends of the range. */
  static R modulus(T z) {
    if constexpr (kComplex<T>) {
      const double square = double{z.real()} * z.real() + double{z.imag()} * z.imag();
      if (std::isnormal(square)) return static_cast<R>(std::sqrt(square));
    }
    return std::abs(z);
  }

  Submatrix<T> a_;
  Buffer<R> room_;
  Int steps_ = 0;
  double logNorm_, logPower_ = 0, slowest_ = -kInfinity, fastest_;
};

/** The highest k for which rₘ needs A²ᵏ formed. */
Int highestPower(Int m) { return m == 13 ? 3 : m / 2; }

/** Chooses the degree, and scales `powers` for it. */
template <class T>
const Degree& chooseDegree(EvenPowers<T>& powers) {
  const std::span<const Degree> all = degrees<Real<T>>();
  const bool differentiates = powers.base().terms == 2;
  // The derivative's error has the terms Aⁱ·E·Aʲ with i + j ≥ 2m, which A² bounds but for two factors A.
  const auto derivativeSize = [&](Int m) {
    return std::pow(powers.norm(), 1.0 / m) * std::pow(powers.bound(1, 1), 1 - 1.0 / m);
  };
  /** The derivative's thresholds are this much of θₘ at the least (Al-Mohy and Higham, "Computing the Fréchet
   * derivative of the matrix exponential", 2009). */
  constexpr double kDerivativeShare = 0.7;
  RoundingScaling<T> rounding(powers.base().value(), powers.norm());
  for (const Degree& degree : all.first(all.size() - 1)) {
    // The degree's bound is max(d₂ₖ, d₂ₖ₊₂). Every higher degree needs the powers up to this one's too.
    const Int k = degree.m <= 5 ? 2 : 3, highest = std::min(3, highestPower(degree.m));
    const double size = differentiates ? derivativeSize(degree.m) / kDerivativeShare
                                       : std::max(powers.bound(k, highest), powers.bound(k + 1, highest));
    if (size <= degree.theta && rounding.at(degree) == 0) return degree;
  }
  const Degree& top = all.back();
  const Int least = rounding.at(top);
  const double d6 = powers.bound(3, 3);
  const auto size = [&](auto d) {
    const double d8 = d(4);
    return top.m == 13 && d6 > d8 ? std::min(d6, std::max(d8, d(5))) : std::max(d6, d8);
  };
  Int s = halvingsFor(size([&](Int k) { return powers.bound(k, 3); }) / top.theta);
  if (differentiates) {
    s = std::max(s, halvingsFor(derivativeSize(top.m) / (top.m == 13 ? 1 : kDerivativeShare) / top.theta));
  } else if (s > least) {
    s = std::min(s, halvingsFor(size([&](Int k) { return powers.estimate(k); }) / top.theta));
  }
  powers.halve(std::max(s, least));
  return top;
}

/** X := Q⁻¹·X, whose derivative is Q⁻¹·(X′ − Q′·Q⁻¹·X). Q is destroyed. */
template <class T>
void divide(Jet<T> q, Jet<T> x) {
  const LeftDivision<T> solve(q.value());
  solve(x.value());
  if (x.terms == 1) return;
  kernels::product<T>(-1, q.derivative(), x.value(), 1, x.derivative());
  solve(x.derivative());
}

}  // namespace

/** rₘ(B) − I = (V − U)⁻¹·(V + U) − I = 2·(V − U)⁻¹·U, where U and V are the odd and even terms of the numerator. */
template <class T>
Int scaledExponential(Jet<T> a, bool entrywise, Jet<T> u, Jet<T> v, Jet<T> work) {
  EvenPowers<T> powers(a);
  const Degree& degree = entrywise ? degrees<Real<T>>().back() : chooseDegree(powers);
  if (entrywise) powers.halve(entrywiseHalvings(powers, degree.theta));
  const std::size_t count = degree.m / 2 + 1;
  powers.polynomial({degree.odd, count}, highestPower(degree.m), v, work);
  powers.timesBase(v, u);
  powers.polynomial({degree.even, count}, highestPower(degree.m), v, work);
  for (Index k = 0; k < u.size(); ++k) v.data[k] -= u.data[k], u.data[k] += u.data[k];
  divide(v, u);
  return powers.halvings();
}

#define INSTANTIATE(T) template Int scaledExponential(Jet<T>, bool, Jet<T>, Jet<T>, Jet<T>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::functions
