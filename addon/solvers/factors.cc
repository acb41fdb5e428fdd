#include "solvers/factors.h"

#include "backend/lapack.h"
#include "kernels/buffer.h"
#include "kernels/dispatch.h"

namespace lapack_native::solvers {
namespace {

/** The blocked routines first repack the factor, which costs as much as solving for this many columns. */
constexpr Int kFewColumns = 4;

template <class T>
char transOf(bool adjoint) {
  return adjoint ? kAdjoint<T> : 'N';
}

}  // namespace

template <class T>
void TriangularFactor<T>::substitute(T* b, bool adjoint) const {
  const Index n = this->n;
  const bool upper = uplo_ == 'U', forward = upper == adjoint, unit = diag_ == 'U';
  for (Index step = 0; step < n; step++) {
    const Index j = forward ? step : n - 1 - step, begin = upper ? 0 : j + 1, end = upper ? j : n;
    const T* column = t_.data + j * t_.ld;
    T x = b[j];
    if (adjoint) {
      for (Index i = begin; i < end; i++) x -= conjugate(column[i]) * b[i];
      b[j] = unit ? x : x / conjugate(column[j]);
    } else {
      if (!unit) b[j] = x /= column[j];
      for (Index i = begin; i < end; i++) b[i] -= column[i] * x;
    }
  }
}

template <class T>
void TriangularFactor<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  const Int uplo = cblas::uplo(uplo_), trans = cblas::trans(transOf<T>(adjoint)), diag = cblas::diag(diag_);
  if constexpr (std::is_same_v<T, double>) {
    const auto kernel = kernels::table().inCache.substitute;
    if (kernel && n >= kernels::kBlock && count <= kFewColumns) {
      for (Index k = 0; k < count; k++) kernel({t_.data, t_.ld, n, uplo_ == 'U', diag_ == 'U'}, adjoint, b + k * n);
      return;
    }
  }
  if (n <= kSmallOrder && count <= kSmallOrder) {
    for (Index k = 0; k < count; k++) substitute(b + k * n, adjoint);
  } else if (count <= kFewColumns) {
    for (Index k = 0; k < count; k++) blas<T, "trsv">(uplo, trans, diag, n, t_.data, t_.ld, b + k * n, 1);
  } else {
    const T one = 1;
    blas<T, "trsm">(cblas::kLeft, uplo, trans, diag, n, count, cblas::scalar(one), t_.data, t_.ld, b, n);
  }
}

template <class T>
void TriangularBandFactor<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n, trans = cblas::trans(transOf<T>(adjoint));
  for (Index k = 0; k < count; k++) {
    blas<T, "tbsv">(cblas::uplo(uplo_), trans, cblas::diag('N'), n, kd_, t_.data, t_.ld, b + k * n, 1);
  }
}

template <class T>
void LuFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  if (n > kSmallOrder && count > kFewColumns) {
    lapack<T, "getrs">(transOf<T>(adjoint), n, count, lu_.data, lu_.ld, ipiv_, b, n);
    return;
  }
  const TriangularFactor<T> l(n, lu_, 'L', 'U'), u(n, lu_, 'U', 'N');
  T* const end = b + Index{n} * count;
  if (adjoint) {
    u.apply(b, count, true);
    l.apply(b, count, true);
    for (T* x = b; x < end; x += n) {
      for (Int i = n - 1; i >= 0; i--) std::swap(x[i], x[ipiv_[i] - 1]);
    }
  } else {
    for (T* x = b; x < end; x += n) {
      for (Int i = 0; i < n; i++) std::swap(x[i], x[ipiv_[i] - 1]);
    }
    l.apply(b, count, false);
    u.apply(b, count, false);
  }
}

template <class T>
void BandLuFactors<T>::apply(T* b, Int count, bool adjoint) const {
  lapack<T, "gbtrs">(transOf<T>(adjoint), this->n, kl_, ku_, count, lu_.data, lu_.ld, ipiv_, b, this->n);
}

template <class T>
void TridiagonalFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  const T *dl = diagonals_, *d = dl + n, *du = d + n, *du2 = du + n;
  lapack<T, "gttrs">(transOf<T>(adjoint), n, count, dl, d, du, du2, ipiv_, b, n);
}

template <class T>
void LdlFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  if constexpr (kComplex<T>) {
    if (mirror_ == Mirror::hermitian) {
      lapack<T, "hetrs">(uplo_, n, count, ldl_.data, ldl_.ld, ipiv_, b, n);
      return;
    }
  }
  const auto solve = [&] { lapack<T, "sytrs">(uplo_, n, count, ldl_.data, ldl_.ld, ipiv_, b, n); };
  adjoint ? this->conjugated(b, count, solve) : solve();
}

template <class T>
void QrFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  const TriangularFactor<T> r(n, qr_, 'U', 'N');
  // The least workspace selects the unblocked routine; the other is room for blocks of 64 reflectors.
  const Int lwork = count <= kFewColumns ? count : 64 * (std::min(count, 1 << 20) + 65) + count;
  Buffer<T> work(lwork);
  if (adjoint) r.apply(b, count, true);
  if constexpr (kComplex<T>) {
    lapack<T, "unmqr">('L', transOf<T>(!adjoint), n, count, n, qr_.data, qr_.ld, tau_, b, n, work.data(), lwork);
  } else {
    lapack<T, "ormqr">('L', transOf<T>(!adjoint), n, count, n, qr_.data, qr_.ld, tau_, b, n, work.data(), lwork);
  }
  if (!adjoint) r.apply(b, count, false);
}

#define INSTANTIATE(T)                    \
  template class TriangularFactor<T>;     \
  template class TriangularBandFactor<T>; \
  template class LuFactors<T>;            \
  template class BandLuFactors<T>;        \
  template class TridiagonalFactors<T>;   \
  template class LdlFactors<T>;           \
  template class QrFactors<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
