// Polynomials in B², for B = 2⁻ˢ·A, and the sizes dₚ = ‖Aᵖ‖^(1/p) that decide s. Those can be far less than ‖A‖.
#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "backend/abort.h"
#include "functions/jet.h"
#include "functions/powers.h"

namespace lapack_native::functions {

/** A², A⁴, A⁶ and A⁸, formed when they are first needed. They lie side by side, so that one gemv combines them. */
template <class T>
class EvenPowers {
 public:
  static constexpr Int kMost = 4;

  explicit EvenPowers(Jet<T> a) : a_(a), powers_(kMost, a.n, a.terms), norm_(norm1(a.value())) {
    // Not even the norm may overflow.
    if (norm_ > std::numeric_limits<Real<T>>::max() / 4) rescale(exponentOf(a.n) + 4);
  }

  /** A, or what has taken its place if it was too large. */
  Jet<T> base() const { return a_; }
  double norm() const { return norm_; }
  /** The s of B = 2⁻ˢ·A, for A as it was given. */
  Int halvings() const { return applied_ + pending_; }

  /** A²ᵏ */
  Jet<T> power(Int k) {
    for (; count_ < k; ++count_) {
      backend::throwIfAborted();
      product<T>(1, count_ == 0 ? a_ : powers_[count_ - 1], count_ == 0 ? a_ : powers_[0], 0, powers_[count_]);
    }
    return powers_[k - 1];
  }

  /** An upper bound on d₂ₖ, from the norms of the powers up to A²ʲ for j = `highest`. */
  double bound(Int k, Int highest) {
    for (; measured_ < highest; ++measured_) logs_[measured_] = std::log2(norm1(power(measured_ + 1).value()));
    return std::min(norm_, std::exp2(logBound(k) / (2 * k)));
  }

  /** An estimate of d₂ₖ, from the highest power at hand that divides A²ᵏ. */
  double estimate(Int k) {
    Int j = std::max(count_, 1);
    while (k % j != 0) --j;
    return std::min(norm_, std::pow(normOfPower(power(j).value(), k / j), 0.5 / k));
  }

  /** Sets B. The scaling goes into the coefficients, unless they would underflow or the powers could have overflowed.
   */
  void halve(Int s) {
    pending_ = s;
    if (2 * kMost * s > std::numeric_limits<Real<T>>::max_exponent / 4) rescale(std::exchange(pending_, 0));
  }

  /** Y := c₀·I + c₁·B² + c₂·B⁴ + …, by Horner's rule in the highest power that is formed, B²ʲ for j = `highest`. */
  void polynomial(std::span<const double> c, Int highest, Jet<T> y, Jet<T> work) {
    if (std::ssize(c) <= highest + 1) return combine(c, y);
    polynomial(c.subspan(highest), highest, work, y);
    combine(c.first(highest), y);
    backend::throwIfAborted();
    product<T>(factor(2 * highest), power(highest), work, 1, y);
  }

  /** Y := B·X */
  void timesBase(Jet<T> x, Jet<T> y) const { product<T>(factor(1), a_, x, 0, y); }

 private:
  Real<T> factor(Int p) const { return static_cast<Real<T>>(powerOfTwo(-p * pending_)); }

  double logBound(Int k) const {
    double least = k == 0 ? 0 : kInfinity;
    for (Int j = std::min(k, measured_); j > 0; --j) least = std::min(least, logs_[j - 1] + logBound(k - j));
    return least;
  }

  void combine(std::span<const double> c, Jet<T> y) {
    using R = Real<T>;
    const Int count = static_cast<Int>(c.size()) - 1, length = static_cast<Int>(y.size() * kParts<T>);
    R x[2 * kMost] = {};
    for (Int k = 1; k <= count; ++k) x[k - 1] = static_cast<R>(c[k]) * factor(2 * k);
    power(count);
    kernels::product<R>(1, {partsOf(powers_[0].data), length, count, length}, {x, count, 1, count}, 0,
                        {partsOf(y.data), length, 1, length});
    y.shiftDiagonal(static_cast<R>(c[0]));
  }

  void rescale(Int s) {
    if (!scaled_) scaled_.emplace(1, a_.n, a_.terms);
    std::transform(a_.data, a_.data + a_.size(), (*scaled_)[0].data, [s](T x) { return shifted(x, -s); });
    a_ = (*scaled_)[0];
    norm_ = norm1(a_.value());
    applied_ += s, count_ = measured_ = 0;
  }

  Jet<T> a_;
  Jets<T> powers_;
  std::optional<Jets<T>> scaled_;
  double norm_, logs_[kMost] = {};
  Int count_ = 0, measured_ = 0, applied_ = 0, pending_ = 0;
};

/** The least s ≥ 0 with 2⁻ˢ·x ≤ 1, for a finite x. */
inline Int halvingsFor(double x) { return x > 1 ? exponentOf(std::nextafter(x, 0)) + 1 : 0; }

/**
 * The scaling at which a series that is good up to the size θ makes each entry right for its own size, in any units.
 * One at the end of a chain of k others needs 2ˢ ≥ k/θ. With ‖B‖₁ ≤ 1/2, nothing cancels and no solve exchanges rows.
 */
template <class T>
Int entrywiseHalvings(const EvenPowers<T>& powers, double theta) {
  /** Longer chains than this are not paid for with further squarings. */
  constexpr Int kLongestChain = 32;
  return halvingsFor(std::max(2 * powers.norm(), std::min(powers.base().n, kLongestChain) / theta));
}

}  // namespace lapack_native::functions
