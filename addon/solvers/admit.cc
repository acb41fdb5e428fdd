// Takes in a matrix that is to be factored. It is copied, measured and checked for symmetry in one pass, since three
// would take a third as long as Cholesky's factorization.
#include <atomic>

#include "backend/function.h"
#include "kernels/buffer.h"
#include "kernels/copy.h"
#include "kernels/submatrix.h"
#include "solvers/least-squares/vectors.h"

namespace lapack_native::solvers {
namespace {

/** Columns at a time. They and their mirror images stay in the cache, and kernels::copy takes no threads for them. */
constexpr Index kPanel = 32;

/** Whether columns `left` to `right` − 1 of the full A mirror those rows, from the diagonal on. */
template <bool kConjugated, class T>
bool isMirrored(Index n, const T* a, Index left, Index right) {
  // Neighbours keep separate sums, which the compiler can put in vector registers.
  Real<T> gaps[kPanel] = {};
  for (Index i = left; i < n; i++) {
    const T *row = a + i + left * n, *image = a + left + i * n;
    for (Index k = 0; k < right - left; k++) {
      const T gap = row[k * n] - (kConjugated ? conjugate(image[k]) : image[k]);
      gaps[k] += kComplex<T> ? std::fabs(std::real(gap)) + std::fabs(std::imag(gap)) : std::fabs(std::real(gap));
    }
  }
  return std::all_of(gaps, gaps + kPanel, [](Real<T> gap) { return gap == 0; });
}

template <class R>
void addMagnitudes(Index length, Index count, const R* columns, R* __restrict sums) {
  Index j = 0;
  for (; j + 4 <= count; j += 4) {
    const R *p = columns + j * length, *q = p + length, *r = q + length, *s = r + length;
    for (Index i = 0; i < length; i++)
      sums[i] += (std::fabs(p[i]) + std::fabs(q[i])) + (std::fabs(r[i]) + std::fabs(s[i]));
  }
  for (; j < count; j++) {
    for (Index i = 0; i < length; i++) sums[i] += std::fabs(columns[i + j * length]);
  }
}

template <class T>
void admit(char layout, Int twice, Int square, Int m, Int n, const T* data, T* f, T* copy, double* largest,
           double* least, Int* mirror) {
  const View<T> a = layout == 'R' ? View<T>::full(data, n, m, n).transposed() : View<T>::full(data, m, n, m);
  const Index threads = std::min<Index>(threadsForCopy(m, n), (n + kPanel - 1) / kPanel), length = kParts<T> * m;
  Buffer<Real<T>> sums(threads * length, 0);
  std::atomic<bool> hermitian = square, symmetric = square && kComplex<T>;
  kernels::forChunks(static_cast<int>(threads), threads, 1, [&](Index thread, Index) {
    for (Index left = thread * kPanel; left < n; left += threads * kPanel) {
      const Index width = std::min(kPanel, n - left);
      T* panel = f + left * m;
      if (a.byRows) {
        kernels::copy(a.block(0, left, m, width), panel, m);
      } else {
        std::copy_n(data + left * m, width * m, panel);
      }
      if (twice) std::copy_n(panel, width * m, copy + left * m);
      addMagnitudes(length, width, partsOf(panel), &sums[thread * length]);
      if (hermitian && !isMirrored<true>(n, data, left, left + width)) hermitian = false;
      if (symmetric && !isMirrored<false>(n, data, left, left + width)) symmetric = false;
    }
  });
  *mirror = static_cast<Int>(hermitian ? Mirror::hermitian : symmetric ? Mirror::symmetric : Mirror::none);
  *largest = 0, *least = kInfinity;
  for (Index i = 0; i < length; i += kParts<T>) {
    double sum = 0;
    for (Index k = 0; k < threads * kParts<T>; k++) sum += sums[i + k / kParts<T> * length + k % kParts<T>];
    *largest = sum == sum ? std::max(*largest, sum) : kInfinity;
    *least = std::min(*least, sum);
  }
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

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "admit", &admit<T>);
  provide(letter + "unmirror", &unmirror<T>);
});

}  // namespace
}  // namespace lapack_native::solvers
