// Encloses the solutions of a system, given a proof for its scaled matrix.
#pragma once

#include "solvers/escalation/digits.h"
#include "verified/proof.h"

namespace lapack_native::verified {

/** 2^rows·A·2^cols in double precision, stored by columns: in full, or as a band. */
template <class T>
class ScaledCopy {
 public:
  /** Null exponents are zeros. They must outlive the copy. */
  template <class S>
  ScaledCopy(const View<S>& a, const int* rows, const int* cols, bool asBand) : rows_(rows), cols_(cols) {
    const Index n = a.rows, height = asBand ? a.below + a.above + 1 : n;
    T* data = storage_.reserve(n * height);
    view_ = asBand ? View<T>::band(data, n, n, a.below, a.above, height) : View<T>::full(data, n, n, n);
    if (!asBand && a.below + a.above < 2 * (n - 1)) std::fill_n(data, n * n, T(0));
    constexpr Index kTile = 32;
    for (Index left = 0; left < n; left += kTile) {
      const Index right = std::min(n, left + kTile), tall = a.byRows ? kTile : n;
      for (Index top = a.begin(left); top < a.end(right - 1); top += tall) {
        for (Index j = left; j < right; j++) {
          T* column = data + (asBand ? a.above : 0) + j * view_.stride;
          double least = least_;
          for (Index i = std::max(top, a.begin(j)), end = std::min(top + tall, a.end(j)); i < end; i++) {
            column[i] = scale(T(a(i, j)), row(i) + col(j), least);
          }
          least_ = least;
        }
      }
    }
  }

  const View<T>& view() const { return view_; }
  int row(Index i) const { return rows_ ? rows_[i] : 0; }
  int col(Index j) const { return cols_ ? cols_[j] : 0; }

  /** The least size of a part that was not zero before it was scaled. */
  double least() const { return least_; }

  /** x·2ᵉ. Lowers `least` to the sizes of its parts, but for those that are zero in x. */
  static T scale(T x, int e, double& least) {
    const T scaled = e == 0 ? x : shifted(x, e);
    if (std::real(x) != 0) least = std::min(least, std::fabs(std::real(scaled)));
    if (std::imag(x) != 0) least = std::min(least, std::fabs(std::imag(scaled)));
    return scaled;
  }

 private:
  const int *rows_, *cols_;
  Buffer<T> storage_;
  View<T> view_{};
  double least_ = 1;
};

/** An approximate solution x, and bounds on each real and imaginary part of the exact one. */
template <class T>
struct Enclosure {
  T *x, *lower, *upper;

  /** Narrows the bounds on the k-th real number to a ball that holds it, and moves x between them. */
  void narrow(Index k, const solvers::Ball& ball) const {
    const auto [head, tail, radius, e] = ball;
    double &value = partsOf(x)[k], &least = partsOf(lower)[k], &greatest = partsOf(upper)[k];
    if (!std::isfinite(head + tail + radius)) return;
    least = std::max(least, shiftedDown<double>(sumDown(head, sumDown(tail, -radius)), e));
    greatest = std::min(greatest, shiftedUp<double>(sumUp(head, sumUp(tail, radius)), e));
    // Where the radius hides the last digit, the x that came in may know better.
    const bool sharp = radius <= kUnit * std::fabs(head);
    if (!sharp && least <= value && value <= greatest) return;
    value = std::clamp(radius >= std::fabs(head) ? 0 : shifted(head, e), least, greatest);
  }
};

/** Bounds max|x − x*| / max|x*| for any x* between `lower` and `upper`. */
template <class S, class T>
double relativeError(Index n, const S* x, const T* lower, const T* upper) {
  const auto error = [&](Index k) {
    return std::max(partsOf(x)[k] - partsOf(lower)[k], partsOf(upper)[k] - partsOf(x)[k]);
  };
  const auto size = [&](Index k) { return std::max({0.0, partsOf(lower)[k], -partsOf(upper)[k]}); };
  double unit = 0, errors = 0, sizes = 0;
  bool exact = true;
  for (Index k = 0; k < kParts<T> * n; k++) {
    if (!std::isfinite(error(k))) return kInfinity;
    unit = std::max(unit, size(k)), exact &= error(k) == 0;
  }
  if (exact || unit == 0) return exact ? 0 : kInfinity;
  const auto square = [&](const auto& part, Index i) {
    const double re = part(kParts<T> * i) / unit, im = kComplex<T> ? part(2 * i + 1) / unit : 0;
    return re * re + im * im;
  };
  for (Index i = 0; i < n; i++) errors = std::max(errors, square(error, i)), sizes = std::max(sizes, square(size, i));
  // The floor also covers squares that underflowed.
  return std::max<double>(above(std::sqrt(errors / sizes), 12), kEps<S>);
}

/** Narrows the enclosure of the solution for b, and moves x into it. It corrects x at most `steps` times. */
template <class T>
void narrow(const ScaledCopy<T>& a, const Proof<T>& proof, const T* b, Enclosure<T> enclosure, int steps);

}  // namespace lapack_native::verified
