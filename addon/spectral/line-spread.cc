// How unevenly the rows and the columns of a matrix are scaled.
#include <vector>

#include "backend/function.h"
#include "kernels/dispatch.h"
#include "kernels/view.h"

namespace lapack_native::spectral {
namespace {

/** The greatest of the sizes over the least that is not zero. */
double spreadOf(const std::vector<double>& sizes) {
  double least = kInfinity, greatest = 0;
  for (const double size : sizes) {
    if (size > 0) least = std::min(least, size), greatest = std::max(greatest, size);
  }
  return greatest > 0 ? greatest / least : 1;
}

template <class T>
void gespread(Int m, Int n, T* a, double* rows, double* cols) {
  std::vector<double> rowSums(m * kParts<T>), rowMaxima(m * kParts<T>), colSums(n), colMaxima(n);
  kernels::table().of<Real<T>>().survey(View<T>::full(a, m, n, m).panel(), {rowSums.data(), rowMaxima.data()},
                                        {colSums.data(), colMaxima.data()});
  if constexpr (kComplex<T>) {
    for (Index i = 0; i < m; i++) rowMaxima[i] = std::max(rowMaxima[2 * i], rowMaxima[2 * i + 1]);
    rowMaxima.resize(m);
  }
  *rows = spreadOf(rowMaxima);
  *cols = spreadOf(colMaxima);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "gespread", &gespread<T>); });

}  // namespace
}  // namespace lapack_native::spectral
