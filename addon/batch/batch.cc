// Solves many systems of one order, as the routine that lib/routines/internal/batch.decl declares. Plain elimination
// does nearly all of them, and marks those that may be singular, badly scaled or out of range for `solve` to settle.
#include <numeric>

#include "backend/function.h"
#include "backend/lapack.h"
#include "batch/lanes.h"
#include "kernels/buffer.h"
#include "kernels/copy.h"
#include "solvers/solve.h"

namespace lapack_native::batch {
namespace {

using kernels::kPivotRange;

template <class T>
struct Systems {
  Index n, count;
  bool byRows;
  const T *a, *b;
  T* x;
  Int* info;

  View<T> matrix(Index k) const {
    const View<T> stored = View<T>::full(a + k * n * n, n, n, n);
    return byRows ? stored.transposed() : stored;
  }
};

/** Marks system k if its residual shows that pivot growth has spoilt x. */
template <class T>
void doubtGrowth(const Systems<T>& s, Index k) {
  // Growth is at most 2ⁿ⁻¹, and the check is cheap only beside a long elimination.
  constexpr Index kMostUnchecked = 32;
  const Index n = s.n;
  if (n <= kMostUnchecked || s.info[k] != 0) return;
  const T *a = s.a + k * n * n, *x = s.x + k * n;
  Buffer<T> r(n);
  std::copy_n(s.b + k * n, n, r.data());
  for (Index j = 0; j < n; j++) {
    const T *line = a + j * n, xj = x[j];
    if (s.byRows) {
      r[j] -= std::transform_reduce(line, line + n, x, T(0));
    } else {
      std::transform(line, line + n, r.data(), r.data(), [xj](T aij, T ri) { return ri - aij * xj; });
    }
  }
  const double tolerance = 64.0 * static_cast<double>(n) * kEps<T> * maxAbs(n * n, a) * maxAbs(n, x);
  s.info[k] = !(maxAbs(n, r.data()) <= tolerance);
}

template <class T>
void eliminateAcrossLanes(const Systems<T>& s) {
  const kernels::Batches& batches = kernels::batches();
  const Index n = s.n, numbers = kParts<T> * n * (n + 1);
  // Tasks of about 50 µs share the work evenly, and each is a whole number of vectors.
  const Index cost = numbers * (kParts<T> * n / 8 + 1), chunk = batches.lanes * (1 + 8192 / cost);
  const int threads = kernels::threadsFor(static_cast<double>(cost) * static_cast<double>(s.count));
  kernels::forChunks(threads, s.count, chunk, [&](Index first, Index end) {
    const Scratch<double> work(static_cast<std::size_t>(batches.lanes * numbers));
    const kernels::Batch<Real<T>> batch{n,
                                        end - first,
                                        kComplex<T>,
                                        s.byRows,
                                        partsOf(s.a + first * n * n),
                                        partsOf(s.b + first * n),
                                        partsOf(s.x + first * n),
                                        s.info + first,
                                        work.data()};
    if constexpr (sizeof(Real<T>) == 4) {
      batches.forFloat(batch);
    } else {
      batches.forDouble(batch);
    }
    for (Index k = first; k < end; k++) doubtGrowth(s, k);
  });
}

/** The kernels' rule of doubt, for factors in the precision of T. */
template <class T>
bool isDoubtful(Index n, const T* lu, const T* b, const T* x) {
  constexpr bool kSingle = sizeof(Real<T>) == 4;
  constexpr double kRange = kSingle ? 0x1p50 : kPivotRange, kCancellation = kSingle ? 0x1p-13 : kernels::kCancellation;
  for (Index k = 0; k < n; k++, lu += n) {
    const double pivot = abs1(lu[k]);
    if (!(pivot > 1 / kRange && pivot < kRange && pivot > kCancellation * maxAbs(k, lu))) return true;
  }
  const double sizeOfB = maxAbs(n, b);
  return (sizeOfB > 0 && sizeOfB < 1 / kRange) || maxAbs(n, x) == kInfinity;
}

/** One after another, since the backend has threads of its own. */
template <class T>
void eliminateByLapack(const Systems<T>& s) {
  const Int n = static_cast<Int>(s.n);
  Buffer<T> lu(s.n * n);
  Buffer<Int> pivots(n);
  for (Index k = 0; k < s.count; k++) {
    const T* b = s.b + k * n;
    T* x = std::copy_n(b, n, s.x + k * n) - n;
    kernels::copy(s.matrix(k), lu.data(), n);
    // A backend may skip the products with a zero, and so hide a NaN.
    s.info[k] = maxAbs(s.n * n, lu.data()) == kInfinity || lapack<T, "getrf">(n, n, lu.data(), n, pivots.data()) != 0 ||
                lapack<T, "getrs">('N', n, Int{1}, lu.data(), n, pivots.data(), x, n) != 0 ||
                isDoubtful(n, lu.data(), b, x);
    doubtGrowth(s, k);
  }
}

/** Solves system k as `solve` does in double precision. Returns false if it holds a NaN or an Inf. */
template <class T>
bool settle(const Systems<T>& s, Index k) {
  using namespace solvers;
  using Wide = WithParts<T, double>;
  const Index n = s.n;
  Buffer<Wide> a(n * n), b(n), x(n);
  kernels::copy(s.matrix(k), a.data(), n);
  std::copy_n(s.b + k * n, n, b.data());
  const Report report = solve(View<Wide>::full(a.data(), n, n, n), View<Wide>::full(b.data(), n, 1, n), x.data(),
                              Accuracy::extra, Method::lu);
  if (report.status == Status::nonFiniteA || report.status == Status::nonFiniteB) return false;
  const bool hasNoDigit = report.status == Status::illConditioned || report.status == Status::illScaled;
  s.info[k] = static_cast<Int>(report.status == Status::zeroPivot ? report.fault.row : hasNoDigit ? n : 0);
  if (s.info[k] == 0) {
    std::transform(&x[0], &x[n], s.x + k * n, [](Wide value) { return static_cast<T>(value); });
  } else {
    std::fill_n(partsOf(s.x + k * n), kParts<T> * n, std::numeric_limits<Real<T>>::quiet_NaN());
  }
  return true;
}

/** Returns 0, or the number from 1 of the first system that is not finite. Then `place` and `value` tell the entry. */
template <class T>
Int solveBatch(char order, Int n, Int count, const T* a, const T* b, T* x, Int* info, Int* place, double* value) {
  const Systems<T> s{n, count, order == 'R', a, b, x, info};
  *place = 0, *value = 0;
  if (n == 0) return std::fill_n(info, count, 0), 0;
  const Index lanes = kernels::batches().lanes;
  n <= std::min(kernels::kMostAcrossLanes, lanes == 1 ? 8 : 16 * lanes) ? eliminateAcrossLanes(s)
                                                                        : eliminateByLapack(s);
  for (Int k = 0; k < count; k++) {
    if (info[k] == 0 || settle(s, k)) continue;
    const auto entry = [&](Index i) { return i < s.n * n ? a[k * s.n * n + i] : b[k * s.n + i - s.n * n]; };
    while (*place + 1 < s.n * (n + 1) && isFinite(entry(*place))) ++*place;
    *value = std::isfinite(std::real(entry(*place))) ? std::imag(entry(*place)) : std::real(entry(*place));
    return k + 1;
  }
  return 0;
}

#define PROVIDE(T) provide(kPrecision<T> + std::string("batch"), solveBatch<T>);
[[maybe_unused]] const bool kProvided = [] {
  FOR_EACH_SCALAR(PROVIDE)
  return true;
}();

}  // namespace
}  // namespace lapack_native::batch
