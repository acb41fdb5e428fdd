#include "solvers/escalation/escalation.h"

#include "backend/abort.h"

namespace lapack_native::solvers {
namespace {

/** A component is resolved once its error is this many bits below its leading digit. */
constexpr int kResolvedBits = 3 * kDigitBits;

/** Beyond so many operations for each digit, components are resolved only down to 2^−kDeepestBits of the largest. */
constexpr double kCheapDigit = 0x1p23;
constexpr int kDeepestBits = 5 * kDigitBits;

/** An error below 2^kUnderflow changes no rounding. */
constexpr int kUnderflow = -1076;

/** Enough columns at a time for the speed of gemm. */
constexpr Index kBatch = 256;

constexpr int kNoDigit = INT_MIN / 2;

/**
 * Solves B·Y = W for a B near the identity, as in long division: the leading digit of the remainder is the next digit
 * of Y. Once the digits at place q are found, the remainder is at most ¾·2^q, and so the error of Y is below 2^q.
 */
template <class S>
class LongDivision {
 public:
  using T = WithParts<S, double>;

  LongDivision(const Reduction<S>& a, const View<S>& b, std::span<const Index> columns)
      : a_(a), n_(b.rows), count_(std::ssize(columns)), r_(n_, count_), y_(n_, count_), shifts_(count_, kNoDigit) {
    for (Index k = 0; k < count_; k++) {
      for (Index i = 0; i < n_; i++) {
        const S entry = b(i, columns[k]);
        if (entry != S(0)) shifts_[k] = std::max(shifts_[k], exponentOf(largestPart(entry)) + a.rows[i] + 1);
      }
      if (shifts_[k] == kNoDigit) shifts_[k] = 0;
      for (Index i = 0; i < n_; i++) r_.add(i + k * n_, T(b(i, columns[k])), a.rows[i] - shifts_[k], kFirstGrid);
    }
    r_.carry();
    for (const Digits<T>& x : a.factors) r_ = Digits<T>::product(x, r_);
  }

  void run() {
    leading_.assign(n_ * count_, kNoDigit);
    if (r_.planes.empty()) return;
    // The places of B times those of Y must be places of the remainder.
    place_ = r_.top() + (-a_.b.top() % kDigitBits + kDigitBits) % kDigitBits;
    for (;; place_ -= kDigitBits) {
      Digits<T> z(n_, count_);
      T* digits = z.plane(place_);
      r_.round(digits, -place_);
      for (Index k = 0; k < n_ * count_; k++) {
        digits[k] = nearestWhole(digits[k]);
        if (digits[k] != T(0)) leading_[k] = std::max(leading_[k], place_);
      }
      r_.addProduct(-1, a_.b, z);
      r_.carry();
      y_.planes.merge(z.planes);
      Index k = 0;
      while (k < count_ && (isExact(k) || isResolved(k))) k++;
      if (k == count_) return y_.carry();
    }
  }

  void read(Index k, Ball* x) const {
    // The division and the cut each leave an error below a power of two, or none.
    const int greater = std::max(isExact(k) ? kNoDigit : place_, errorOfCut(k));
    const bool exact = greater == kNoDigit;
    const int error = exact ? place_ : greater + (a_.slack > 0);
    for (Index p = 0; p < kParts<T> * n_; p++) {
      Ball ball = y_.part(kParts<T> * n_ * k + p, error - (error - place_) % kDigitBits);
      // The sum of two numbers is at most twice the greater.
      if (!exact) ball.radius = 2 * std::max(ball.radius, powerOfTwo(std::max(error - ball.exponent, -1000)));
      ball.exponent += exponentOfX(p / kParts<T>, k);
      x[kParts<T> * a_.order[p / kParts<T>] + p % kParts<T>] = ball;
    }
  }

 private:
  /** Entry (j, k) of Y times this power of two is component `order[j]` of the solution. */
  int exponentOfX(Index j, Index k) const { return a_.cols[a_.order[j]] + shifts_[k]; }

  /** The exponent of a bound on what cutting A has done to column k of Y. */
  int errorOfCut(Index k) const {
    const int leading = *std::max_element(&leading_[k * n_], &leading_[k * n_] + n_);
    return a_.slack == 0 || leading == kNoDigit ? kNoDigit : leading + kDigitBits + 2 + exponentOf(a_.slack);
  }

  bool isExact(Index k) const {
    return std::ranges::all_of(r_.planes, [&](const auto& plane) {
      return std::all_of(&plane.second[k * n_], &plane.second[k * n_] + n_, [](T digit) { return digit == T(0); });
    });
  }

  bool isResolved(Index k) const {
    int largest = kNoDigit, error = kNoDigit;
    for (Index j = 0; j < n_; j++) {
      const int leading = leading_[j + k * n_];
      if (leading != kNoDigit) largest = std::max(largest, leading + exponentOfX(j, k));
      if (leading - place_ < kResolvedBits) error = std::max(error, place_ + exponentOfX(j, k));
    }
    const bool cheap = a_.slack == 0 && 2.0 * kParts<T> * kParts<T> * n_ * n_ * count_ <= kCheapDigit;
    return error <= (cheap ? std::min(kUnderflow, largest - kDeepestBits) : largest - kDeepestBits);
  }

  const Reduction<S>& a_;
  const Index n_, count_;
  Digits<T> r_, y_;
  std::vector<int> shifts_, leading_;
  int place_ = 0;
};

/** Rounds the balls into x, and bounds max|x − x*| / max|x*|. */
template <class S>
double roundInto(Index n, const Ball* balls, S* x) {
  int top = kNoDigit, widest = kNoDigit;
  for (Index p = 0; p < kParts<S> * n; p++) {
    const Ball& ball = balls[p];
    const bool isZero = std::fabs(ball.head) <= ball.radius;
    partsOf(x)[p] = isZero ? 0 : static_cast<Real<S>>(shifted(ball.head, ball.exponent));
    if (!isZero) top = std::max(top, exponentOf(std::fabs(ball.head)) + ball.exponent);
    if (ball.radius > 0) widest = std::max(widest, exponentOf(ball.radius) + ball.exponent);
  }
  if (top == kNoDigit) return widest == kNoDigit ? kLeastBound<S> : kInfinity;
  // A part errs by twice its radius at most, and by a rounding: in proportion to itself, or half of the least number.
  constexpr int kLeastExponent = std::numeric_limits<Real<S>>::min_exponent - std::numeric_limits<Real<S>>::digits;
  const double bound = 1.25 * kEps<S> + shifted(8.0, std::clamp(widest - top, -200, 0)) +
                       shifted(1.0, std::min(kLeastExponent - top, 0));
  return bound < 0.5 && std::all_of(x, x + n, isFinite<S>) ? std::max(kLeastBound<S>, bound / (1 - bound)) : kInfinity;
}

}  // namespace

template <class S>
Status Escalation<S>::prepare() {
  std::unique_lock lock(mutex_, std::defer_lock);
  while (!lock.try_lock_for(std::chrono::milliseconds(20))) backend::throwIfAborted();
  if (!reduction_) reduction_ = std::make_unique<Reduction<S>>(a_, Reduction<S>::Purpose::solutions);
  const Status verdict = reduction_->run();
  if (verdict == Status::solved && !prepared_) rcond_ = reduction_->rcond(), prepared_ = true;
  return verdict;
}

template <class S>
void Escalation<S>::enclose(const View<S>& b, std::span<const Index> columns,
                            const std::function<void(Index, const Ball*)>& take) const {
  std::vector<Ball> x(kParts<S> * b.rows);
  for (Index first = 0; first < std::ssize(columns); first += kBatch) {
    const auto batch = columns.subspan(first, std::min(kBatch, std::ssize(columns) - first));
    LongDivision<S> division(*reduction_, b, batch);
    division.run();
    for (Index k = 0; k < std::ssize(batch); k++) division.read(k, x.data()), take(batch[k], x.data());
  }
}

template <class S>
void Escalation<S>::improve(Solutions<S>& solutions) const {
  const Index n = a_.rows;
  std::vector<Index> columns;
  for (Index k = 0; k < solutions.b.cols; k++) {
    if (!(solutions.bounds[k] <= kEveryDigit<S>)) columns.push_back(k);
  }
  solutions.outOfRange = false;
  enclose(solutions.b, columns, [&](Index k, const Ball* x) {
    solutions.bounds[k] = roundInto(n, x, solutions.x + k * n);
    if (solutions.bounds[k] > kOneDigit) solutions.outOfRange = true;
  });
}

#define INSTANTIATE(S) template class Escalation<S>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
