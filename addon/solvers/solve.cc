#include "solvers/solve.h"

#include "kernels/dispatch.h"
#include "solvers/source.h"

namespace lapack_native::solvers {

template <class T>
Report solve(const View<T>& a, const View<T>& b, T* x, Accuracy accuracy, std::optional<Method> method,
             bool escalates) {
  if constexpr (std::is_same_v<T, double>) {
    const Index n = a.rows;
    const bool contiguous = a.stride == n && a.below + a.above == 2 * (n - 1);
    const auto tiny = n <= kernels::kMostTinyOrder ? kernels::table().tiny.ofOrder[n] : nullptr;
    if (tiny && contiguous && b.cols == 1 && !method) {
      const auto [solved, definite, rcond] = tiny(a.origin, a.byRows, b.origin, x);
      if (solved) return {Status::solved, definite ? Method::cholesky : Method::lu, rcond, kLeastBound<T>};
    }
  }
  return reportOf([&] { return System<T>(a, Use::once, method).solve(b, x, accuracy, escalates); });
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
