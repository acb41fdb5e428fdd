#include "solvers/updates/sum-solver.h"

#include "backend/abort.h"
#include "kernels/products.h"
#include "solvers/condition.h"
#include "solvers/least-squares/observations.h"

namespace lapack_native::solvers::updates {

using least_squares::Dense;

template <class T>
void SumSolver<T>::prepare() {
  // As in solvers/certify.cc: the slowest contraction that is trusted, and what Hager's estimate can be off by.
  constexpr double kSlowest = 0.4, kEstimateSlack = 4;
  const std::lock_guard lock(preparing_);
  if (attempt_) return;
  const Attempt<T>& attempt = system_.firstAttempt();
  const Scaled<T>& scaled = attempt.scaled;
  const char op = adjoint_ ? 'C' : 'N';
  const View<Wide> head = sum_.head.op(op), lost = sum_.lost.op(op);
  const Copy<Wide> heads = converted(head, storage_[0], head.below, head.above);
  const Copy<Wide> tails = converted(sum_.tail.op(op), storage_[1], head.below, head.above);
  head_ = heads.view, tail_ = tails.view;
  // Each scaled entry may have underflowed.
  const double underflow = 8 * static_cast<double>(head.width()) * std::numeric_limits<double>::denorm_min();
  std::vector<double> losses(head.rows, underflow), roundings(head.rows);
  for (Index j = 0; j < head.cols; j++) {
    for (Index i = head.begin(j); i < head.end(j); i++) {
      const int exponent = scaled.row(i) + scaled.col(j);
      Wide &high = heads.origin[head_.offset(i, j)], &low = tails.origin[head_.offset(i, j)];
      roundings[i] += shifted(abs1(high - Wide(T(high))), exponent);
      losses[i] += shifted(2 * abs1(lost.at(i, j)), exponent);
      high = shifted(high, exponent), low = shifted(low, exponent);
    }
  }
  headNorm_ = kernels::normInf(head_), tailNorm_ = kernels::normInf(tail_);
  lostNorm_ = maxAbs(head.rows, losses.data());
  const double rho = attempt.info == 0 ? contraction(scaled.view(), *attempt.inverse, kSlowest) : kInfinity;
  if (rho <= kSlowest) {
    const double ofRounded = kEstimateSlack * inverseNorm(*attempt.inverse, 'I') / (1 - rho);
    const double change = ofRounded * (maxAbs(head.rows, roundings.data()) + tailNorm_ + lostNorm_);
    if (change <= 0.75) inverseNorm_ = ofRounded / (1 - change);
  }
  attempt_ = &attempt;
}

/** Applies the factors to residuals of any size. */
template <class T>
void SumSolver<T>::correct(Index count, const Wide* r, Wide* corrections) const {
  const Index n = head_.rows;
  const Buffer<T> columns(n * count + 1);
  std::vector<int> exponents(count);
  for (Index k = 0; k < count; k++) {
    const double size = maxAbs(n, r + k * n);
    exponents[k] = size > 0 && size < kInfinity ? exponentOf(size) : 0;
    for (Index i = k * n; i < (k + 1) * n; i++) columns[i] = static_cast<T>(shifted(r[i], -exponents[k]));
  }
  attempt_->inverse->apply(columns.data(), static_cast<Int>(count), false);
  for (Index i = 0; i < n * count; i++) corrections[i] = shifted(Wide(columns[i]), exponents[i / n]);
}

template <class T>
Report SumSolver<T>::solve(const View<T>& b, T* x) {
  using kernels::Precision;
  constexpr double eps = kEps<double>;
  prepare();
  const Index n = b.rows, count = b.cols;
  const Scaled<T>& scaled = attempt_->scaled;
  Report report{.method = attempt_->method, .rcond = system_.rcond(), .fault = {attempt_->info, 0}};
  if (attempt_->info != 0) return report.status = Status::zeroPivot, report;
  if (count == 0) return report;

  const Dense<Wide> right(b), y(n, count, 0), yTail(n, count, 0), d(n, count), r(n, count), ofTail(n, count);
  const std::span<const int> rows(scaled.rows(), scaled.rows() ? n : 0);
  std::vector<int> common(count);
  std::vector<kernels::Trial<Wide>> whole, rounded;
  for (Index k = 0; k < count; k++) {
    common[k] = least_squares::normalize(n, right.column(k), rows, 0, right.column(k));
    whole.push_back({right.column(k), y.column(k), yTail.column(k)}), rounded.push_back({nullptr, y.column(k)});
  }
  const double floor = 2 * kernels::residualError(head_, Precision::doubled, count) * headNorm_ + lostNorm_ +
                       2 * (kernels::residualError(tail_, Precision::working, count) + 4 * eps) * tailNorm_;
  // A residual that is only noise does not halve. Nor does that of factors which cannot be trusted, for long.
  std::vector<double> sizes(count, kInfinity);
  std::copy_n(right.data(), r.size(), r.data());
  for (bool progress = true; std::exchange(progress, false);) {
    backend::throwIfAborted();
    correct(count, r.data(), d.data());
    for (Index i = 0; i < d.size(); i++) {
      const auto sum = Doubled<Wide>{y.data()[i], yTail.data()[i]} + Doubled<Wide>{d.data()[i], 0};
      y.data()[i] = sum.head, yTail.data()[i] = sum.tail;
    }
    kernels::residuals<Wide>(head_, Precision::doubled, whole, r.data());
    kernels::residuals<Wide>(tail_, Precision::working, rounded, ofTail.data());
    for (Index i = 0; i < r.size(); i++) r.data()[i] += ofTail.data()[i];
    for (Index k = 0; k < count; k++) {
      const double before = std::exchange(sizes[k], maxAbs(n, r.column(k)));
      progress |= sizes[k] < before / 2 && sizes[k] > floor * maxAbs(n, y.column(k));
    }
  }

  for (Index k = 0; k < count; k++) {
    least_squares::Approximation<Wide> solution(n);
    const double slack = (1 + 4 * eps) * sizes[k] + floor * maxAbs(n, y.column(k));
    for (Index j = 0; j < n; j++) {
      solution.head[j] = y(j, k), solution.exponents[j] = scaled.col(j) - common[k];
      if (inverseNorm_ * slack < kInfinity) solution.errors[j] = inverseNorm_ * slack;
    }
    solution.clearNoise(d.column(k));
    report.errorBound = std::max(report.errorBound, least_squares::unscale(solution, d.column(k)));
  }
  report.errorBound = least_squares::roundSolution(d, report.errorBound, x);
  if (report.errorBound <= kOneDigit) return report;
  report.status = inverseNorm_ == kInfinity               ? Status::illConditioned
                  : least_squares::isInRange(n, count, x) ? Status::illScaled
                                                          : Status::outOfRange;
  return report;
}

#define INSTANTIATE(T) template class SumSolver<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers::updates
