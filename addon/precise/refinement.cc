#include "precise/refinement.h"

#include <optional>
#include <vector>

#include "precise/batch.h"
#include "precise/judge.h"

namespace lapack_native::precise {
namespace {

constexpr int kUsualSteps = 10;

/** Corrections that neither shrink nor grow could otherwise go on for hours. */
constexpr int kMostSteps = 10'000;

struct Params {
  int steps;
  bool refined, componentwise;
};

/** An entry that is negative, or NaN, is replaced by its default. */
template <class T>
Params paramsOf(const Report<T>& report) {
  Real<T> values[] = {1, kUsualSteps, 1};
  for (Int k = 0; k < std::min(report.nparams, 3); k++) {
    if (report.params[k] >= 0) values[k] = report.params[k];
    report.params[k] = values[k];
  }
  return {static_cast<int>(std::min<double>(values[1], kMostSteps)), values[0] >= 1, values[2] != 0};
}

template <class R>
void write(const Verdict& verdict, Index j, Index nrhs, Int fields, R* table) {
  const double values[] = {verdict.trusted ? 1.0 : 0.0, verdict.bound, verdict.rcond};
  for (Index k = 0; k < std::min(fields, 3); k++) table[j + k * nrhs] = static_cast<R>(values[k]);
}

template <class T, class Body>
void forBatches(const System<T>& system, const Sides<T>& sides, bool doubled, const Body& body) {
  const Index most = Batch<T>::mostColumns(system.a.rows);
  for (Index first = 0; first < sides.nrhs; first += most) {
    Batch<T> batch(system, sides, first, std::min(most, sides.nrhs - first), doubled);
    body(batch, first);
  }
}

/** An entry that underflows is off by less than the least number. */
template <class T>
double lostToUnderflow(const System<T>& system, const Unscaling<T>& unscaling, const Batch<T>& batch, Index k) {
  constexpr double kLeast = kParts<T> * std::numeric_limits<Real<T>>::denorm_min();
  const double terms = static_cast<double>(system.a.width());
  return (unscaling.inexactA ? kLeast * (1 + terms * maxAbs(system.a.rows, batch[k].y)) : 0) +
         (unscaling.inexactB ? shifted(kLeast, std::max(0, batch.shift(k))) : 0);
}

/** Judges by residuals in doubled precision, and again in tripled where their worst rounding errors stand in the way.
 */
template <class T>
void judgeBatch(const Judge<T>& judge, const System<T>& system, const Unscaling<T>& unscaling, bool componentwise,
                Batch<T>& batch, std::vector<Verdicts>& verdicts) {
  std::vector<bool> open(batch.count, true);
  for (const auto precision : {kernels::Precision::doubled, kernels::Precision::tripled}) {
    const double error = kernels::residualError(system.a, precision, batch.count);
    const T* r = nullptr;
    for (Index k = 0; k < batch.count; k++) {
      if (!open[k]) continue;
      if (!r) r = batch.residuals(true, precision);
      const double lost = lostToUnderflow(system, unscaling, batch, k);
      const Verdicts& v = verdicts[k] = judge.verdicts({batch[k], r + k * system.a.rows, lost, error}, componentwise);
      open[k] = judge.isLimitedBy(error, v.normwise) || (componentwise && judge.isLimitedBy(error, v.componentwise));
    }
  }
}

}  // namespace

template <class T>
void reportUnsolved(Int nrhs, bool empty, const Report<T>& report) {
  const Params params = paramsOf(report);
  const Verdict verdict = empty ? Verdict{true, 0, 1} : Verdict{};
  *report.rcond = empty ? 1 : 0;
  for (Index j = 0; j < nrhs; j++) {
    report.berr[j] = empty ? 0 : 1;
    write(verdict, j, nrhs, report.fields, report.normwise);
    if (params.componentwise) write(verdict, j, nrhs, report.fields, report.componentwise);
  }
}

template <class T>
Int refineAndBound(const System<T>& system, const Sides<T>& sides, const Unscaling<T>& unscaling,
                   const Report<T>& report) {
  const Index n = system.a.rows;
  const Params params = paramsOf(report);
  std::optional<Judge<T>> judge;
  if (params.refined) judge.emplace(system, unscaling.c, params.steps < kUsualSteps);
  const auto ones = [](Index) { return 1.0; };
  *report.rcond = static_cast<Real<T>>(judge && !unscaling.c ? judge->rcond() : Skeel<T>(system, ones).rcond());
  const solvers::Controls<T> controls{.steps = params.steps,
                                      .componentwise = params.componentwise,
                                      .weights = unscaling.c,
                                      .clearsNoise = params.componentwise};
  Index doubtful = 0;
  forBatches(system, sides, true, [&](Batch<T>& batch, Index first) {
    if (judge) batch.refine(controls);
    batch.store(unscaling.applied ? unscaling.c : nullptr);
    batch.backwardErrors(report.berr + first);
    std::vector<Verdicts> verdicts(batch.count);
    if (judge) judgeBatch(*judge, system, unscaling, params.componentwise, batch, verdicts);
    for (Index k = 0, j = first; k < batch.count; k++, j++) {
      const Verdicts& v = verdicts[k];
      const bool trusted = v.normwise.trusted && (v.componentwise.trusted || !params.componentwise);
      if (judge && doubtful == 0 && !trusted) doubtful = n + j + 1;
      write(v.normwise, j, sides.nrhs, report.fields, report.normwise);
      if (params.componentwise) write(v.componentwise, j, sides.nrhs, report.fields, report.componentwise);
    }
  });
  return static_cast<Int>(doubtful);
}

template <class T>
void refineExtended(const System<T>& system, const Sides<T>& sides, const Extended<T>& extended) {
  const Index n = system.a.rows;
  const auto record = [&](Index j, double normwise, double componentwise) {
    if (extended.norms >= 1) extended.normwise[j + sides.nrhs] = static_cast<Real<T>>(normwise);
    if (extended.norms >= 2) extended.componentwise[j + sides.nrhs] = static_cast<Real<T>>(componentwise);
  };
  if (n == 0) {
    for (Index j = 0; j < sides.nrhs; j++) extended.berr[j] = 0, record(j, 0, 0);
    return;
  }
  // Single-precision data is multiplied in double precision, whichever of the two is asked for.
  const solvers::Controls<T> controls{
      .steps = std::min(extended.ithresh, kMostSteps),
      .slowest = extended.rthresh,
      .stable = extended.dzUb,
      .componentwise = !extended.ignoreCwise,
      .residual = extended.precision == 'X' ? kernels::Precision::doubled : kernels::Precision::working,
      .doubledBelow = extended.ignoreCwise ? 0 : static_cast<double>(n) * kEps<T> / extended.rcond,
      .weights = extended.colequ ? extended.c : nullptr};
  forBatches(system, sides, false, [&](Batch<T>& batch, Index first) {
    batch.refine(controls);
    batch.store(nullptr);
    batch.backwardErrors(extended.berr + first);
    // The corrections do not see that the solution is rounded at the end.
    for (Index k = 0; k < batch.count; k++) {
      record(first + k, batch[k].normwise.bound() + kEps<T>, batch[k].componentwise.bound() + kEps<T>);
    }
  });
}

#define INSTANTIATE(T)                                                                                   \
  template Int refineAndBound(const System<T>&, const Sides<T>&, const Unscaling<T>&, const Report<T>&); \
  template void reportUnsolved(Int, bool, const Report<T>&);                                             \
  template void refineExtended(const System<T>&, const Sides<T>&, const Extended<T>&);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::precise
