// The members of Factorization that keep a band's storage.
#include "backend/lapack.h"
#include "kernels/copy.h"
#include "kernels/dense/band-cholesky.h"
#include "kernels/dense/dense.h"
#include "solvers/band-factors.h"
#include "solvers/compact/compact.h"
#include "solvers/elimination.h"
#include "solvers/factorization.h"

namespace lapack_native::solvers {

/** Copies A into a band of so many diagonals, with zeros elsewhere. Returns where entry (0, 0) is. */
template <class T>
T* Factorization<T>::copyInBand(const View<T>& a, Index below, Index above, Index extra) {
  const Index ld = below + above + 1, size = checkedSize<T>(ld, a.rows);
  T* ab = storage_.reserve(size + extra);
  if (ld > a.below + a.above + 1) std::fill_n(ab, size, T(0));
  kernels::copy(a, ab + above, ld - 1);
  packed_ = View<T>::band(ab, a.rows, a.rows, below, above, ld);
  return ab + above;
}

template <class T>
Int Factorization<T>::factorTridiagonal(const View<T>& a) {
  const Int n = static_cast<Int>(a.rows);
  const bool definite = method_ == Method::cholesky;
  T *dl = storage_.reserve(Index{definite ? 2 : 4} * n), *d = dl + n;
  const auto at = [&](Index i, Index j) { return static_cast<T>(a.scaledAt(i, j)); };
  packed_ = {nullptr, 0, n, n, 1, definite ? 0 : 2};
  if (definite) {
    inverse_ = std::make_unique<DefiniteTridiagonalFactors<T>>(n, dl, d);
    Real<T> taken = 0;
    for (Int i = 0; i < n; i++) {
      const Real<T> pivot = std::real(at(i, i)) - taken;
      if (!(pivot > 0)) return i + 1;
      const T below = i + 1 < n ? at(i + 1, i) : 0;
      d[i] = pivot, dl[i] = below / pivot;
      taken = std::real(dl[i]) * std::real(below) + (kComplex<T> ? std::imag(dl[i]) * std::imag(below) : 0);
    }
    return 0;
  }
  T *du = d + n, *du2 = du + n;
  for (Index i = 0; i < n; i++) {
    d[i] = at(i, i);
    if (i + 1 < n) dl[i] = at(i + 1, i), du[i] = at(i, i + 1);
  }
  inverse_ = std::make_unique<TridiagonalFactors<T>>(n, dl, pivots_.reserve(n));
  return lapackOnVectors<T, "gttrf">(n, dl, d, du, du2, pivots_.data());
}

template <class T>
T Factorization<T>::tridiagonalEntry(Index i, Index j) const {
  const Index n = packed_.rows;
  if (method_ == Method::lu) return i > j ? storage_[j] : storage_[(1 + j - i) * n + i];
  const Real<T> root = std::sqrt(std::real(storage_[n + j]));
  return i > j ? storage_[j] * root : root;
}

template <class T>
Int Factorization<T>::factorBandLu(const View<T>& a) {
  const Int n = static_cast<Int>(a.rows), kl = static_cast<Int>(a.below), ku = static_cast<Int>(a.above);
  const Int ld = 2 * kl + ku + 1;
  T* origin = copyInBand(a, kl, kl + ku, 0);
  inverse_ = std::make_unique<BandLuFactors<T>>(n, kl, ku, Array<T>{storage_.data(), ld}, pivots_.reserve(n));
  if (kl >= kFewDiagonals) {
    const Int info = lapack<T, "gbtrf">(n, n, kl, ku, storage_.data(), ld, pivots_.data());
    if (!hasSubnormalPivot(packed_)) return info;
    copyInBand(a, kl, kl + ku, 0);
  }
  // The view is cut to the matrix, but the elimination needs to know the room for fill.
  return luByColumns(View<T>{origin, ld - 1, n, n, kl, kl + ku}, origin, true, pivots_.data());
}

/** Householder's QR, whose R has the band of LU's U. With nb − 1 more diagonals of zeros, each block is a rectangle. */
template <class T>
Int Factorization<T>::reflectBand(const View<T>& a) {
  const Int n = static_cast<Int>(a.rows), kl = static_cast<Int>(a.below), ku = static_cast<Int>(a.below + a.above);
  const Int nb = std::clamp(kl / 2, 4, 32), ld = kl + ku + 2 * nb - 2;
  T *origin = copyInBand(a, kl + nb - 1, ku + nb - 1, Index{nb} * n), *t = storage_.data() + Index{ld + 1} * n;
  packed_ = packed_.within(kl, ku);
  q_ = {n, n, nb, nullptr, t};
  auto factors = std::make_unique<BandQrFactors<T>>(packed_, nb, t);
  Buffer<T> work(Index{nb} * std::max(nb, ku));
  for (Int first = 0; first < n; first += nb) {
    const Int k = std::min(nb, n - first), m = std::min(k + kl, n - first), rest = std::min(ku, n - first - k);
    T* corner = origin + Index{first} * (ld + 1);
    lapack<T, "geqrt">(m, k, k, corner, ld, t + Index{first} * nb, nb, work.data());
    if (rest > 0) factors->reflect(first, corner + Index{k} * ld, ld, rest, true, work.data());
  }
  inverse_ = std::move(factors);
  return firstZeroPivot(packed_);
}

template <class T>
void Factorization<T>::streamline(const View<T>& a) {
  if (!inBand_ || info_ != 0 || (method_ != Method::lu && method_ != Method::cholesky)) return;
  if (auto factors = compactFactors(a, method_ == Method::cholesky)) inverse_ = std::move(factors);
}

template <class T>
Int Factorization<T>::factorBand(const View<T>& a, Storage storage) {
  if (method_ == Method::qr) return reflectBand(a);
  inverse_.reset();
  if (storage == Storage::compact && (inverse_ = compactFactors(a, method_ == Method::cholesky))) return 0;
  if (a.below == 1 && a.above == 1) return factorTridiagonal(a);
  if (method_ == Method::lu) return factorBandLu(a);
  const bool definite = method_ == Method::cholesky;
  const View<T> triangle = definite ? a.triangle('L') : a;
  const Int n = static_cast<Int>(a.rows), kd = static_cast<Int>(triangle.below + triangle.above);
  if (definite && kd >= kFewDiagonals && kernels::denseKernels<T>().block > 0) {
    const kernels::PaddedBand<T> shape(n, kd);
    T* l = storage_.reserve(checkedSize<T>(shape.ld + 1, shape.order));
    packed_ = {l, shape.ld, n, n, kd, 0};
    inverse_ = std::make_unique<PaddedCholeskyFactor<T>>(packed_);
    return kernels::factorCholesky(triangle, shape, l);
  }
  copyInBand(triangle, triangle.below, triangle.above, 0);
  const Array<T> array{storage_.data(), kd + 1};
  if (!definite) {
    inverse_ = std::make_unique<TriangularBandFactor<T>>(n, kd, array, a.below > 0 ? 'L' : 'U');
    return firstZeroPivot(packed_);
  }
  inverse_ = std::make_unique<BandCholeskyFactor<T>>(n, kd, array);
  if (kd < kFewDiagonals) return choleskyByColumns(packed_, storage_.data());
  return firstFailingMinor(packed_, lapack<T, "pbtrf">('L', n, kd, storage_.data(), kd + 1));
}

#define INSTANTIATE(T)                                                \
  template Int Factorization<T>::factorBand(const View<T>&, Storage); \
  template void Factorization<T>::streamline(const View<T>&);         \
  template T Factorization<T>::tridiagonalEntry(Index, Index) const;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
