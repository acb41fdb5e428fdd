#include "solvers/solve.h"

#include "kernels/copy.h"
#include "kernels/dispatch.h"
#include "solvers/reweigh.h"

namespace lapack_native::solvers {
namespace {

/** Accuracy::automatic refines up to this many right-hand sides. */
constexpr Index kMostRefined = 4;

/** From this order on, factoring in single precision saves more than the extra steps of refinement cost. */
constexpr Index kLeastOrderInSingle = 480;

/** The same for each of several right-hand sides. */
constexpr Index kOrderForEachColumn = 700;

/** b / d, in double precision and with no overflow or underflow on the way. */
template <class T>
T quotient(T b, T d) {
  if constexpr (kComplex<T>) {
    if (b == T(0)) return b;
    const int top = exponentOf(largestPart(b)), bottom = exponentOf(largestPart(d));
    const auto p = shifted(std::complex<double>(b), -top), q = shifted(std::complex<double>(d), -bottom);
    return static_cast<T>(shifted(q.imag() == 0 ? p / q.real() : p * std::conj(q) / std::norm(q), top - bottom));
  } else {
    return b / d;
  }
}

template <class T>
class Solver {
 public:
  Solver(const View<T>& a, const View<T>& b, T* x, std::optional<Method> method)
      : n_(a.rows), a_(trimmed(a)), forced_(method), solutions_(b, x) {}

  Report run(Accuracy accuracy) {
    if (!areInputsFinite() || !(forced_ ? takeMethod(*forced_) : chooseMethod())) return report_;
    if (report_.method == Method::diagonal) {
      divide();
    } else if (accuracy != Accuracy::fast || !solvePlainly()) {
      solveCarefully(accuracy != Accuracy::automatic || solutions_.b.cols <= kMostRefined);
    }
    if (report_.errorBound > kOneDigit && solutions_.outOfRange) report_.status = Status::outOfRange;
    return report_;
  }

 private:
  bool fail(Status status, Position fault) {
    report_.status = status;
    report_.fault = fault;
    return false;
  }

  bool areInputsFinite() {
    const auto isNotFinite = [](T x) { return !isFinite(x); };
    const View<T>& b = solutions_.b;
    survey_ = kernels::survey(a_);
    // A norm can also be infinite because it overflows.
    if (survey_.cols.norm == kInfinity) {
      if (const auto entry = findEntry(a_, isNotFinite)) return fail(Status::nonFiniteA, *entry);
    }
    if (maxAbs(b.rows * b.cols, b.origin) == kInfinity) {
      if (const auto entry = findEntry(b, isNotFinite)) return fail(Status::nonFiniteB, *entry);
    }
    return true;
  }

  /** Sets `symmetry_`, or returns an entry that rules out both kinds. */
  std::optional<Position> findSymmetry(bool hermitianOnly, bool roughly) {
    symmetry_ = Mirror::hermitian;
    const auto entry = findAsymmetry(a_, symmetry_, roughly);
    if (!entry || !kComplex<T> || hermitianOnly) return entry;
    symmetry_ = Mirror::symmetric;
    return findAsymmetry(a_, symmetry_, roughly);
  }

  bool hasPositiveDiagonal() const {
    for (Index i = 0; i < n_; i++) {
      if (!(std::real(a_(i, i)) > 0)) return false;
    }
    return true;
  }

  bool chooseMethod() {
    // A BandMatrix is never expanded: its columns overlap in memory.
    const bool inBandStorage = a_.stride < n_ - 1;
    Method& method = report_.method;
    if (a_.below == 0 || a_.above == 0) {
      method = a_.below == a_.above ? Method::diagonal : Method::triangular;
    } else if (a_.below == 1 && a_.above == 1 && n_ > 2) {
      method = Method::tridiagonal;
    } else if (inBandStorage || isNarrow(a_)) {
      method = Method::banded;
    } else if (a_.below != a_.above || findSymmetry(false, false)) {
      method = Method::lu;
    } else {
      method = symmetry_ == Mirror::hermitian && hasPositiveDiagonal() ? Method::cholesky : Method::ldl;
      // It equals its transpose, which is quicker to copy.
      if (a_.byRows && (!kComplex<T> || symmetry_ == Mirror::symmetric)) a_ = a_.transposed();
    }
    return true;
  }

  bool takeMethod(Method method) {
    report_.method = method;
    if (method == Method::cholesky || method == Method::ldl) {
      const auto entry = findSymmetry(method == Method::cholesky, true);
      return !entry || fail(Status::notSymmetric, *entry);
    }
    // The outermost diagonals hold an entry that is not zero. A triangular matrix would lack the nearer one.
    const Index reach = method == Method::diagonal ? 0 : method == Method::tridiagonal ? 1 : n_;
    const bool neitherTriangle = method == Method::triangular && a_.below > 0 && a_.above > 0;
    const bool below = neitherTriangle ? a_.below <= a_.above : a_.below > reach;
    if (!neitherTriangle && !below && a_.above <= reach) return true;
    const View<T> outermost = below ? a_.within(a_.below, -a_.below) : a_.within(-a_.above, a_.above);
    return fail(Status::misfit, findEntry(outermost, [](T x) { return x != T(0); }).value_or(Position{}));
  }

  /** One division is as accurate as can be, in every component. */
  void divide() {
    constexpr double kRounding = kComplex<T> && sizeof(Real<T>) == 8 ? 8 * kEps<T> : kLeastBound<T>;
    for (Index i = 0; i < n_; i++) {
      if (a_(i, i) == T(0)) return void(fail(Status::zeroPivot, {i + 1, 0}));
    }
    for (Index k = 0; k < solutions_.b.cols; k++) {
      T* x = solutions_.x + k * n_;
      double size = 0;
      bool zero = true;
      for (Index i = 0; i < n_; i++) {
        x[i] = quotient(solutions_.b(i, k), a_(i, i));
        size = std::max(size, largestPart(x[i]));
        zero &= solutions_.b(i, k) == T(0);
      }
      const double underflow = zero ? 0 : 2 * double{std::numeric_limits<Real<T>>::denorm_min()} / size;
      const double bound = size == kInfinity || underflow > 1 ? kInfinity : kRounding + underflow;
      report_.errorBound = std::max(report_.errorBound, bound);
    }
    solutions_.outOfRange = report_.errorBound > kOneDigit;
  }

  /** Whether Cholesky's failure, in `info`, only means that LDLᴴ is the method. */
  bool turnsIndefinite(Int info) {
    if (info == 0 || report_.method != Method::cholesky || forced_) return false;
    report_.method = Method::ldl;
    return true;
  }

  bool failAtPivot(Int info) {
    return fail(report_.method == Method::cholesky ? Status::notPositiveDefinite : Status::zeroPivot, {info, 0});
  }

  /** As LAPACK's simple drivers do. Returns false, for the careful way to take over, if range is a problem. */
  bool solvePlainly() {
    constexpr double kRange = sizeof(Real<T>) == 4 ? 0x1p100 : 0x1p900;
    if (survey_.cols.norm > kRange || std::min(survey_.rows.leastMax, survey_.cols.leastMax) < 1 / kRange) return false;
    Int info = factorization_.factor(report_.method, a_, symmetry_);
    if (turnsIndefinite(info)) info = factorization_.factor(report_.method, a_, symmetry_);
    if (info != 0) return !failAtPivot(info);
    const Index count = solutions_.b.cols;
    kernels::copy(solutions_.b, solutions_.x, n_);
    if (count > 0) factorization_.inverse().apply(solutions_.x, static_cast<Int>(count), false);
    return maxAbs(n_ * count, solutions_.x) < kInfinity;
  }

  void equilibrate(Scaled<T>& scaled) const {
    const Method method = report_.method;
    if (method != Method::cholesky && method != Method::ldl) return scaled.equilibrate();
    scaled.equilibrateSymmetric(method == Method::cholesky);
  }

  /** Solves every column with the factors at hand, and returns whether the result is as good as was asked. */
  bool attempt(const Scaled<T>& scaled, bool refined) {
    Certifier<T> certifier(scaled, factorization_.inverse());
    report_.rcond = certifier.rcond();
    const Index count = solutions_.b.cols;
    if (!refined) {
      certifier.solve(solutions_, 0, count, false);
      if (solutions_.worstBound() <= kOneDigit) return true;
    }
    certifier.solve(solutions_, 0, count, true);
    return solutions_.worstBound() <= kGoodBound<T>;
  }

  /** Single precision is given up as soon as it shows that its steps would cost more than factoring again. */
  bool attemptInSingle(const Scaled<T>& scaled) {
    constexpr int kMostUneven = 20;
    const Method method = report_.method;
    const Index columns = solutions_.b.cols;
    if (sizeof(Real<T>) == 4 || n_ < (columns > 1 ? kOrderForEachColumn * columns : kLeastOrderInSingle)) return false;
    // Our own kernel is quicker still.
    if (Factorization<T>::usesOwnKernel(method, n_)) return false;
    if (method != Method::lu && method != Method::cholesky && method != Method::ldl) return false;
    if (spread(n_, scaled.cols()) > kMostUneven) return false;
    if (factorization_.factor(method, scaled.view(), symmetry_, true) != 0) return false;
    // A factorization costs about n / 40 steps. The trial of the factors must gain 26 bits, and each column 57.
    const double steps = static_cast<double>(n_) / 40, bits = 26 + 57 * static_cast<double>(solutions_.b.cols);
    Certifier<T> certifier(scaled, factorization_.inverse(), std::min(0.3, std::exp2(-bits / steps)));
    if (!certifier.trusted()) return false;
    report_.rcond = certifier.rcond();
    certifier.solve(solutions_, 0, solutions_.b.cols, true);
    return solutions_.worstBound() <= kGoodBound<T>;
  }

  /** Whether the factors have outgrown A by more than this factor, and QR can take over. */
  bool hasGrown(const Scaled<T>& scaled, double factor) const {
    if (report_.method == Method::banded && n_ > kMostExpanded) return false;
    return factorization_.grownSize() > factor * scaled.norm1();
  }

  void solveCarefully(bool refined) {
    Scaled<T> scaled(a_, survey_);
    equilibrate(scaled);
    if (!refined || !attemptInSingle(scaled)) solveInWorkingPrecision(scaled, refined);
    report_.errorBound = solutions_.worstBound();
  }

  void solveInWorkingPrecision(Scaled<T>& scaled, bool refined) {
    Method& method = report_.method;
    Int info = factorization_.factor(method, scaled.view(), symmetry_);
    if (turnsIndefinite(info)) {
      equilibrate(scaled);
      if (refined && attemptInSingle(scaled)) return;
      info = factorization_.factor(method, scaled.view(), symmetry_);
    }
    // Refinement makes up for a good deal of growth. Without it, every digit of growth is a digit lost.
    const double order = static_cast<double>(n_);
    if (info == 0 && (refined || !hasGrown(scaled, 8 * order)) && attempt(scaled, refined)) return;
    if (hasGrown(scaled, info == 0 ? 4 * std::sqrt(order) : 8 * order)) {
      method = Method::qr;
      info = factorization_.factor(method, scaled.view(), symmetry_);
      if (info == 0 && attempt(scaled, refined)) return;
    }
    if (info != 0) return void(failAtPivot(info));
    // Weights do not keep a matrix symmetric.
    const Method again = method == Method::cholesky || method == Method::ldl ? Method::lu : method;
    method = reweigh(a_, scaled, factorization_.inverse(), solutions_, kGoodBound<T>, &factorization_, again)
                 .value_or(method);
  }

  const Index n_;
  View<T> a_;
  const std::optional<Method> forced_;
  Solutions<T> solutions_;
  kernels::Survey survey_;
  Mirror symmetry_ = Mirror::none;
  Factorization<T> factorization_;
  Report report_;
};

}  // namespace

template <class T>
Report solve(const View<T>& a, const View<T>& b, T* x, Accuracy accuracy, std::optional<Method> method) {
  if (a.rows == 0) return {.method = method.value_or(Method::diagonal)};
  if constexpr (std::is_same_v<T, double>) {
    const Index n = a.rows;
    const bool contiguous = a.stride == n && a.below + a.above == 2 * (n - 1);
    const auto tiny = n <= kernels::kMostTinyOrder ? kernels::table().tiny.ofOrder[n] : nullptr;
    if (tiny && contiguous && b.cols == 1 && !method) {
      const auto [solved, definite, rcond] = tiny(a.origin, a.byRows, b.origin, x);
      if (solved) return {Status::solved, definite ? Method::cholesky : Method::lu, rcond, kLeastBound<T>};
    }
  }
  return Solver<T>(a, b, x, method).run(accuracy);
}

#define INSTANTIATE(T) template Report solve(const View<T>&, const View<T>&, T*, Accuracy, std::optional<Method>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
