// Scaled copies of a matrix, and of the triangles in which LAPACK leaves its factors.
#include <atomic>
#include <climits>
#include <numeric>

#include "backend/function.h"
#include "kernels/copy.h"
#include "kernels/submatrix.h"
#include "solvers/least-squares/vectors.h"

namespace lapack_native::solvers {
namespace {

template <class Body>
void forColumns(Index m, Index n, const Body& body) {
  const int threads = threadsForCopy(m, n);
  kernels::forChunks(threads, n, std::max<Index>(1, 16384 / std::max<Index>(m, 1)), [&](Index left, Index right) {
    for (Index j = left; j < right; j++) body(j);
  });
}

template <class T>
Int colscale(char layout, Int conjugated, Int twice, Int m, Int n, const T* a, T* s, T* copy, Int* exponents,
             Int* exact) {
  constexpr Int kZero = INT_MAX;
  if (layout == 'R') kernels::copy(View<T>::full(a, n, m, n).transposed(), s, m);
  std::atomic<bool> finite = true, lossless = true;
  forColumns(m, n, [&](Index j) {
    const T* from = (layout == 'R' ? s : a) + j * m;
    T* to = s + j * m;
    const auto [fraction, exponent] = lengthOf(m, from);
    if (fraction == kInfinity) finite = false;
    const bool scales = fraction > 0 && fraction < kInfinity;
    exponents[j] = scales ? -exponentOf(fraction) - exponent : kZero;
    if (!shift(m, from, scales ? exponents[j] : 0, to)) lossless = false;
    if (kComplex<T> && conjugated && scales) std::transform(to, to + m, to, conjugate<T>);
    if (twice) std::copy_n(to, m, copy + j * m);
  });
  const Int least = std::accumulate(exponents, exponents + n, kZero, [](Int p, Int q) { return std::min(p, q); });
  std::replace(exponents, exponents + n, kZero, least == kZero ? 0 : least);
  *exact = lossless;
  return finite ? 0 : 1;
}

template <class T>
Int shiftpart(char part, Int m, Int n, const T* a, Int lda, const Int* rows, const Int* cols, T* b) {
  const bool shiftsRows = std::any_of(rows, rows + m, [](Int e) { return e != 0; });
  std::atomic<bool> finite = true;
  forColumns(m, n, [&](Index j) {
    const Index begin = std::min<Index>(m, part == 'L' ? j : part == '1' ? j + 1 : 0);
    const Index end = part == 'U' ? std::min<Index>(m, j + 1) : m;
    T* column = b + j * m;
    std::fill(column, column + begin, T(0));
    std::fill(column + end, column + m, T(0));
    if (shiftsRows) {
      for (Index i = begin; i < end; i++) column[i] = shifted(a[i + j * lda], rows[i] + cols[j]);
    } else {
      shift(end - begin, a + begin + j * lda, cols[j], column + begin);
    }
    if (lengthOf(end - begin, column + begin).fraction == kInfinity) finite = false;
    if (part == '1' && j < m) column[j] = 1;
  });
  return finite ? 0 : 1;
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "colscale", &colscale<T>);
  provide(letter + "shiftpart", &shiftpart<T>);
});

}  // namespace
}  // namespace lapack_native::solvers
