#include "verified/spectra/hermitian-band.h"

#include "backend/abort.h"

namespace lapack_native::verified {
namespace {

/** Up to this size, an entry times what underflow takes from a multiplier stays below τ. */
constexpr double kLargestEntry = 0x1p150;

/**
 * Factors A − σ·B + sign·diag(margins) as V·D⁻¹·Vᴴ without pivoting, and counts the pivots whose sign is the other one.
 * `errors` gets bounds on the sums of the rows of the error, which are infinite after a breakdown.
 */
template <class T>
Index factor(const HermitianBand<T>& a, const HermitianBand<T>* b, double sigma, double sign,
             const std::vector<double>& margins, std::vector<double>& errors) {
  const Index n = a.order(), kd = std::max(a.halfWidth(), b ? b->halfWidth() : 0), height = kd + 1;
  // Only the kd + 1 columns that a step changes are kept.
  const Scratch<T> window(height * height), multipliers(height);
  const auto column = [&](Index j) { return &window[j % height * height]; };
  const auto lengthOf = [&](Index j) { return std::min(height, n - j); };
  errors = margins;
  const auto load = [&](Index j) {
    for (Index p = 0; p < lengthOf(j); p++) {
      const T left = p <= a.halfWidth() ? a(j + p, j) : 0;
      const T right = sigma * (!b ? T(p == 0) : p <= b->halfWidth() ? (*b)(j + p, j) : 0);
      column(j)[p] = left - right, errors[j] += abs1(left) + abs1(right);
      if (p > 0) errors[j + p] += abs1(left) + abs1(right);
    }
    column(j)[0] += sign * margins[j];
  };
  for (Index j = 0; j < std::min(kd, n); j++) load(j);

  Index count = 0;
  for (Index k = 0; k < n; k++) {
    if (k + kd < n) load(k + kd);
    if (k % 1024 == 0) backend::throwIfAborted();
    const T* v = column(k);
    const Index length = lengthOf(k);
    const double pivot = std::real(v[0]);
    double sum = 0;
    for (Index p = 1; p < length; p++) multipliers[p] = v[p] / pivot, sum += abs1(v[p]);
    if (!(pivot != 0 && sum + std::fabs(pivot) < kLargestEntry)) return errors.assign(n, kInfinity), 0;
    count += sign * pivot < 0;
    for (Index q = 1; q < length; q++) {
      errors[k + q] += abs1(multipliers[q]) * sum;
      if (v[q] == T(0)) continue;
      T* target = column(k + q);
      const T factor = conjugate(v[q]);
      for (Index p = q; p < length; p++) target[p - q] -= multipliers[p] * factor;
    }
  }
  // Eight more roundings stand for the tails, the forming of each entry and the multipliers.
  const double width = static_cast<double>(2 * height), underflow = kTiny * width * (width + std::fabs(sigma));
  for (double& error : errors) error = above(gamma(kParts<T> * kd + 8) * error + underflow, 6 * height + 8);
  return count;
}

}  // namespace

template <class T>
HermitianBand<T>::HermitianBand(const View<T>& a, const std::vector<int>& units, int scale)
    : entries_(2 * std::max(a.below, a.above) + 1, a.cols) {
  for (Index j = 0, k = 0; j < order(); j++) {
    for (Index i = j - halfWidth(); i <= j + halfWidth(); i++, k++) {
      const auto half = [&](T entry) { return shifted(entry, units[i] + units[j] + scale - 1); };
      const bool inside = i >= 0 && i < order();
      const auto mean = inside ? Doubled<T>::sum(half(a.at(i, j)), half(conjugate(a.at(j, i)))) : Doubled<T>{};
      entries_.head[k] = mean.head;
      if (mean.tail == T(0)) continue;
      if (!entries_.tail.data()) entries_.addTail(), std::fill_n(entries_.tail.data(), entries_.count(), T(0));
      entries_.tail[k] = mean.tail;
    }
  }
}

template <class T>
Ball<T> HermitianBand<T>::times(const Ball<T>& x) const {
  const Index n = order();
  Ball<T> y(n, x.cols);
  y.addTail(), y.addRadius();
  Sums<T> negated(n);
  for (Index j = 0; j < x.cols; j++) {
    negated.reset(n);
    for (const T* part : {entries_.head.data(), entries_.tail.data()}) {
      if (part) negated.subtract(View<T>::band(part, n, n, halfWidth(), halfWidth(), entries_.rows), &x.head[j * n]);
    }
    negated.widen(underflowOf(n, &x.head[j * n]));
    setNegated(y, j, negated);
  }
  return y;
}

/** An error whose rows sum to no more than the margins cannot outweigh them, so it can only lower the count. */
template <class T>
Index countAtLeast(const HermitianBand<T>& a, const HermitianBand<T>* b, double sigma, Side side) {
  constexpr int kMostTries = 5;
  std::vector<double> margins(a.order()), errors;
  for (int tries = 0; tries < kMostTries; tries++) {
    const Index count = factor(a, b, sigma, side == Side::below ? 1 : -1, margins, errors);
    if (maxAbs(a.order(), errors.data()) == kInfinity) return 0;
    if (std::equal(errors.begin(), errors.end(), margins.begin(), std::less_equal())) return count;
    for (Index i = 0; i < a.order(); i++) margins[i] = std::max(margins[i], 4 * errors[i]);
  }
  return 0;
}

#define INSTANTIATE(T)             \
  template class HermitianBand<T>; \
  template Index countAtLeast(const HermitianBand<T>&, const HermitianBand<T>*, double, Side);
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
