#include "precise/batch.h"

#include "precise/backward-error.h"

namespace lapack_native::precise {
namespace {

/** The exponent that lifts b and x well above 1, or that leaves room for sums of their size. It loses no digit. */
template <class T>
int shiftFor(Index n, const T* b, const T* x) {
  using Limits = std::numeric_limits<Real<T>>;
  constexpr int kLow = Limits::max_exponent / 4, kHigh = 3 * kLow;
  double least = kInfinity, greatest = 0;
  for (const Real<T>* parts : {partsOf(b), partsOf(x)}) {
    for (Index k = 0; k < kParts<T> * n; k++) {
      const double size = std::fabs(parts[k]);
      if (size > 0) least = std::min(least, size), greatest = std::max(greatest, size);
    }
  }
  // Without a first solution, nothing is known of its size.
  if (greatest == kInfinity || maxAbs(n, x) == 0 || least == kInfinity) return 0;
  const int top = exponentOf(greatest);
  if (top <= kHigh) return std::max(0, kLow - top);
  return std::min(0, std::max(kHigh - top, Limits::min_exponent + 2 * Limits::digits - exponentOf(least)));
}

}  // namespace

template <class T>
Batch<T>::Batch(const System<T>& system, const Sides<T>& sides, Index first, Index columns, bool doubled)
    : count(columns),
      system_(system),
      n_(system.a.rows),
      ldx_(sides.ldx),
      x_(sides.x + first * ldx_),
      b_(n_ * count),
      y_(n_ * count),
      tails_(doubled ? n_ * count : 0, 0),
      residuals_(n_ * count),
      shifts_(count),
      columns_(count) {
  for (Index k = 0; k < count; k++) {
    const T *b = sides.b + (first + k) * sides.ldb, *x = x_ + k * ldx_;
    const int shift = shifts_[k] = shiftFor(n_, b, x);
    for (Index i = 0; i < n_; i++) b_[i + k * n_] = shifted(b[i], shift), y_[i + k * n_] = shifted(x[i], shift);
    columns_[k] = {&b_[k * n_], &y_[k * n_], doubled ? &tails_[k * n_] : nullptr};
  }
}

template <class T>
void Batch<T>::refine(const solvers::Controls<T>& controls) {
  // Corrections would shrink a solution of A·y = 0 for ever.
  for (Index k = 0; controls.steps > 0 && k < count; k++) {
    if (maxAbs(n_, columns_[k].b) == 0) std::fill_n(columns_[k].y, n_, T(0));
  }
  solvers::refine<T>(system_.a, system_.inverse, controls, {columns_.data(), columns_.data() + count});
}

template <class T>
void Batch<T>::store(const Real<T>* c) {
  for (Index k = 0; k < count; k++) {
    const solvers::Column<T>& column = columns_[k];
    T* const x = x_ + k * ldx_;
    for (Index i = 0; i < n_; i++) {
      // The power of two in cᵢ is applied together with the shift, since either alone might leave the range.
      const int exponent = c && std::isfinite(c[i]) ? exponentOf(c[i]) : 0;
      const Real<T> rest = c ? shifted(c[i], -exponent) : 1;
      x[i] = shifted(column.y[i] * rest, exponent - shifts_[k]);
      const T kept = shifted(x[i], shifts_[k] - exponent) / rest;
      if (column.tail) column.tail[i] += column.y[i] - kept;
      column.y[i] = kept;
    }
  }
}

template <class T>
const T* Batch<T>::residuals(bool withTails, kernels::Precision precision) {
  Buffer<kernels::Trial<T>> trials(count);
  for (Index k = 0; k < count; k++) trials[k] = {columns_[k].b, columns_[k].y, withTails ? columns_[k].tail : nullptr};
  kernels::residuals<T>(system_.a, precision, {trials.data(), trials.data() + count}, residuals_.data());
  return residuals_.data();
}

template <class T>
void Batch<T>::backwardErrors(Real<T>* berr) {
  const T* r = residuals(false);
  Buffer<double> y(n_), sizes(n_);
  for (Index k = 0; k < count; k++) {
    for (Index i = 0; i < n_; i++) y[i] = abs1(columns_[k].y[i]);
    kernels::magnitudes(system_.a, y.data(), sizes.data());
    for (Index i = 0; i < n_; i++) sizes[i] += abs1(columns_[k].b[i]);
    berr[k] = backwardError(n_, r + k * n_, sizes.data(), 0);
  }
}

#define INSTANTIATE(T) template class Batch<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::precise
