#include "kernels/diagonals.h"

#include "kernels/passes.h"

#define KERNELS_FILE "kernels/diagonal-sweeps.h"
#include "kernels/each-target.h"

namespace lapack_native::kernels {
namespace {

/** Gathering a number takes about as long as reading two in order. */
template <class T>
double workOfRow(const View<T>& a) {
  return static_cast<double>(2 * kParts<T> * a.width());
}

Lines joined(const Lines& p, const Lines& q) {
  return {std::max(p.norm, q.norm), std::min(p.leastMax, q.leastMax), std::max(p.greatestMax, q.greatestMax)};
}

}  // namespace

template <class T>
Survey surveyByDiagonals(const View<T>& a) {
  const auto part = [&](Index top, Index bottom) {
    const auto rowsOf = FOR_THIS_CPU(surveyRows<T>);
    return Survey{rowsOf(a, top, bottom), rowsOf(a.transposed(), top, bottom)};
  };
  const auto join = [](const Survey& p, const Survey& q) {
    return Survey{joined(p.rows, q.rows), joined(p.cols, q.cols)};
  };
  return reduce(a.rows, part, join, workOfRow(a));
}

template <class T>
void residualByDiagonals(const View<T>& a, Precision precision, Trial<T> trial, T* r) {
  // Plain arithmetic in double is already more than twice as precise as float.
  const auto kernel = precision == Precision::doubled ? FOR_THIS_CPU(residualRows<sizeof(Real<T>) == 8, T>)
                                                      : FOR_THIS_CPU(residualRows<false, T>);
  forPieces(a.rows, [&](Index top, Index bottom) { kernel(a, trial, top, bottom, r); }, workOfRow(a));
}

template <class T>
void magnitudesByDiagonals(const View<T>& a, const double* x, double* y) {
  const auto kernel = FOR_THIS_CPU(magnitudeRows<T>);
  forPieces(a.rows, [&](Index top, Index bottom) { kernel(a, x, top, bottom, y); }, workOfRow(a));
}

#define INSTANTIATE(T)                                                        \
  template Survey surveyByDiagonals(const View<T>&);                          \
  template void residualByDiagonals(const View<T>&, Precision, Trial<T>, T*); \
  template void magnitudesByDiagonals(const View<T>&, const double*, double*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
