#include "solvers/certify.h"

#include "kernels/passes.h"
#include "solvers/condition.h"
#include "solvers/tridiagonal-norms.h"

namespace lapack_native::solvers {
namespace {

/** Sizes are |re| + |im|, which is within √2 of the modulus, in the numerator and the denominator of a bound. */
template <class T>
constexpr double kModulusSlack = kComplex<T> ? 2 : 1;

/** An error this large beside the computed solution says nothing of that beside the exact one. */
constexpr double kMostBound = 0.5;

/** Hager's estimate of a norm is a lower bound, which is seldom off by a factor of 3. */
constexpr double kEstimateSlack = 4;

/** A proved contraction is a worst case. Beyond this it would widen the bounds, and the measured one serves better. */
constexpr double kMostProved = 1.0 / 32;

/** With the 2¹⁰ that refinement leaves of its own, a step may shrink the error a million times less than was measured.
 */
constexpr double kMeasuredMargin = 1 << 10;

/** How much larger than its last correction the error of a solution can be, if steps shrink it by the factor ρ ≤ ½. */
double errorPerCorrection(double rho) { return 2 + 32 * rho; }

template <class Body>
void forColumns(Index n, Index count, const Body& body) {
  kernels::forChunks(kernels::threadsFor(8.0 * n * count), count, 16, [&](Index begin, Index end) {
    for (Index k = begin; k < end; k++) body(k);
  });
}

}  // namespace

template <class T>
Certifier<T>::Certifier(const Scaled<T>& a, const Inverse<T>& inverse, double slowest) : a_(a), inverse_(inverse) {
  if (a.cols())
    largestCol_ = *std::max_element(a.cols(), a.cols() + inverse.n), colSpread_ = spread(inverse.n, a.cols());
  std::optional<Guarantee> guarantee = inverse.guarantee();
  if (!guarantee) guarantee = tridiagonalNorms(a.view(), a.norm1(), a.normInf());
  inverseNorm1_ = guarantee ? guarantee->norm1 : inverseNorm(inverse, '1');
  if (guarantee) inverseNormInf_ = guarantee->normInf;
  // Rounding the data must leave a digit. These norms overstate that by about the root of the length of a row.
  const double mostCondition = kOneDigit * std::sqrt(static_cast<double>(a.view().width())) / kEps<T>;
  if (!(1 / rcond() <= mostCondition || conditionInf() <= mostCondition)) return;
  // A correction d leaves the error A⁻¹·E·d, and ‖A⁻¹‖ is less than twice ‖F⁻¹‖ if that is so much smaller than d.
  if (guarantee) contraction_ = 2 * kModulusSlack<T> * guarantee->backwardError * conditionInf();
  proved_ = contraction_ <= kMostProved;
  if (!proved_) contraction_ = contraction(a.view(), inverse, slowest);
  trusted_ = contraction_ <= slowest;
}

template <class T>
bool Certifier<T>::stable() const {
  // A backward stable solve errs by eps times the condition number, times a factor that grows slowly with the order.
  return trusted_ && (proved_ || contraction_ * rcond() <= (8 + std::sqrt(inverse_.n)) * kEps<T>);
}

template <class T>
bool Certifier<T>::wellConditioned() const {
  return rcond() >= std::sqrt(kEps<T>);
}

template <class T>
double Certifier<T>::conditionInf() const {
  if (inverseNormInf_ == 0) inverseNormInf_ = inverseNorm(inverse_, 'I');
  return a_.normInf() * inverseNormInf_;
}

/** What errors of c·|A|·|y| in a residual can do to y, relative to its norm. */
template <class T>
double Certifier<T>::errorFrom(double c, double negligible) const {
  // The ∞-norm of the inverse is at most n times its 1-norm, which often saves estimating it.
  const double slack = kEstimateSlack / (1 - contraction_);
  const double rough = slack * c * a_.normInf() * inverseNorm1_ * static_cast<double>(inverse_.n);
  return rough <= negligible ? rough : slack * c * conditionInf();
}

/** How much larger a relative error of y can be in x = C·y. */
template <class T>
double Certifier<T>::magnification(const T* y) const {
  const Index n = inverse_.n;
  const double yNorm = colSpread_ > 0 ? kernels::largest(n, y) : 0;
  if (yNorm == 0) return 1;
  const auto xNorm = [y, cols = a_.cols(), top = largestCol_](Index begin, Index end) {
    double norm = 0;
    for (Index j = begin; j < end; j++) norm = std::max(norm, shifted(abs1(y[j]), cols[j] - top));
    return norm;
  };
  return yNorm / kernels::reduce(n, xNorm, [](double p, double q) { return std::max(p, q); });
}

/** Each error is relative to ‖y‖∞, and is that before y is rounded to working precision. */
template <class T>
void Certifier<T>::refineAll(std::span<Column<T>> columns, double* errors) const {
  using kernels::Precision;
  constexpr double eps = kEps<T>;
  const View<T>& a = a_.view();
  const Index count = std::ssize(columns);
  if (!trusted_) {
    // A few steps often give an x that shows how to weigh the columns.
    refine(a, inverse_, {.steps = 4, .componentwise = false}, columns);
    return std::fill(errors, errors + count, kInfinity);
  }
  // Undoing the column scaling can magnify the relative error by as much as C is uneven.
  const double unevenness = shifted(1.0, std::min(colSpread_, 1000));
  const double wanted = 2 * eps / (errorPerCorrection(contraction_) * kModulusSlack<T>);
  Controls<T> controls{.steps = 100,
                       .normwiseTolerance = std::max(wanted / unevenness, eps * eps),
                       // The last correction is applied, and shrinks once more what it measured.
                       .componentwiseTolerance = eps / std::clamp(4 * contraction_, 0x1p-10, 1.0),
                       .doubledBelow = kInfinity,
                       .clearsNoise = true,
                       .contraction = proved_ ? contraction_ : std::max(contraction_, eps / rcond()),
                       .margin = proved_ ? 1 : kMeasuredMargin};

  // The error of the residual itself, magnified by the condition, is a floor that refinement cannot see. Where that
  // would show in the bound, the last steps take their residuals in tripled precision.
  double magnified = kModulusSlack<T>;
  for (const Column<T>& column : columns) magnified = std::max(magnified, kModulusSlack<T> * magnification(column.y));
  double floor = errorFrom(kernels::residualError(a, Precision::doubled, count), eps / 2 / magnified);
  const bool tripled = floor * magnified > eps;
  Buffer<T> tails(tripled ? a.rows * count : 0, 0);
  if (tripled) {
    for (Index k = 0; k < count; k++) columns[k].tail = &tails[k * a.rows];
    Controls<T> cheaper = controls;
    cheaper.clearsNoise = false;
    refine(a, inverse_, cheaper, columns);
    for (Column<T>& column : columns) column = {column.b, column.y, column.tail};
    controls.residual = Precision::tripled;
    floor = errorFrom(kernels::residualError(a, Precision::tripled, count), 0);
  }
  refine(a, inverse_, controls, columns);

  for (const Column<T>& column : columns) {
    const Progress& p = column.normwise;
    const bool settled = p.state == Progress::State::converged || p.change <= std::max(wanted, 16 * floor);
    const double cleared = controls.normwiseTolerance / 8;
    *errors++ = settled ? errorPerCorrection(std::max(contraction_, p.ratio)) * p.change + floor + cleared : kInfinity;
  }
}

/** ‖y − y*‖ ≤ ‖A⁻¹‖·‖r‖, with the worst rounding errors that r can have. */
template <class T>
void Certifier<T>::boundUnrefined(std::span<Column<T>> columns, double* errors) const {
  const Index n = inverse_.n, count = std::ssize(columns);
  if (!trusted_) return std::fill(errors, errors + count, kInfinity);
  Buffer<kernels::Trial<T>> trials(count);
  for (Index k = 0; k < count; k++) trials[k] = {columns[k].b, columns[k].y};
  Buffer<T> r(n * count);
  kernels::residuals<T>(a_.view(), kernels::Precision::working, {trials.data(), columns.size()}, r.data());
  const double rounding = kernels::residualError(a_.view(), kernels::Precision::working, count);
  const double condition = errorFrom(1, 0);
  forColumns(n, count, [&](Index k) {
    const double residual = kernels::largest(n, &r[k * n]) / a_.normInf();
    errors[k] = condition * (rounding + (residual == 0 ? 0 : residual / kernels::largest(n, columns[k].y)));
  });
}

template <class T>
void Certifier<T>::keep(Solutions<T>& solutions, Index k, const T* y, int shift, double error) const {
  const Index n = inverse_.n;
  // ‖C·y‖ / max C, which is in range even where x is not.
  const double yNorm = kernels::largest(n, y), magnified = magnification(y), xNorm = yNorm / magnified;
  double bound = kEps<T> + error * kModulusSlack<T> * magnified;
  if (bound < kMostBound && yNorm > 0) {
    const bool hadDigit = bound <= kOneDigit;
    // Below the normal range a component is rounded to a multiple of the least number.
    constexpr int kLeastExponent = std::numeric_limits<Real<T>>::min_exponent - std::numeric_limits<Real<T>>::digits;
    const int toX = largestCol_ - shift, places = exponentOf(xNorm) + toX - kLeastExponent;
    if (places < 128) bound += shifted(kModulusSlack<T> / 2, std::min(-places, 1));
    for (Index j = 0; exponentOf(xNorm) + toX >= std::numeric_limits<Real<T>>::max_exponent - 1 && j < n; j++) {
      if (!isFinite(shifted(y[j], a_.col(j) - shift))) bound = kInfinity;
    }
    if (hadDigit && bound > kOneDigit) solutions.outOfRange = true;
  }
  // So far it is relative to the computed solution.
  bound = bound < kMostBound ? std::max(kLeastBound<T>, bound / (1 - bound)) : kInfinity;
  const double before = solutions.bounds[k];
  if (before < bound || (before == kInfinity && yNorm == kInfinity)) return;
  solutions.bounds[k] = bound;
  kernels::copyShifted(n, y, a_.cols(), -shift, solutions.x + k * n);
}

template <class T>
void Certifier<T>::solveBatch(Solutions<T>& solutions, Index first, Int count, bool refined) const {
  const Index n = inverse_.n;
  Buffer<T> b(n * count), y(n * count);
  Buffer<int> shifts(count);
  Buffer<Column<T>> columns(count);
  Buffer<double> errors(count);
  forColumns(n, count, [&](Index k) {
    shifts[k] = a_.scaleRightHandSide(solutions.b, first + k, &b[k * n]);
    kernels::copyShifted(n, &b[k * n], nullptr, 0, &y[k * n]);
    columns[k] = {&b[k * n], &y[k * n]};
  });
  inverse_.apply(y.data(), count, false);
  const std::span<Column<T>> batch(columns.data(), count);
  refined ? refineAll(batch, errors.data()) : boundUnrefined(batch, errors.data());
  forColumns(n, count, [&](Index k) { keep(solutions, first + k, &y[k * n], shifts[k], errors[k]); });
}

template <class T>
void Certifier<T>::solve(Solutions<T>& solutions, Index first, Index count, bool refined) const {
  // Enough columns at a time for the speed of matrix products, and few enough for their memory not to matter.
  constexpr Index kBatchElements = 1 << 19, kMostColumns = 512;
  const Index most = std::min(kMostColumns, std::max<Index>({1, kBatchElements / inverse_.n, a_.view().width() / 16}));
  for (const Index end = first + count; first < end; first += most) {
    solveBatch(solutions, first, static_cast<Int>(std::min(most, end - first)), refined);
  }
}

#define INSTANTIATE(T) template class Certifier<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
