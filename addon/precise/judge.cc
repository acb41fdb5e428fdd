#include "precise/judge.h"

#include "solvers/condition.h"

namespace lapack_native::precise {
namespace {

/** An estimate of κ can be low, and so can that of how well the factors stand for A. */
constexpr double kEstimateSlack = 10;

double root(Index n) { return std::sqrt(static_cast<double>(n)); }

}  // namespace

template <class T>
Judge<T>::Judge(const System<T>& system, const Real<T>* c, bool hurried)
    : system_(system),
      n_(system.a.rows),
      leastRcond_(root(n_) * kEps<T>),
      leastBound_(std::max(10.0, root(n_)) * kEps<T>),
      mostBound_(std::max(10 * leastBound_, hurried ? std::sqrt(double{kEps<T>}) : 0)),
      norm_(system, [&](Index i) { return c ? 1.0 / c[i] : 1.0; }),
      normAmplification_(amplification(norm_)) {}

template <class T>
double Judge<T>::amplification(const Skeel<T>& skeel) const {
  return skeel.rcond() < leastRcond_ ? kInfinity : solvers::amplification(system_.a, system_.inverse, skeel.weights());
}

/** Other weights slow refinement by at most as much as they differ, so a fast one need not be measured again. */
template <class T>
double Judge<T>::amplificationNearNorm(const Skeel<T>& skeel) const {
  double least = kInfinity, greatest = 0;
  for (Index i = 0; i < n_; i++) {
    const double ratio = skeel.weights()[i] / norm_.weights()[i];
    least = std::min(least, ratio), greatest = std::max(greatest, ratio);
  }
  // A random error shows about 1/√n of the worst contraction.
  const double contraction = 16 * root(n_) * (normAmplification_ - 1 + kEps<T>)*(greatest / least);
  return contraction <= 0.25 ? 1 / (1 - contraction) : amplification(skeel);
}

/** Bounds max |yᵢ − y*ᵢ|/wᵢ over max |yᵢ|/wᵢ. */
template <class T>
auto Judge<T>::errorOf(const Skeel<T>& skeel, const Evidence<T>& evidence) const -> Error {
  constexpr double eps = kEps<T>;
  constexpr Error kUnknown{kInfinity, kInfinity};
  if (skeel.rcond() == 0) return kUnknown;
  const solvers::Column<T>& column = evidence.column;
  if (evidence.lost == 0 && maxAbs(n_, column.b) == 0 && maxAbs(n_, column.y) == 0) return {0, 0};
  const double* w = skeel.weights();
  double size = 0;
  for (Index i = 0; i < n_; i++) size = std::max(size, largestPart(column.y[i]) / w[i]);
  // The residual has errors of its own: from underflow, and from rounding.
  const Index width = kParts<T> * system_.a.width();
  const double underflow = 2 * static_cast<double>(width) * std::numeric_limits<Real<T>>::denorm_min() + evidence.lost;
  double eta = 0, rounding = 0;
  for (Index i = 0; i < n_; i++) {
    eta = std::max(eta, (abs1(evidence.r[i]) + underflow) / size / skeel.sums()[i]);
    rounding = std::max(rounding, abs1(column.tail[i]) / size / w[i]);
  }
  if (size + maxAbs(n_, evidence.r) + maxAbs(n_, column.tail) == kInfinity) return kUnknown;
  // Undoing a scaling that is no power of two rounds once more.
  return {eps + rounding, kEstimateSlack * (eta + evidence.residualError) / skeel.rcond()};
}

/** If k equations with b = 0 involve only the k components that are zero, those are exact for a nonsingular A. */
template <class T>
bool Judge<T>::zerosAreExact(const Evidence<T>& evidence) const {
  const solvers::Column<T>& column = evidence.column;
  const Index zeros = std::count(column.y, column.y + n_, T(0));
  if (zeros == 0) return true;
  Buffer<double> nonzero(n_), involved(n_);
  for (Index i = 0; i < n_; i++) nonzero[i] = column.y[i] != T(0);
  kernels::magnitudes(system_.a, nonzero.data(), involved.data());
  Index equations = 0;
  for (Index i = 0; i < n_; i++) equations += involved[i] == 0 && column.b[i] == T(0);
  return evidence.lost == 0 && equations == zeros;
}

template <class T>
Verdict Judge<T>::judgeComponents(const Evidence<T>& evidence) const {
  if (!zerosAreExact(evidence)) return {};
  // An exact zero can take any weight.
  const T* y = evidence.column.y;
  double least = kInfinity;
  for (Index i = 0; i < n_; i++) least = y[i] == T(0) ? least : std::min(least, abs1(y[i]));
  const Skeel<T> skeel(system_, [&](Index i) {
    return y[i] != T(0) ? std::abs(WithParts<T, double>(y[i])) : least < kInfinity ? least : 1;
  });
  const Error error = errorOf(skeel, evidence);
  // The condition at a solution with a wrong component says nothing of the true one.
  if (!(error.bound(1) < 1)) return {};
  return verdict(skeel.rcond(), error.bound(error.bound(1) <= mostBound_ ? amplificationNearNorm(skeel) : kInfinity));
}

template <class T>
Verdict Judge<T>::verdict(double rcond, double bound) const {
  if (rcond >= leastRcond_ && bound <= mostBound_) return {true, std::max(bound, leastBound_), rcond};
  return {.rcond = rcond};
}

template <class T>
Verdicts Judge<T>::verdicts(const Evidence<T>& evidence, bool componentwise) const {
  const Verdict components = componentwise ? judgeComponents(evidence) : Verdict{};
  const Verdict norm = verdict(rcond(), errorOf(norm_, evidence).bound(normAmplification_));
  if (!components.trusted || (norm.trusted && norm.bound <= components.bound)) return {norm, components};
  // What bounds each component's error bounds the norm's, also where uneven columns make A seem singular.
  return {{true, components.bound, rcond() >= leastRcond_ ? rcond() : components.rcond}, components};
}

template <class T>
bool Judge<T>::isLimitedBy(double residualError, const Verdict& verdict) const {
  return verdict.bound > leastBound_ && kEstimateSlack * residualError > kEps<T> * verdict.rcond;
}

#define INSTANTIATE(T) template class Judge<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::precise
