// The test that every pencil takes before the QZ iteration. In scratch memory it costs little beside that.
// that.
#include <algorithm>

#include "backend/function.h"
#include "kernels/submatrix.h"
#include "memory/scratch.h"

namespace lapack_native::functions {
namespace {

template <class T>
double ggrcond(Int n, T* a, Int lda, double shift, T* b, Int ldb, double floor) {
  using R = Real<T>;
  const auto order = static_cast<std::size_t>(n);
  Scratch<T> storage(order * (order + 4));
  const Submatrix<T> A{a, n, n, lda}, B{b, n, n, ldb}, lu{storage.data(), n, n, n};
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < n; ++i) lu(i, j) = A(i, j) - static_cast<R>(shift) * B(i, j);
  }
  double norm = floor;
  for (Int j = 0; j < n; ++j) {
    double sum = 0;
    for (Int i = 0; i < n; ++i) sum += abs1(lu(i, j));
    norm = std::max(norm, sum);
  }
  Scratch<Int> pivots(order);
  if (lapack<T, "getrf">(n, n, lu.data, n, pivots.data()) != 0) return 0;
  if (!std::all_of(lu.data, lu.data + order * order, [](T x) { return isFinite(x); })) return 0;
  Scratch<std::conditional_t<kComplex<T>, R, Int>> work(2 * order);
  R rcond = 0;
  lapack<T, "gecon">('1', n, lu.data, n, static_cast<R>(norm), &rcond, lu.data + order * order, work.data());
  return rcond;
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "ggrcond", &ggrcond<T>); });

}  // namespace
}  // namespace lapack_native::functions
