// Chooses scalings and proofs until a system is enclosed.
#pragma once

#include <climits>

#include "backend/abort.h"
#include "solvers/escalation/escalation.h"
#include "solvers/scaling.h"
#include "solvers/structure.h"
#include "verified/enclose.h"

namespace lapack_native::verified {

/** The inverse gives each component a bound of its own, and up to this order it is cheap. */
inline constexpr Index kLeastOrderAsBand = 128;

/** So many solutions may each have a proof of their own, weighted by their components. */
inline constexpr int kMostWeighted = 4;

/** Enough for a contraction of ½ to give every digit. */
inline constexpr int kMostCorrections = 60;

/** Encloses the solutions of a system of type S in double precision. */
template <class S>
class Verifier {
 public:
  using T = WithParts<S, double>;

  Verifier(const View<S>& a, const View<S>& model, const View<S>& b, const S* x, int steps = kMostCorrections)
      : n_(a.rows),
        a_(a),
        model_(model),
        b_(b),
        steps_(steps),
        x_(n_ * b.cols),
        lower_(n_ * b.cols),
        upper_(n_ * b.cols) {
    std::copy_n(x, n_ * b.cols, x_.data());
    std::fill_n(partsOf(lower_.data()), kParts<T> * n_ * b.cols, -kInfinity);
    std::fill_n(partsOf(upper_.data()), kParts<T> * n_ * b.cols, kInfinity);
  }

  bool mayExpand() const { return n_ <= solvers::kMostExpanded || a_.width() == n_ || a_.stride >= n_; }

  /** Returns whether A is proved nonsingular. */
  bool run() {
    const kernels::Survey survey = kernels::survey(a_);
    solvers::Scaled<S> even(a_, survey);
    even.equilibrate();
    bool proved = attempt(even, 0, b_.cols);
    for (Index k = 0, tries = 0; k < b_.cols && tries < kMostWeighted; k++) {
      Buffer<int> weights(n_);
      if (isResolved(k) || !weigh(even, k, weights.data())) continue;
      solvers::Scaled<S> weighted(a_, survey);
      weighted.weigh(weights.data());
      tries++;
      proved |= attempt(weighted, proved ? k : 0, proved ? k + 1 : b_.cols);
      if (!proved) break;
    }
    // The columns as given can be better than any guess, if one of them hides the others from equilibration.
    if (!proved && solvers::spread(n_, even.cols()) > 0) proved = attempt(solvers::Scaled<S>(a_, survey), 0, b_.cols);
    return proved;
  }

  /** Whether columns `first` to `end` − 1 are enclosed to their last digit. */
  bool hasEveryDigit(Index first, Index end) const {
    for (Index k = first * n_; k < end * n_; k += n_) {
      if (!(relativeError(n_, &x_[k], &lower_[k], &upper_[k]) <= std::max(8 * kUnit, kEps<S> / 1024.0))) return false;
    }
    return true;
  }

  /** Encloses the columns that lack a digit, by an escalation that is prepared. */
  void escalate(const solvers::Escalation<S>& escalation) {
    std::vector<Index> columns;
    for (Index k = 0; k < b_.cols; k++) {
      if (!hasEveryDigit(k, k + 1)) columns.push_back(k);
    }
    escalation.enclose(b_, columns, [&](Index k, const solvers::Ball* balls) {
      const Enclosure<T> enclosure{&x_[k * n_], &lower_[k * n_], &upper_[k * n_]};
      for (Index p = 0; p < kParts<T> * n_; p++) enclosure.narrow(p, balls[p]);
    });
  }

  /** Rounds x to nearest and the bounds outwards. Returns the relative error of the worst column. */
  double finish(Enclosure<S> result) const {
    const auto [x, lower, upper] = result;
    for (Index k = 0; k < kParts<T> * n_ * b_.cols; k++) {
      // Adding zero turns −0 into 0.
      partsOf(x)[k] = static_cast<Real<S>>(partsOf(x_.data())[k]) + 0;
      partsOf(lower)[k] = shiftedDown<Real<S>>(partsOf(lower_.data())[k], 0) + 0;
      partsOf(upper)[k] = shiftedUp<Real<S>>(partsOf(upper_.data())[k], 0) + 0;
    }
    double worst = 0;
    for (Index k = 0; k < n_ * b_.cols; k += n_)
      worst = std::max(worst, relativeError(n_, x + k, &lower_[k], &upper_[k]));
    return worst;
  }

 private:
  /** Whether column k has all its digits, and the sign of every component of x that is not zero. */
  bool isResolved(Index k) const {
    const T *x = &x_[k * n_], *lower = &lower_[k * n_], *upper = &upper_[k * n_];
    for (Index i = 0; i < n_; i++) {
      if (x[i] != T(0) && !(largestPart(upper[i] - lower[i]) <= 0x1p-40 * largestPart(x[i]) + 0x1p-1070)) return false;
    }
    return hasEveryDigit(k, k + 1);
  }

  /** The exponents that make each component of solution k about 1. Returns whether they are new. */
  bool weigh(const solvers::Scaled<S>& even, Index k, int* weights) const {
    constexpr int kLeastChange = 8;
    int least = INT_MAX;
    for (Index i = 0; i < n_; i++) {
      const T x = x_[k * n_ + i];
      weights[i] = x == T(0) ? INT_MIN : isFinite(x) ? exponentOf(largestPart(x)) : 1024;
      if (x != T(0)) least = std::min(least, weights[i] - even.col(i));
    }
    if (least == INT_MAX) return false;
    for (Index i = 0; i < n_; i++) weights[i] = weights[i] == INT_MIN ? even.col(i) + least : weights[i];
    return solvers::spread(n_, weights, even.cols()) > kLeastChange;
  }

  /** Narrows columns `first` to `end` − 1 by the proofs on one scaling, until they have every digit. */
  bool attempt(const solvers::Scaled<S>& scaling, Index first, Index end) {
    const bool narrowBand = n_ >= kLeastOrderAsBand && 8 * a_.width() <= n_;
    const bool proved = (narrowBand || !mayExpand()) && attemptAs(true, scaling, first, end);
    if (!mayExpand() || (proved && hasEveryDigit(first, end))) return proved;
    return attemptAs(false, scaling, first, end) || proved;
  }

  bool attemptAs(bool asBand, const solvers::Scaled<S>& scaling, Index first, Index end) {
    const ScaledCopy<T> a(a_, scaling.rows(), scaling.cols(), asBand);
    std::optional<ScaledCopy<T>> other;
    if (model_.origin != a_.origin) other.emplace(model_, scaling.rows(), scaling.cols(), asBand);
    const View<T>& model = other ? other->view() : a.view();
    const auto narrowBy = [&](const std::unique_ptr<Proof<T>>& proof) {
      Buffer<T> b(n_);
      for (Index k = first; proof && k < end; k++) {
        backend::throwIfAborted();
        for (Index i = 0; i < n_; i++) b[i] = b_(i, k);
        narrow(a, *proof, b.data(), {&x_[k * n_], &lower_[k * n_], &upper_[k * n_]}, steps_);
      }
      return proof != nullptr;
    };
    const auto attemptBy = [&](solvers::Method method) {
      backend::throwIfAborted();
      return narrowBy(asBand ? proveBySingularValue(a.view(), model, method) : proveByInverse(a.view(), model, method));
    };
    const bool proved = attemptBy(solvers::Method::lu);
    if (proved && hasEveryDigit(first, end)) return true;
    // Pivot growth can spoil LU, or leave an inverse that proves A nonsingular but bounds nothing closely.
    return attemptBy(solvers::Method::qr) || proved;
  }

  const Index n_;
  const View<S> a_, model_, b_;
  const int steps_;
  Buffer<T> x_, lower_, upper_;
};

}  // namespace lapack_native::verified
