// The copies of a matrix that are factored, and those of the triangles in which LAPACK leaves the factors.
#include <atomic>
#include <climits>
#include <numeric>

#include "backend/function.h"
#include "dense/submatrix.h"
#include "factors/vectors.h"
#include "kernels/copy.h"
#include "kernels/survey.h"

namespace lapack_native::factors {
namespace {

template <class Body>
void forColumns(Index m, Index n, const Body& body) {
  const int threads = kernels::threadsFor(static_cast<double>(m) * static_cast<double>(n));
  kernels::forChunks(threads, n, std::max<Index>(1, 65536 / std::max<Index>(m, 1)), [&](Index left, Index right) {
    for (Index j = left; j < right; j++) body(j);
  });
}

template <class T>
Int colscale(char layout, Int conjugated, Int twice, Int m, Int n, const T* a, T* s, T* copy, Int* exponents, Int* exact) {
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

/** Whether the full A equals its adjoint, or its transpose unless `conjugated`. */
template <class T>
bool isMirrored(Index n, const T* a, bool conjugated) {
  constexpr Index kTile = 32;
  std::atomic<bool> mirrored = true;
  kernels::forChunks(kernels::threadsFor(0.5 * n * n), n, kTile, [&](Index left, Index right) {
    for (Index top = left; top < n && mirrored; top += kTile) {
      bool differs = false;
      for (Index j = left; j < right; j++) {
        for (Index i = top; i < std::min(n, top + kTile); i++) {
          differs |= a[i + j * n] != (conjugated ? conjugate(a[j + i * n]) : a[j + i * n]);
        }
      }
      if (differs) mirrored = false;
    }
  });
  return mirrored;
}

template <class T>
void admit(char layout, Int twice, Int square, Int m, Int n, const T* a, T* f, T* copy, double* largest, double* least,
           Int* mirror) {
  kernels::copy(layout == 'R' ? View<T>::full(a, n, m, n).transposed() : View<T>::full(a, m, n, m), f, m);
  if (twice) kernels::copy(View<T>::full(f, m, n, m), copy, m);
  const kernels::Survey survey = kernels::survey(View<T>::full(f, m, n, m));
  *largest = survey.cols.norm < kInfinity ? survey.cols.greatestMax : kInfinity;
  *least = std::min(survey.rows.leastMax, survey.cols.leastMax);
  const bool hermitian = square && isMirrored(n, f, true);
  const bool symmetric = square && !hermitian && kComplex<T> && isMirrored(n, f, false);
  *mirror = static_cast<Int>(hermitian ? Mirror::hermitian : symmetric ? Mirror::symmetric : Mirror::none);
}

template <class T>
void unmirror(Int hermitian, Int n, const T* f, const T* diagonal, T* a) {
  const View<T> upper = View<T>::full(f, n, n, n).within(-1, n);
  kernels::copy(upper, a, n);
  kernels::copy(upper.transposed(), a, n);
  for (Index j = 0; j < n; j++) {
    T* column = a + j * n;
    column[j] = diagonal[j];
    if (kComplex<T> && hermitian) std::transform(column + j + 1, column + n, column + j + 1, conjugate<T>);
  }
}

[[maybe_unused]] const bool provided = dense::forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "admit", &admit<T>);
  provide(letter + "unmirror", &unmirror<T>);
  provide(letter + "colscale", &colscale<T>);
  provide(letter + "shiftpart", &shiftpart<T>);
});

}  // namespace
}  // namespace lapack_native::factors
