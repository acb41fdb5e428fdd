#include "solvers/factorization.h"

#include "backend/lapack.h"
#include "kernels/copy.h"
#include "kernels/dispatch.h"
#include "kernels/products.h"

namespace lapack_native::solvers {
namespace {

template <class T>
using Single = WithParts<T, float>;

/** Applies factors that are kept in single precision. */
template <class T>
class InverseInSingle final : public Inverse<T> {
 public:
  explicit InverseInSingle(std::unique_ptr<Inverse<Single<T>>> single)
      : Inverse<T>(single->n), single_(std::move(single)) {}

  void apply(T* b, Int count, bool adjoint) const override {
    const Index n = this->n;
    Buffer<Single<T>> rounded(n * count);
    // Residuals can be far outside the range of a float, so each column is brought to about 1.
    Buffer<int> exponents(count);
    for (Index k = 0; k < count; k++) {
      const double size = maxAbs(n, b + k * n);
      exponents[k] = size > 0 && size < kInfinity ? exponentOf(size) : 0;
      for (Index i = k * n; i < (k + 1) * n; i++) rounded[i] = static_cast<Single<T>>(shifted(b[i], -exponents[k]));
    }
    single_->apply(rounded.data(), count, adjoint);
    for (Index k = 0; k < count; k++) {
      for (Index i = k * n; i < (k + 1) * n; i++) b[i] = shifted(static_cast<T>(rounded[i]), exponents[k]);
    }
  }

 private:
  std::unique_ptr<Inverse<Single<T>>> single_;
};

/** The position, from 1, of the first zero among n elements `step` apart; or 0. */
template <class T>
Int firstZero(Int n, const T* x, Index step) {
  for (Int i = 0; i < n; i++) {
    if (x[i * step] == T(0)) return i + 1;
  }
  return 0;
}

template <class T>
Int getrf(Int n, T* a, Int* ipiv) {
  if (n > kSmallOrder) return lapack<T, "getrf">(n, n, a, n, ipiv);
  Int info = 0;
  for (Int k = 0; k < n; k++) {
    T* l = a + k * n;
    Int p = k;
    for (Int i = k + 1; i < n; i++) p = abs1(l[i]) > abs1(l[p]) ? i : p;
    ipiv[k] = p + 1;
    if (l[p] == T(0)) {
      if (info == 0) info = k + 1;
      continue;
    }
    for (Int j = 0; j < n; j++) std::swap(a[k + j * n], a[p + j * n]);
    for (Int i = k + 1; i < n; i++) l[i] /= l[k];
    for (Int j = k + 1; j < n; j++) {
      const T u = a[k + j * n];
      for (Int i = k + 1; i < n; i++) a[i + j * n] -= l[i] * u;
    }
  }
  return info;
}

/** Of the lower triangle, like sytrf below. */
template <class T>
Int potrf(Int n, T* a) {
  if (n > kSmallOrder) {
    Int info = lapack<T, "potrf">('L', n, a, n);
    // OpenBLAS lets a NaN pass for a positive pivot.
    for (Int k = 0; k < n && info == 0; k++) info = std::real(a[k * (n + 1)]) > 0 ? 0 : k + 1;
    return info;
  }
  for (Int k = 0; k < n; k++) {
    T* l = a + k * n;
    if (!(std::real(l[k]) > 0)) return k + 1;
    const Real<T> pivot = std::sqrt(std::real(l[k]));
    l[k] = pivot;
    for (Int i = k + 1; i < n; i++) l[i] /= pivot;
    for (Int j = k + 1; j < n; j++) {
      for (Int i = j; i < n; i++) a[i + j * n] -= l[i] * conjugate(l[j]);
    }
  }
  return 0;
}

/** The columns of workspace for a blocked factorization: a tenth of the matrix at most, where that matters. */
Int workspaceColumns(Int n) { return std::clamp(n / 10, 8, 64); }

template <class T>
Int sytrf(Int n, T* a, Int* ipiv, Mirror symmetry) {
  const Int lwork = n * workspaceColumns(n);
  Buffer<T> work(lwork);
  if constexpr (kComplex<T>) {
    if (symmetry == Mirror::hermitian) return lapack<T, "hetrf">('L', n, a, n, ipiv, work.data(), lwork);
  }
  return lapack<T, "sytrf">('L', n, a, n, ipiv, work.data(), lwork);
}

/** The largest entry in the first columns of the blocks of D, which for a 2×2 block is about its size. */
template <class T>
double largestOfD(Index n, const T* ldl, const Int* ipiv) {
  double largest = 0;
  for (Index k = 0, order; k < n; k += order) {
    order = ipiv[k] > 0 ? 1 : std::min<Index>(2, n - k);
    largest = std::max(largest, maxAbs(order, ldl + k * (n + 1)));
  }
  return largest;
}

template <class T>
Int geqrf(Int n, T* a, T* tau) {
  const Int lwork = n * workspaceColumns(n);
  Buffer<T> work(lwork);
  lapack<T, "geqrf">(n, n, a, n, tau, work.data(), lwork);
  return firstZero(n, a, n + 1);
}

/** Refuses an array that a 32-bit LAPACK cannot index. */
Index checkedSize(Index rows, Index cols) {
  if (rows * cols > std::numeric_limits<Int>::max()) throw std::bad_alloc();
  return rows * cols;
}

}  // namespace

template <class T>
template <class U>
Int Factorization<T>::factorFull(Method method, const View<T>& a, Mirror symmetry,
                                 std::unique_ptr<Inverse<U>>& inverse) {
  const Int n = static_cast<Int>(a.rows);
  const Index size = checkedSize(n, n);
  // Single precision takes half of the room for double, so that a second attempt needs no more. QR has a column for τ.
  U* f = reinterpret_cast<U*>(storage_.reserve(size + n));
  Int* ipiv = pivots_.reserve(n);
  const Array<U> array{f, n};
  const bool lowerOnly = method == Method::cholesky || method == Method::ldl;
  if (method == Method::triangular ? a.below + a.above < n - 1 : a.below + a.above < 2 * (n - 1))
    std::fill_n(f, size, U(0));
  kernels::copy(lowerOnly ? a.triangle('L') : a, f, n);
  switch (method) {
    case Method::cholesky:
      inverse = std::make_unique<CholeskyFactor<U>>(n, array, 'L');
      return potrf(n, f);
    case Method::ldl: {
      inverse = std::make_unique<LdlFactors<U>>(n, array, ipiv, 'L', symmetry);
      const Int info = sytrf(n, f, ipiv, symmetry);
      largestOfD_ = largestOfD(n, f, ipiv);
      return info;
    }
    case Method::lu:
      if constexpr (std::is_same_v<T, U>) u_ = View<T>::full(f, n, n, n).triangle('U');
      inverse = std::make_unique<LuFactors<U>>(n, array, ipiv);
      return getrf(n, f, ipiv);
    case Method::qr:
      inverse = std::make_unique<QrFactors<U>>(n, array, f + size);
      return geqrf(n, f, f + size);
    default:
      inverse = std::make_unique<TriangularFactor<U>>(n, array, a.below > 0 ? 'L' : 'U', 'N');
      return firstZero(n, f, n + 1);
  }
}

template <class T>
bool Factorization<T>::usesOwnKernel(Method method, Index order) {
  return std::is_same_v<T, double> && method == Method::lu && order > kernels::kBlock &&
         order <= kernels::table().inCache.mostOrder;
}

/** LU by our own kernel, with A bordered by zeros to whole blocks. */
template <class T>
Int Factorization<T>::factorInCache(const View<T>& a)
  requires std::is_same_v<T, double>
{
  const Int n = static_cast<Int>(a.rows), blocks = (n + kernels::kBlock - 1) / kernels::kBlock;
  // An odd number of blocks spreads a row over all the sets of the cache.
  const Int order = blocks * kernels::kBlock, ld = (blocks | 1) * kernels::kBlock;
  double* f = storage_.reserve(ld * order);
  const Int filled = a.below + a.above < 2 * (n - 1) ? 0 : n;
  // The copy overwrites part of each last block, but a fill of constant length needs no call.
  for (Int j = 0; j < filled; j++) std::fill_n(f + j * ld + order - kernels::kBlock, kernels::kBlock, 0.0);
  std::fill(f + filled * ld, f + order * ld, 0.0);
  kernels::copy(a, f, ld);
  u_ = View<T>::full(f, n, n, ld).triangle('U');
  inverse_ = std::make_unique<LuFactors<T>>(n, Array<T>{f, ld}, pivots_.reserve(order));
  kernels::table().inCache.factorLu(order, f, ld, pivots_.data());
  // After an overflow the border holds NaN, which is never chosen as a pivot.
  return firstZero(n, f, ld + 1);
}

template <class T>
Int Factorization<T>::factorTriangularBand(const View<T>& a) {
  const Int n = static_cast<Int>(a.rows), kd = static_cast<Int>(a.below + a.above);
  T* ab = storage_.reserve(checkedSize(kd + 1, n));
  kernels::copy(a, ab + a.above, kd);
  inverse_ = std::make_unique<TriangularBandFactor<T>>(n, kd, Array<T>{ab, kd + 1}, a.below > 0 ? 'L' : 'U');
  return firstZero(n, ab + a.above, kd + 1);
}

template <class T>
Int Factorization<T>::factorTridiagonal(const View<T>& a) {
  const Int n = static_cast<Int>(a.rows);
  T *dl = storage_.reserve(Index{4} * n), *d = dl + n, *du = d + n, *du2 = du + n;
  const auto entry = [&](Index i, Index j) { return static_cast<T>(a.scaledAt(i, j)); };
  for (Index i = 0; i < n; i++) {
    d[i] = entry(i, i);
    if (i + 1 < n) dl[i] = entry(i + 1, i), du[i] = entry(i, i + 1);
  }
  inverse_ = std::make_unique<TridiagonalFactors<T>>(n, dl, pivots_.reserve(n));
  return lapackOnVectors<T, "gttrf">(n, dl, d, du, du2, pivots_.data());
}

template <class T>
Int Factorization<T>::factorBand(const View<T>& a) {
  const Index size = checkedSize(2 * a.below + a.above + 1, a.rows);
  const Int n = static_cast<Int>(a.rows), kl = static_cast<Int>(a.below), ku = static_cast<Int>(a.above);
  const Int ld = 2 * kl + ku + 1;
  T* ab = storage_.reserve(size);
  std::fill_n(ab, size, T(0));
  kernels::copy(a, ab + kl + ku, ld - 1);
  u_ = View<T>::band(ab, n, n, 0, kl + ku, ld);
  inverse_ = std::make_unique<BandLuFactors<T>>(n, kl, ku, Array<T>{ab, ld}, pivots_.reserve(n));
  return lapack<T, "gbtrf">(n, n, kl, ku, ab, ld, pivots_.data());
}

template <class T>
Int Factorization<T>::factor(Method method, const View<T>& a, Mirror symmetry, bool inSingle) {
  u_ = {}, largestOfD_ = 0;
  if (method == Method::tridiagonal) return factorTridiagonal(a);
  if (method == Method::banded) return factorBand(a);
  if (method == Method::triangular && 2 * a.width() <= a.rows) return factorTriangularBand(a);
  if constexpr (!std::is_same_v<T, Single<T>>) {
    if (inSingle) {
      std::unique_ptr<Inverse<Single<T>>> single;
      const Int info = factorFull(method, a, symmetry, single);
      inverse_ = std::make_unique<InverseInSingle<T>>(std::move(single));
      return info;
    }
  }
  if constexpr (std::is_same_v<T, double>) {
    if (usesOwnKernel(method, a.rows)) return factorInCache(a);
  }
  return factorFull(method, a, symmetry, inverse_);
}

template <class T>
double Factorization<T>::grownSize() const {
  return u_.origin ? kernels::normInf(u_.transposed()) : largestOfD_;
}

#define INSTANTIATE(T) template class Factorization<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
