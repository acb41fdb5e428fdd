// What refinement and condition estimation need of a factorization: an approximation F⁻¹ of A⁻¹ that they can apply.
#pragma once

#include <optional>

#include "kernels/arithmetic.h"

namespace lapack_native::solvers {

/** What the structure of some factors proves, so that it need not be estimated or tried. */
struct Guarantee {
  /** Those of F⁻¹. */
  double norm1, normInf;
  /** A solve, with the rounding of its right-hand side, is exact for some A + E with ‖E‖∞ ≤ backwardError·‖A‖∞. */
  double backwardError;
};

template <class T>
class Inverse {
 public:
  explicit Inverse(Int order) : n(order) {}
  virtual ~Inverse() = default;

  /** Replaces `count` contiguous columns B by F⁻¹·B, or by F⁻ᴴ·B if `adjoint`. */
  virtual void apply(T* b, Int count, bool adjoint) const = 0;

  /** Writes F⁻¹ to the contiguous y. */
  virtual void invert(T* y) const {
    std::fill_n(y, Index{n} * n, T(0));
    for (Index i = 0; i < n; i++) y[i * (n + 1)] = 1;
    apply(y, n, false);
  }

  /** It may cost as much as a solve. */
  virtual std::optional<Guarantee> guarantee() const { return std::nullopt; }

  const Int n;

 protected:
  /** Solves with the conjugate matrix, by conjugating B before and after. */
  template <class Solve>
  void conjugated(T* b, Int count, const Solve& solve) const {
    const Index size = kComplex<T> ? Index{n} * count : 0;
    std::transform(b, b + size, b, conjugate<T>);
    solve();
    std::transform(b, b + size, b, conjugate<T>);
  }
};

/** The inverse of op(A) for 'N', 'T' or 'C', from that of A. */
template <class T>
class InverseOfOp final : public Inverse<T> {
 public:
  InverseOfOp(const Inverse<T>& inverse, char trans) : Inverse<T>(inverse.n), inverse_(inverse), trans_(trans) {}

  void apply(T* b, Int count, bool adjoint) const override {
    const auto solve = [&] { inverse_.apply(b, count, adjoint != (trans_ != 'N')); };
    trans_ == 'T' ? this->conjugated(b, count, solve) : solve();
  }

 private:
  const Inverse<T>& inverse_;
  char trans_;
};

}  // namespace lapack_native::solvers
