#include "solvers/solve.h"

#include "kernels/copy.h"
#include "kernels/passes.h"
#include "solvers/source.h"
#include "solvers/tiny.h"

namespace lapack_native::solvers {

namespace {

/**
 * Accuracy::fast for a triangle, in one pass. It needs no survey: the diagonal shows that the rows are not too small,
 * and x shows whatever is not finite or has overflowed. Returns false, for a System to find the cause, if it does.
 */
template <class T>
bool substituteAtOnce(const View<T>& a, const View<T>& b, T* x) {
  const Index n = a.rows;
  const Int count = static_cast<Int>(b.cols);
  if (count == 0 || !isWholeTriangle(a) || !TriangularFactor<T>::usesOwnKernel(static_cast<Int>(n), count))
    return false;
  for (Index i = 0; i < n; i++) {
    if (!(abs1(a(i, i)) >= 2 / kSafeRange<T> && abs1(a(i, i)) <= kSafeRange<T>)) return false;
  }
  kernels::copy(b, x, n);
  asFactor(a).apply(x, count, false);
  return kernels::largest(n * count, x) < kInfinity;
}

}  // namespace

template <class T>
Report solve(const View<T>& a, const View<T>& b, T* x, Accuracy accuracy, std::optional<Method> method,
             bool escalates) {
  if (b.cols == 1 && !method) {
    const auto [solved, definite, rcond] = solveTiny(a, b.origin, x);
    if (solved) return {Status::solved, definite ? Method::cholesky : Method::lu, rcond, kLeastBound<T>};
  }
  const View<T> shape = trimmed(a);
  if (accuracy == Accuracy::fast && method.value_or(Method::triangular) == Method::triangular &&
      substituteAtOnce(shape, b, x)) {
    return {.method = Method::triangular};
  }
  return reportOf([&] { return System<T>(shape, Use::once, method).solve(b, x, accuracy, escalates); });
}

#define INSTANTIATE(T) template Report solve(const View<T>&, const View<T>&, T*, Accuracy, std::optional<Method>, bool);
FOR_EACH_SCALAR(INSTANTIATE)

namespace {

Accuracy accuracyOf(char letter) {
  return letter == 'F' ? Accuracy::fast : letter == 'A' ? Accuracy::automatic : Accuracy::extra;
}

template <class T>
Int solveRoutine(SOURCE_PARAMETERS, char accuracy, Int escalates, char blayout, Int nrhs, const T* b, T* x,
                 REPORT_PARAMETERS) {
  const Source<T> source{SOURCE_ARGUMENTS};
  const View<T> rightHandSides = viewOf(b, blayout, n, nrhs);
  const Accuracy level = accuracyOf(accuracy);
  const auto withKept = [&](System<T>& system) { return system.solve(rightHandSides, x, level, escalates); };
  return tell(
      handle != 0 ? source.use(withKept) : solve(source.matrix(), rightHandSides, x, level, source.forced(), escalates),
      REPORT_ARGUMENTS);
}

Int solveSmall(Int structure, Int n, const double* a, char accuracy, Int escalates, const double* b, double* x,
               REPORT_PARAMETERS) {
  const Source<double> source{0, false, structure, 'C', n, 0, 0, a, nullptr};
  return tell(solve(source.matrix(), viewOf(b, 'C', n, 1), x, accuracyOf(accuracy), source.forced(), escalates),
              REPORT_ARGUMENTS);
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "solve", &solveRoutine<T>);
  if constexpr (std::is_same_v<T, double>) provide("dsolvesmall", &solveSmall);
});

}  // namespace
}  // namespace lapack_native::solvers
