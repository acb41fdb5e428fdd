// Solutions at full rank: the first attempt, and the second for the columns that need it.
#include "solvers/least-squares/least-squares.h"

#include "kernels/products.h"

namespace lapack_native::solvers::least_squares {
namespace {

/** The bound of a solution that is right to its last digit. */
constexpr double kLastDigit = 4 * kEps<double>;

/** Enough columns at a time for the speed of matrix products, and few enough for their memory not to matter. */
Index batchOf(Index rows) { return std::clamp<Index>((1 << 19) / rows, 1, 256); }

}  // namespace

template <class T>
double unscale(const Approximation<T>& y, T* x) {
  const Index n = std::ssize(y.head);
  const int top = topExponent(n, y.head.data(), y.exponents);
  double error = 0, size = 0;
  for (Index j = 0; j < n; j++) {
    x[j] = shifted(y.head[j], y.exponents[j]);
    error = std::max(error, shifted(y.errors[j], y.exponents[j] - top));
    size = std::max(size, shifted(largestPart(y.head[j]), y.exponents[j] - top));
  }
  if (size == 0) return std::ranges::max(y.errors) == 0 ? kLastDigit : kInfinity;
  const double largest = maxAbs(kParts<T> * n, partsOf(x));
  const double bound = kEps<T> + error / size + std::numeric_limits<double>::denorm_min() / largest;
  return bound < 0.5 && largest < kInfinity ? std::max(kLastDigit, bound / (1 - bound)) : kInfinity;
}

template <class T>
LeastSquares<T>::LeastSquares(const View<T>& a, Weights weights, double eps, std::optional<View<T>> r,
                              const std::optional<Rest<T>>& rest)
    : a_(a),
      wide_(a.rows < a.cols),
      weights_(std::move(weights)),
      eps_(eps),
      first_(Equilibrated<T>(tall(), wide_ ? Weights() : weights_).with(rest, wide_), r) {}

/** Takes `graded`, if there is one and its rows were what made the first factor ill-conditioned. */
template <class T>
void LeastSquares<T>::prepareSecond(std::unique_ptr<PivotedQr<T>>& graded) const {
  if (graded) second_.capped.emplace(Equilibrated<T>(tall(), {graded->cappedExponents(), {}, {}}));
  if (graded && second_.capped->condition() > first_.condition()) second_.capped.reset();
  const Preconditioner<T>& bounding = second_.capped ? *second_.capped : first_;
  second_.bounding = bounding.trusted() ? &bounding : nullptr;
  second_.qr = second_.capped ? std::move(graded) : std::make_unique<PivotedQr<T>>(first_.a);
}

template <class T>
auto LeastSquares<T>::second() const -> const SecondAttempt& {
  // Below this condition number, refinement is quick and a proof succeeds however the rows differ.
  constexpr double kLeastGraded = 0x1p32;
  const std::lock_guard lock(preparing_);
  if (second_.qr) return second_;
  std::unique_ptr<PivotedQr<T>> graded;
  if (first_.condition() > kLeastGraded)
    graded = PivotedQr<T>::ofGradedRows(tall(), first_.a.weights, defaultTolerance());
  prepareSecond(graded);
  return second_;
}

template <class T>
Approximation<T> LeastSquares<T>::SecondAttempt::solve(bool shortest, const T* b,
                                                       std::vector<double> sensitivities) const {
  for (std::size_t j = 0; j < sensitivities.size(); j++) {
    sensitivities[j] = shifted(sensitivities[j], bounding->a.cols[j] - qr->a.cols[j]);
  }
  return refineExactly<T>(*qr, sensitivities, shortest, b);
}

template <class T>
std::vector<Approximation<T>> LeastSquares<T>::solveFirst(bool shortest, const View<T>& b, bool wantsMinimum) const {
  const Equilibrated<T>& a = first_.a;
  std::vector<Approximation<T>> solutions(b.cols, Approximation<T>(shortest ? a.s.rows : a.s.cols));
  if (!first_.trusted()) return solutions;
  const Dense<T> right(b.rows, b.cols);
  std::vector<int> common(b.cols);
  for (Index k = 0; k < b.cols; k++) {
    common[k] = normalize(b.rows, b.origin + k * b.stride, shortest ? a.cols : a.weights.exponents, first_.kTop,
                          right.column(k));
  }
  const Sides<T> sides{shortest ? nullptr : &right, shortest ? &right : nullptr};
  Iterates<T> y;
  const Dense<T> dy(a.s.cols, b.cols), du(shortest ? a.s.rows : 0, b.cols);
  const std::vector<double> errors = first_.solve(sides, y, dy);
  Dense<T> u(du.rows, b.cols);
  if (shortest) multiply<T>(1, a.s, false, dy, 0, du);
  std::vector<double> norms(b.cols, kInfinity);
  if (shortest || wantsMinimum) norms = first_.evaluate(sides, y, shortest ? &u : nullptr, nullptr);
  for (Index k = 0; k < b.cols; k++) {
    Approximation<T>& x = solutions[k];
    for (Index j = 0; j < std::ssize(x.head); j++) {
      x.head[j] = shortest ? u(j, k) : y.head(j, k);
      x.errors[j] = (shortest ? 2 : first_.sensitivities[j]) * errors[k];
      x.exponents[j] = (shortest ? 0 : a.cols[j]) - common[k];
    }
    x.clearNoise((shortest ? du : dy).column(k));
    x.minimum = {norms[k], -common[k]};
  }
  return solutions;
}

template <class T>
double LeastSquares<T>::solve(bool adjoint, const View<T>& b, T* x, Length* minimum) const {
  const bool shortest = adjoint != wide_;
  const Index length = adjoint ? a_.rows : a_.cols, batch = batchOf(tall().rows);
  // Exact residuals cost some thirty times as much. For many long columns, half the digits must be at stake.
  constexpr Index kFewColumns = 4, kLittleWork = 1 << 22;
  const bool affordable = b.cols <= kFewColumns || first_.a.s.size() <= kLittleWork / b.cols;
  const double enough = std::max(affordable ? 2 * kLastDigit : std::sqrt(kEps<T>), eps_ / 4);
  std::vector<T> other(length);
  double worst = 0;
  for (Index first = 0; first < b.cols; first += batch) {
    const View<T> columns = b.block(0, first, b.rows, std::min(batch, b.cols - first));
    const T* right = columns.origin;
    for (const Approximation<T>& solution : solveFirst(shortest, columns, minimum)) {
      double bound = unscale(solution, x);
      if (minimum) *minimum = solution.minimum;
      if (bound > enough && first_.a.lost.empty()) {
        const SecondAttempt& attempt = second();
        const auto better =
            attempt.solve(shortest, right, attempt.bounding ? attempt.bounding->sensitivities : std::vector<double>());
        if (const double least = unscale(better, other.data()); least <= bound) {
          bound = least, std::ranges::copy(other, x);
          if (minimum) *minimum = better.minimum;
        }
      }
      worst = std::max(worst, bound), right += b.stride, x += length;
    }
  }
  return worst;
}

template <class T>
std::vector<double> LeastSquares<T>::residualNorms(const View<T>& b, const T* x) const {
  const Equilibrated<T>& a = first_.a;
  const Index m = a_.rows, n = a_.cols, batch = std::min(b.cols, batchOf(tall().rows));
  // The scaled matrix is 2^rows·A·2^−cols, and its residual is 2^−back times the weighted one, but for the roots.
  const std::vector<int>& rows = wide_ ? a.cols : weights_.exponents;
  std::vector<int> cols(n), back(wide_ ? m : 0), common(batch);
  for (Index j = 0; j < n && !wide_; j++) cols[j] = -a.cols[j];
  for (Index i = 0; i < m && wide_; i++) back[i] = weights_.exponent(i) - rows[i];
  const Dense<T> right(m, batch), y(n, batch), r(m, batch);
  std::vector<double> norms;
  for (Index first = 0; first < b.cols; first += batch) {
    std::vector<kernels::Trial<T>> trials;
    for (Index k = 0; k < std::min(batch, b.cols - first); k++, x += n) {
      const T* given = b.origin + (first + k) * b.stride;
      constexpr int kTop = 900;
      common[k] = kTop - std::max(topExponent(m, given, rows), topExponent(n, x, cols));
      shiftEach(m, given, rows, common[k], right.column(k)), shiftEach(n, x, cols, common[k], y.column(k));
      trials.push_back({right.column(k), y.column(k)});
    }
    kernels::residuals<T>(a.s.view().op(wide_ ? 'C' : 'N'), kernels::Precision::doubled, trials, r.data());
    weights_.applyRoots(r);
    for (Index k = 0; k < std::ssize(trials); k++) {
      shiftEach(m, r.column(k), back, -common[k], r.column(k));
      norms.push_back(norm2(m, r.column(k)));
    }
  }
  return norms;
}

template <class T>
void LeastSquares<T>::covariance(Length sigma, T* matrix, double* standardErrors) const {
  const Int n = first_.r.cols;
  const PivotedQr<T>* qr = first_.trusted() ? nullptr : second().qr.get();
  const Dense<T> root = qr ? inverseOf(qr->r) : first_.rootOfInverse(), unit(n, n);
  // Column j of `unit` is the adjoint of the row of the root that belongs to xⱼ, near 1 in size.
  std::vector<int> exponents(n);
  const int size = sigma.fraction > 0 ? exponentOf(sigma.fraction) : 0;
  for (Index i = 0; i < n; i++) {
    const Index j = qr ? qr->pivots[i] : i;
    for (Index k = 0; k < n; k++) unit(k, j) = conjugate(root(i, k)) * shifted(sigma.fraction, -size);
    exponents[j] =
        (qr ? qr->a : first_.a).cols[j] + sigma.exponent + size - normalize(n, unit.column(j), {}, 0, unit.column(j));
    standardErrors[j] = shifted(norm2(n, unit.column(j)), exponents[j]);
  }
  const Submatrix<T> c{matrix, n, n, n};
  multiply<T>(1, unit, true, unit, 0, c);
  for (Int j = 0; j < n; j++) {
    for (Int i = 0; i <= j; i++) {
      const T entry = shifted(i == j ? T(std::real(c(j, j))) : c(i, j), exponents[i] + exponents[j]);
      c(j, i) = conjugate(entry), c(i, j) = entry;
    }
  }
}

#define INSTANTIATE(T)                                  \
  template double unscale(const Approximation<T>&, T*); \
  template class LeastSquares<T>;
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
