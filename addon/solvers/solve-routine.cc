// `solve` as the routine that lib/routines/internal/solve.decl declares.
#include "backend/function.h"
#include "solvers/solve.h"

namespace lapack_native::solvers {
namespace {

template <class T>
View<T> contiguous(const T* data, Int rows, Int cols, char layout) {
  return layout == 'R' ? View<T>::full(data, cols, rows, cols).transposed() : View<T>::full(data, rows, cols, rows);
}

template <class T>
Int solveRoutine(char accuracy, Int structure, char alayout, char blayout, Int n, Int kl, Int ku, Int nrhs, const T* a,
                 const T* b, T* x, Int* method, double* rcond, double* bound, Int* row, Int* col, double* value) {
  const View<T> matrix =
      alayout == 'B' ? View<T>::band(a, n, n, kl, ku, Index{kl} + ku + 1) : contiguous(a, n, n, alayout);
  const View<T> rightHandSides = contiguous(b, n, nrhs, blayout);
  const Accuracy level = accuracy == 'F' ? Accuracy::fast : accuracy == 'A' ? Accuracy::automatic : Accuracy::extra;
  const auto forced = structure < 0 ? std::nullopt : std::optional(static_cast<Method>(structure));
  const Report result = solve(matrix, rightHandSides, x, level, forced);
  *method = static_cast<Int>(result.method);
  *rcond = result.rcond;
  *bound = result.errorBound;
  *row = static_cast<Int>(result.fault.row);
  *col = static_cast<Int>(result.fault.col);
  *value = 0;
  if (result.status == Status::nonFiniteA || result.status == Status::nonFiniteB) {
    const T entry = (result.status == Status::nonFiniteA ? matrix : rightHandSides)(*row, *col);
    *value = std::isfinite(std::real(entry)) ? std::imag(entry) : std::real(entry);
  }
  return static_cast<Int>(result.status);
}

#define PROVIDE(T) provide(kPrecision<T> + std::string("solve"), solveRoutine<T>);
[[maybe_unused]] const bool kProvided = [] {
  FOR_EACH_SCALAR(PROVIDE)
  return true;
}();

}  // namespace
}  // namespace lapack_native::solvers
