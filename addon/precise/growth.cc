#include "precise/growth.h"

#include "kernels/buffer.h"
#include "kernels/parallel.h"
#include "kernels/view.h"

namespace lapack_native::precise {
namespace {

template <class T>
double columnMax(const View<T>& a, Index j) {
  return maxAbs(a.end(j) - a.begin(j), a.origin + a.offset(a.begin(j), j));
}

/** Over columns `first` to `end` − 1, where `largestOfA(j)` belongs to column j of the factor. */
template <class T, class Largest>
Real<T> leastRatio(const View<T>& factor, Index first, Index end, const Largest& largestOfA) {
  const Index count = end - first;
  Buffer<double> ratios(count, 1);
  const int threads = kernels::threadsFor(static_cast<double>(count) * static_cast<double>(factor.width()));
  kernels::forChunks(threads, count, 64, [&](Index begin, Index stop) {
    for (Index k = begin; k < stop; k++) {
      if (const double u = columnMax(factor, first + k); u != 0) ratios[k] = largestOfA(first + k) / u;
    }
  });
  double least = 1;
  for (Index k = 0; k < count; k++) least = std::min(least, ratios[k]);
  return static_cast<Real<T>>(least);
}

template <class T>
Real<T> byColumns(const View<T>& a, const View<T>& factor) {
  return leastRatio(factor, 0, a.cols, [&](Index j) { return columnMax(a, j); });
}

}  // namespace

template <class T>
Real<T> generalGrowth(Int n, Int ncols, const T* a, Int lda, const T* af, Int ldaf) {
  return byColumns(View<T>::full(a, n, ncols, lda), View<T>::full(af, ncols, ncols, ldaf).triangle('U'));
}

template <class T>
Real<T> bandGrowth(Int n, Int kl, Int ku, Int ncols, const T* ab, Int ldab, const T* afb, Int ldafb) {
  if (ncols == 0) return 1;
  return byColumns(View<T>::band(ab, n, ncols, kl, ku, ldab), View<T>::band(afb, ncols, ncols, 0, kl + ku, ldafb));
}

template <class T>
Real<T> definiteGrowth(char uplo, Int ncols, const T* a, Int lda, const T* af, Int ldaf) {
  return byColumns(View<T>::full(a, ncols, ncols, lda).triangle(uplo),
                   View<T>::full(af, ncols, ncols, ldaf).triangle(uplo));
}

template <class T>
Real<T> indefiniteGrowth(char uplo, Int n, Int info, const T* a, Int lda, const T* af, Int ldaf, const Int* ipiv) {
  const View<T> stored = View<T>::full(a, n, n, lda).triangle(uplo);
  Buffer<double> largest(n, 0);
  for (Index j = 0; j < n; j++) {
    for (Index i = stored.begin(j); i < stored.end(j); i++) largest[i] = std::max(largest[i], abs1(stored(i, j)));
    largest[j] = std::max(largest[j], columnMax(stored, j));
  }
  // Elimination runs from the last column in 'U'. Of a 2×2 block, only the column that comes second was exchanged.
  const bool upper = uplo == 'U';
  const Index step = upper ? -1 : 1;
  for (Index k = upper ? n - 1 : 0; k >= 0 && k < n; k += step) {
    if (ipiv[k] < 0) k += step;
    std::swap(largest[k], largest[std::abs(ipiv[k]) - 1]);
  }
  const Index first = upper && info > 0 ? info - 1 : 0, end = !upper && info > 0 ? info : n;
  return leastRatio(View<T>::full(af, n, n, ldaf).triangle(uplo), first, end, [&](Index j) { return largest[j]; });
}

#define INSTANTIATE(T)                                                           \
  template Real<T> generalGrowth(Int, Int, const T*, Int, const T*, Int);        \
  template Real<T> bandGrowth(Int, Int, Int, Int, const T*, Int, const T*, Int); \
  template Real<T> definiteGrowth(char, Int, const T*, Int, const T*, Int);      \
  template Real<T> indefiniteGrowth(char, Int, Int, const T*, Int, const T*, Int, const Int*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::precise
