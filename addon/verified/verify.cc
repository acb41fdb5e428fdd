// `accuracy: 'verified'`: a System proposes x, and the proofs enclose it.
#include "solvers/source.h"
#include "verified/verifier.h"

namespace lapack_native::verified {
namespace {

using namespace solvers;

template <class T>
Report prove(System<T>& system, const View<T>& b, bool escalates, Enclosure<T> result) {
  Report report = system.solve(b, result.x, Accuracy::extra, escalates);
  const View<T>& a = system.matrix();
  if (a.rows == 0 || report.status == Status::singular || report.status == Status::presumedSingular) return report;
  // A zero pivot may be the work of rounding, so the proof has the last word on it.
  if (report.status == Status::zeroPivot) report.rcond = 0;
  Verifier<T> verifier(a, a, b, result.x);
  Escalation<T>& escalation = system.escalation();
  bool proved = !(escalates && escalation.isPrepared()) && verifier.run();
  // An A that the working precision finds regular is to be proved so, even if its approximate inverses are too poor.
  const bool regular = report.status != Status::zeroPivot && report.status != Status::illConditioned;
  const bool mayEscalate = escalates || (regular && verifier.mayExpand());
  if (mayEscalate && !(proved && verifier.hasEveryDigit(0, b.cols))) {
    report.status = escalation.prepare();
    if (report.status == Status::solved) verifier.escalate(escalation), proved = true;
  } else {
    report.status = verifier.mayExpand() ? Status::unproved : Status::unprovedBand;
  }
  if (proved) report.status = Status::solved, report.errorBound = verifier.finish(result);
  return report;
}

template <class T>
Int verifyRoutine(SOURCE_PARAMETERS, Int escalates, char blayout, Int nrhs, const T* b, T* x, T* lower, T* upper,
                  REPORT_PARAMETERS) {
  const auto work = [&](System<T>& system) {
    if (!isArithmeticStandard()) return Report{Status::unsafeArithmetic};
    return prove<T>(system, viewOf(b, blayout, n, nrhs), escalates, {x, lower, upper});
  };
  return tell(Source<T>{SOURCE_ARGUMENTS}.use(work), REPORT_ARGUMENTS);
}

template <class T>
Int verifyByModel(char alayout, Int n, Int kl, Int ku, Int steps, const T* a, const T* model, const T* b, T* x,
                  T* lower, T* upper, double* bound) {
  const View<T> matrix = trimmed(viewOf(a, alayout, n, n, kl, ku));
  Verifier<T> verifier(matrix, viewOf(model, alayout, n, n, kl, ku).within(matrix.below, matrix.above),
                       viewOf(b, 'C', n, 1), x, steps);
  const bool proved = verifier.run();
  *bound = proved ? verifier.finish({x, lower, upper}) : kInfinity;
  return !proved;
}

[[maybe_unused]] const bool kProvided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "verify", &verifyRoutine<T>);
  provide(letter + "verifybymodel", &verifyByModel<T>);
});

}  // namespace
}  // namespace lapack_native::verified
