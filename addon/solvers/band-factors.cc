#include "solvers/band-factors.h"

#include "backend/lapack.h"
#include "kernels/buffer.h"
#include "kernels/dense/dense.h"
#include "kernels/parallel.h"

namespace lapack_native::solvers {

template <class T>
void TriangularBandFactor<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n, trans = cblas::trans(transOf<T>(adjoint));
  const bool upper = uplo_ == 'U';
  const View<T> t = View<T>::band(t_.data, n, n, upper ? 0 : kd_, upper ? kd_ : 0, t_.ld);
  for (T* x = b; x < b + Index{n} * count; x += n) {
    if (kd_ < kFewDiagonals) {
      substitute(t, upper, false, x, adjoint);
    } else {
      blas<T, "tbsv">(cblas::uplo(uplo_), trans, cblas::diag('N'), n, kd_, t_.data, t_.ld, x, 1);
    }
  }
}

template <class T>
void BandLuFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  if (kl_ >= kFewDiagonals) {
    lapack<T, "gbtrs">(transOf<T>(adjoint), n, kl_, ku_, count, lu_.data, lu_.ld, ipiv_, b, n);
    return;
  }
  const TriangularBandFactor<T> u(n, kl_ + ku_, lu_, 'U');
  const View<T> l = View<T>::band(lu_.data, n, n, kl_, kl_ + ku_, lu_.ld);
  if (adjoint) u.apply(b, count, true);
  for (T* x = b; kl_ > 0 && x < b + Index{n} * count; x += n) {
    for (Index step = 0; step < n - 1; step++) {
      const Index j = adjoint ? n - 2 - step : step, end = l.end(j), partner = ipiv_[j] - 1;
      const T* column = l.origin + j * l.stride;
      T pivot = x[adjoint ? j : partner];
      if (adjoint) {
        for (Index i = end - 1; i > j; i--) pivot -= conjugate(column[i]) * x[i];
        x[j] = x[partner], x[partner] = pivot;
      } else {
        x[partner] = x[j], x[j] = pivot;
        for (Index i = j + 1; i < end; i++) x[i] -= column[i] * pivot;
      }
    }
  }
  if (!adjoint) u.apply(b, count, false);
}

template <class T>
void PaddedCholeskyFactor<T>::apply(T* b, Int count, bool) const {
  // So many columns share a pass over the factor.
  constexpr Index kColumns = 4;
  const Index n = this->n;
  const kernels::TriangleOf<T> l{l_.origin, l_.stride, n, false, false, l_.below};
  const int threads = kernels::threadsFor(static_cast<double>(n * l_.width()) * count);
  kernels::forChunks(threads, count, kColumns, [&](Index begin, Index end) {
    for (const bool adjoint : {false, true})
      kernels::denseKernels<T>().substitute(l, adjoint, b + begin * n, end - begin);
  });
}

template <class T>
void BandQrFactors<T>::reflect(Int first, T* c, Int ldc, Int count, bool adjoint, T* work) const {
  const Int k = std::min(nb_, this->n - first), m = static_cast<Int>(qr_.end(first + k - 1) - first);
  const T *v = qr_.origin + qr_.offset(first, first), *t = t_ + Index{first} * nb_;
  lapack<T, "gemqrt">('L', transOf<T>(adjoint), m, count, k, k, v, static_cast<Int>(qr_.stride), t, nb_, c, ldc, work);
}

template <class T>
void BandQrFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n, last = (n - 1) / nb_ * nb_, ld = static_cast<Int>(qr_.stride + 1);
  const TriangularBandFactor<T> r(n, static_cast<Int>(qr_.above), {qr_.origin - qr_.above, ld}, 'U');
  Buffer<T> work(Index{nb_} * count);
  if (adjoint) r.apply(b, count, true);
  for (Int step = 0; step <= last; step += nb_) {
    const Int first = adjoint ? last - step : step;
    reflect(first, b + first, n, count, !adjoint, work.data());
  }
  if (!adjoint) r.apply(b, count, false);
}

template <class T>
void TridiagonalFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  const T *dl = diagonals_, *d = dl + n, *du = d + n, *du2 = du + n;
  lapack<T, "gttrs">(transOf<T>(adjoint), n, count, dl, d, du, du2, ipiv_, b, n);
}

template <class T>
void DefiniteTridiagonalFactors<T>::apply(T* b, Int count, bool) const {
  const Index n = this->n;
  for (T* x = b; x < b + n * count; x += n) {
    T carried = x[0];
    for (Index i = 1; i < n; i++) x[i] = carried = x[i] - l_[i - 1] * carried;
    x[n - 1] = carried /= std::real(d_[n - 1]);
    for (Index i = n - 2; i >= 0; i--) x[i] = carried = x[i] / std::real(d_[i]) - conjugate(l_[i]) * carried;
  }
}

#define INSTANTIATE(T)                    \
  template class TriangularBandFactor<T>; \
  template class BandLuFactors<T>;        \
  template class PaddedCholeskyFactor<T>; \
  template class BandQrFactors<T>;        \
  template class TridiagonalFactors<T>;   \
  template class DefiniteTridiagonalFactors<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
