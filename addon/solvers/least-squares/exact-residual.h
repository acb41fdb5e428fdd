#pragma once

#include <vector>

#include "kernels/view.h"

namespace lapack_native::solvers {

/** A sum of products with no rounding, as doubles that do not overlap (Shewchuk's expansions). */
class ExactSum {
 public:
  void addProduct(double a, double b) {
    if (a == 0 || b == 0) return;
    const double product = a * b;
    underflowed_ |= std::fabs(product) < 0x1p-960;
    add(product);
    add(std::fma(a, b, -product));
  }

  bool isZero() const { return terms_.empty() && !underflowed_; }

 private:
  void add(double x) {
    std::size_t kept = 0;
    for (const double term : terms_) {
      const auto [head, tail] = Doubled<double>::sum(x, term);
      if (tail != 0) terms_[kept++] = tail;
      x = head;
    }
    terms_.resize(kept);
    if (x != 0) terms_.push_back(x);
  }

  std::vector<double> terms_;
  bool underflowed_ = false;
};

/** Whether A·x = b is certain to hold exactly, for a full A with no scaling. A null b is zero. */
template <class T>
bool solvesExactly(const View<T>& a, const T* x, const T* b) {
  for (Index i = 0; i < a.rows; i++) {
    ExactSum re, im;
    if (b) re.addProduct(-1, std::real(b[i])), im.addProduct(-1, std::imag(b[i]));
    for (Index j = 0; j < a.cols; j++) {
      const std::complex<double> p = a(i, j), q = x[j];
      re.addProduct(p.real(), q.real()), re.addProduct(-p.imag(), q.imag());
      im.addProduct(p.real(), q.imag()), im.addProduct(p.imag(), q.real());
    }
    if (!re.isZero() || !im.isZero()) return false;
  }
  return true;
}

}  // namespace lapack_native::solvers
