// Skeel's condition number of A·diag(w), κ = ‖diag(w)⁻¹·|A⁻¹|·|A|·w‖∞. It says how far a residual can move a solution,
// in units of w: if |r| ≤ η·|A|·w, then |A⁻¹·r| ≤ κ·η·w.
#pragma once

#include "kernels/buffer.h"
#include "precise/system.h"

namespace lapack_native::precise {

template <class T>
class Skeel {
 public:
  /** For the weights `weight(i)`, whose signs do not matter. If one of them is zero, κ is infinite. */
  template <class Weight>
  Skeel(const System<T>& system, const Weight& weight) : weights_(system.a.rows), sums_(system.a.rows) {
    for (Index i = 0; i < system.a.rows; i++) weights_[i] = std::fabs(weight(i));
    addMagnitudes(system.a);
    estimate(system);
  }

  /** For A·diag(x), where it is each product aᵢⱼ·xⱼ that is measured as |re| + |im|. */
  Skeel(const System<T>& system, T* x);

  /** An estimate of 1/κ, which is seldom 3 times too large. It is 0 after a NaN. */
  double rcond() const { return rcond_; }

  /** A multiple of w, and the same multiple of |A|·w. */
  const double* weights() const { return weights_.data(); }
  const double* sums() const { return sums_.data(); }

 private:
  void addMagnitudes(const View<T>& a);
  void estimate(const System<T>& system);

  Buffer<double> weights_, sums_;
  double rcond_ = 0;
};

}  // namespace lapack_native::precise
