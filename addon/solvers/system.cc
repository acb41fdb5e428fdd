#include "solvers/system.h"

#include "kernels/copy.h"
#include "kernels/passes.h"
#include "solvers/diagonal.h"
#include "solvers/elimination.h"
#include "solvers/escalation/escalation.h"
#include "solvers/reweigh.h"

namespace lapack_native::solvers {
namespace {

/** Accuracy::automatic refines up to this many right-hand sides. */
constexpr Index kMostRefined = 4;

/** From this order on, factoring in single precision saves more than the extra steps of refinement cost. */
constexpr Index kLeastOrderInSingle = 480, kLeastDefiniteInSingle = 600;

/** The same for each of several right-hand sides. */
constexpr Index kOrderForEachColumn = 700;

/** Columns whose scales differ by more than this power of two need more steps than single precision is worth. */
constexpr int kMostUnevenInSingle = 20;

/** The slowest contraction at which refining factors in single precision costs less than factoring again. */
double slowestInSingle(Index order, Index columns) {
  // A factorization costs about n / 40 steps. The trial of the factors must gain 26 bits, and each column 57.
  const double steps = static_cast<double>(order) / 40, bits = 26 + 57 * static_cast<double>(columns);
  return std::min(0.3, std::exp2(-bits / steps));
}

}  // namespace

template <class T>
System<T>::System(const View<T>& a, Use use, std::optional<Method> forced, const GivenFactors<T>* given)
    : a_(trimmed(a)), use_(use), given_(given) {
  structure_.method = given ? given->method : forced.value_or(Method::diagonal);
  if (a_.rows == 0) return;
  survey_ = kernels::survey(a_);
  // A norm can also be infinite because it overflows.
  if (survey_.cols.norm == kInfinity) refuseNonFinite(a_, Status::nonFiniteA);
  structure_ = findStructure(a_, forced);
  // It equals its transpose, which is quicker to copy.
  const bool symmetric =
      structure_.symmetry == Mirror::symmetric || (!kComplex<T> && structure_.symmetry != Mirror::none);
  if (!forced && symmetric && a_.byRows) a_ = a_.transposed();
}

template <class T>
Method System<T>::nameOf(Method method) const {
  return method == Method::qr || (given_ && method == given_->method) ? method : structure_.name.value_or(method);
}

/** As LAPACK's simple drivers do. Returns false, for the careful way to take over, if range is a problem. */
template <class T>
bool System<T>::solvePlainly(const View<T>& b, T* x, Report& report) {
  if (!isWithinRange<T>(survey_) || (!given_ && (use_ != Use::once || structure_.method == Method::diagonal)))
    return false;
  Method method = given_ ? given_->method : structure_.method;
  Int info = given_ ? given_->info : shared_.factor(method, a_, structure_.symmetry, structure_.storage);
  if (info != 0 && !given_ && method != structure_.ifIndefinite) {
    info = shared_.factor(method = structure_.ifIndefinite, a_, structure_.symmetry, structure_.storage);
  }
  report.method = nameOf(method);
  if (info != 0) {
    report.status = method == Method::cholesky ? Status::notPositiveDefinite : Status::zeroPivot;
    report.fault.row = info;
    return true;
  }
  // A single long column is shared among the threads too, with the first touch of its pages.
  b.byRows ? kernels::copy(b, x, a_.rows) : kernels::copyShifted(a_.rows * b.cols, b.origin, nullptr, 0, x);
  if (b.cols > 0) (given_ ? *given_->inverse : shared_.inverse()).apply(x, static_cast<Int>(b.cols), false);
  return kernels::largest(a_.rows * b.cols, x) < kInfinity;
}

/** Single precision is given up as soon as it shows that its steps would cost more than factoring again. */
template <class T>
bool System<T>::solveInSingle(Method method, Request& request) {
  const Index n = a_.rows, columns = request.solutions.b.cols;
  const Index least = method == Method::cholesky ? kLeastDefiniteInSingle : kLeastOrderInSingle;
  if (sizeof(Real<T>) == 4 || n < (columns > 1 ? kOrderForEachColumn * columns : least)) return false;
  if (use_ != Use::once || !request.refined || structure_.storage != Storage::full) return false;
  if (method != Method::lu && method != Method::cholesky && method != Method::ldl) return false;
  // Factors that exist already are quicker still.
  if (byMethod_[static_cast<int>(method)]) return false;
  const auto attempt = equilibrated(method);
  if (spread(n, attempt->scaled.cols()) > kMostUnevenInSingle) return false;
  factor(*attempt, Storage::single);
  if (attempt->info != 0) return false;
  const Certifier<T>& certifier =
      attempt->certifier.emplace(attempt->scaled, *attempt->inverse, slowestInSingle(n, columns));
  return certifier.trusted() && solveWith(*attempt, request);
}

/** Solves every column with these factors, and returns whether the result is as good as was asked. */
template <class T>
bool System<T>::solveWith(Attempt<T>& attempt, Request& request) {
  const Certifier<T>& certifier = certifierOf(attempt);
  Solutions<T>& solutions = request.solutions;
  request.report.method = nameOf(attempt.method), request.report.rcond = certifier.rcond();
  request.wellConditioned = certifier.trusted() || certifier.wellConditioned();
  request.hasSolution = true;
  if (!request.refined) {
    certifier.solve(solutions, 0, solutions.b.cols, false);
    if (solutions.worstBound() <= kOneDigit) return true;
  }
  certifier.solve(solutions, 0, solutions.b.cols, true);
  return solutions.worstBound() <= kGoodBound<T>;
}

template <class T>
void System<T>::solveReweighed(Attempt<T>& attempt, Request& request) {
  // Weights do not keep a matrix symmetric. Those that fit one solution are of no use for the next.
  const Method again =
      attempt.method == Method::cholesky || attempt.method == Method::ldl ? Method::lu : attempt.method;
  Factorization<T> passing;
  Factorization<T>& room = use_ == Use::once ? shared_ : passing;
  if (reweigh(a_, attempt.scaled, *attempt.inverse, request.solutions, room, again, structure_.storage)) {
    request.report.method = nameOf(again);
  }
}

template <class T>
void System<T>::climb(Request& request) {
  Report& report = request.report;
  if (given_) {
    report.fault.row = given_->info;
    if (given_->info == 0 && certifierOf(adopted()).stable() && solveWith(adopted(), request)) return;
  }
  if (structure_.method == Method::diagonal) {
    report = {.fault = {firstZeroPivot(a_), 0}};
    request.hasSolution = report.fault.row == 0;
    if (request.hasSolution) divide(a_, request.solutions);
    return;
  }
  if (solveInSingle(structure_.method, request)) return;
  if (structure_.method == Method::cholesky && factored(Method::cholesky).info != 0) {
    if (structure_.ifIndefinite == Method::cholesky) {
      throw Report{.status = Status::notPositiveDefinite, .method = Method::cholesky, .fault = {natural().info, 0}};
    }
    if (solveInSingle(structure_.ifIndefinite, request)) return;
  }

  Attempt<T>* attempt = &natural();
  const bool hasFactors = attempt->info == 0;
  if (report.fault.row == 0) report.fault.row = attempt->info;
  if (!request.hasSolution) report.method = nameOf(attempt->method);
  if (hasFactors && (request.refined || !hasGrown(*attempt, false)) && solveWith(*attempt, request)) return;
  if (hasGrown(*attempt, hasFactors)) {
    attempt = &factored(Method::qr);
    if (attempt->info == 0 && solveWith(*attempt, request)) return;
    if (!request.hasSolution && report.fault.row == 0) report.fault.row = attempt->info;
  }
  if (attempt->info == 0) solveReweighed(*attempt, request);
  if (request.hasSolution && request.solutions.worstBound() <= kOneDigit) return;

  // A zero on the diagonal of a triangle is no work of rounding.
  if (structure_.method == Method::triangular && firstZeroPivot(a_) != 0) return;
  if ((attempt = matched()) && !solveWith(*attempt, request)) solveReweighed(*attempt, request);
}

template <class T>
Escalation<T>& System<T>::escalation() {
  const std::lock_guard lock(mutex_);
  if (!escalation_) escalation_ = std::make_shared<Escalation<T>>(a_);
  return *escalation_;
}

/** Climbs the ladder and then goes beyond it. Returns false, with the cause in the report, if there is no solution. */
template <class T>
bool System<T>::escalate(Request& request) {
  Report& report = request.report;
  Escalation<T>& last = escalation();
  // What fell short once is not tried again, since its second attempts would factor A for each solve.
  if (!last.isPrepared()) {
    climb(request);
    const double bound = request.hasSolution ? request.solutions.worstBound() : kInfinity;
    if (bound <= kEveryDigit<T>) return true;
    escalated_ = report.method;
    const Status status = last.prepare();
    if (status == Status::overLimit && (bound <= kOneDigit || request.solutions.outOfRange)) return true;
    if (status != Status::solved) {
      report.status = status;
      if (status != Status::overLimit || !request.hasSolution) report.rcond = 0;
      return false;
    }
  }
  last.improve(request.solutions);
  report = {.method = escalated_, .rcond = last.rcond()};
  return request.hasSolution = true;
}

template <class T>
Report System<T>::solve(const View<T>& b, T* x, Accuracy accuracy, bool escalates) {
  if (a_.rows == 0) return {.method = structure_.method};
  if (kernels::largest(b.rows * b.cols, b.origin) == kInfinity) refuseNonFinite(b, Status::nonFiniteB);
  if (Report report; accuracy == Accuracy::fast && solvePlainly(b, x, report)) {
    if (!escalates || report.status != Status::zeroPivot) return report;
  }

  Request request{{b, x}, escalates || accuracy != Accuracy::automatic || b.cols <= kMostRefined, {}};
  if (!escalates) climb(request);
  if (escalates && !escalate(request)) return request.report;
  Report& report = request.report;
  report.errorBound = request.hasSolution ? request.solutions.worstBound() : kInfinity;
  if (report.errorBound <= kOneDigit) return report;
  report.status = request.solutions.outOfRange ? Status::outOfRange
                  : report.fault.row != 0      ? Status::zeroPivot
                  : request.wellConditioned    ? Status::illScaled
                                               : Status::illConditioned;
  return report;
}

template <class T>
double System<T>::rcond() {
  if (a_.rows == 0) return 1;
  if (given_ && given_->info == 0 && certifierOf(adopted()).stable()) return certifierOf(adopted()).rcond();
  Attempt<T>* attempt = &natural();
  const bool hasFactors = attempt->info == 0;
  if (!(hasFactors && certifierOf(*attempt).trusted()) && hasGrown(*attempt, hasFactors))
    attempt = &factored(Method::qr);
  return attempt->info == 0 ? certifierOf(*attempt).rcond() : 0;
}

#define INSTANTIATE(T)                                                                            \
  template System<T>::System(const View<T>&, Use, std::optional<Method>, const GivenFactors<T>*); \
  template Report System<T>::solve(const View<T>&, T*, Accuracy, bool);                           \
  template Escalation<T>& System<T>::escalation();                                                \
  template double System<T>::rcond();
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
