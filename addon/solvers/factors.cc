#include "solvers/factors.h"

#include "backend/lapack.h"
#include "kernels/buffer.h"
#include "kernels/copy.h"
#include "kernels/dense/dense.h"

namespace lapack_native::solvers {
namespace {

/** The blocked routines first repack the factor, which costs as much as solving for this many columns. */
constexpr Int kFewColumns = 4;

/** A smaller triangle has no block of columns for the vector kernel. */
template <class T>
constexpr Int kLeastForVectors = 8 / kParts<T>;

/** From this many columns on, it pays to copy LDLᴴ's factors for the blocked routine, which changes them. */
constexpr Int kManyColumns = 32;

/** Our own inversion reads all the factors for each strip of rows, so they must fit the last level of the cache. */
constexpr Index kMostInvertedBytes = 16 << 20;

}  // namespace

template <class T>
void substitute(const View<T>& t, bool upper, bool unit, T* b, bool adjoint) {
  const Index n = t.rows;
  const bool forward = upper == adjoint;
  for (Index step = 0; step < n; step++) {
    const Index j = forward ? step : n - 1 - step, begin = upper ? t.begin(j) : j + 1, end = upper ? j : t.end(j);
    const T* column = t.origin + j * t.stride;
    T x = b[j];
    if (adjoint) {
      // The component that was found last comes last, so that the other products need not wait for it.
      for (Index i = begin; upper && i < end; i++) x -= conjugate(column[i]) * b[i];
      for (Index i = end - 1; !upper && i >= begin; i--) x -= conjugate(column[i]) * b[i];
      b[j] = unit ? x : x / conjugate(column[j]);
    } else {
      if (!unit) b[j] = x /= column[j];
      for (Index i = begin; i < end; i++) b[i] -= column[i] * x;
    }
  }
}

template <class T>
bool TriangularFactor<T>::usesOwnKernel(Int order, Int count) {
  return kernels::denseKernels<T>().block > 0 && order >= kLeastForVectors<T> &&
         count <= (order <= kSmallOrder ? kSmallOrder : kFewColumns);
}

template <class T>
void TriangularFactor<T>::apply(T* b, Int count, bool adjoint) const {
  if (!transposed_) return applyStored(b, count, adjoint);
  this->conjugated(b, count, [&] { applyStored(b, count, !adjoint); });
}

template <class T>
void TriangularFactor<T>::applyStored(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  const Int uplo = cblas::uplo(uplo_), trans = cblas::trans(transOf<T>(adjoint)), diag = cblas::diag(diag_);
  if (usesOwnKernel(n, count)) {
    kernels::substitute<T>({t_.data, t_.ld, n, uplo_ == 'U', diag_ == 'U'}, adjoint, b, count);
  } else if (n <= kSmallOrder && count <= kSmallOrder) {
    for (Index k = 0; k < count; k++)
      substitute(View<T>::full(t_.data, n, n, t_.ld), uplo_ == 'U', diag_ == 'U', b + k * n, adjoint);
  } else if (count <= kFewColumns) {
    for (Index k = 0; k < count; k++) blas<T, "trsv">(uplo, trans, diag, n, t_.data, t_.ld, b + k * n, 1);
  } else {
    const T one = 1;
    blas<T, "trsm">(cblas::kLeft, uplo, trans, diag, n, count, cblas::scalar(one), t_.data, t_.ld, b, n);
  }
}

template <class T>
void TriangularFactor<T>::invert(T* y) const {
  const Int n = this->n;
  std::fill_n(y, Index{n} * n, T(0));
  kernels::copy(View<T>::full(t_.data, n, n, t_.ld).triangle(uplo_).op(transposed_ ? 'T' : 'N'), y, n);
  lapack<T, "trtri">((uplo_ == 'U') != transposed_ ? 'U' : 'L', diag_, n, y, n);
}

template <class T>
void CholeskyFactor<T>::invert(T* y) const {
  kernels::copy(View<T>::full(factor_.data, this->n, this->n, factor_.ld).triangle(uplo_), y, this->n);
  lapack<T, "potri">(uplo_, this->n, y, this->n);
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

/** U⁻¹·L⁻¹·Pᵀ, as getri has it, but with one large triangular solve in place of many thin ones. */
template <class T>
void LuFactors<T>::invert(T* y) const {
  constexpr Int kRight = cblas::kLeft + 1;
  const Int n = this->n;
  if (n <= kernels::denseKernels<T>().mostOrder && Index{n} * n * Index{sizeof(T)} <= kMostInvertedBytes)
    return kernels::invertLu(lu_.data, lu_.ld, n, ipiv_, y);
  const T one = 1;
  TriangularFactor<T>(n, lu_, 'U', 'N').invert(y);
  blas<T, "trsm">(kRight, cblas::uplo('L'), cblas::trans('N'), cblas::diag('U'), n, n, cblas::scalar(one), lu_.data,
                  lu_.ld, y, n);
  for (Index j = n - 1; j >= 0; j--) {
    if (ipiv_[j] - 1 != j) std::swap_ranges(y + j * n, y + (j + 1) * n, y + Index{ipiv_[j] - 1} * n);
  }
}

template <class T>
void LdlFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const Int n = this->n;
  const auto solve = [&]<Name unblocked, Name blocked> {
    if (count < kManyColumns) return void(lapack<T, unblocked>(uplo_, n, count, ldl_.data, ldl_.ld, ipiv_, b, n));
    Buffer<T> copy(Index{n} * n), work(n);
    kernels::copy(View<T>::full(ldl_.data, n, n, ldl_.ld).triangle(uplo_), copy.data(), n);
    lapack<T, blocked>(uplo_, n, count, copy.data(), n, ipiv_, b, n, work.data());
  };
  if constexpr (kComplex<T>) {
    if (mirror_ == Mirror::hermitian) return solve.template operator()<"hetrs", "hetrs2">();
  }
  const auto symmetric = [&] { solve.template operator()<"sytrs", "sytrs2">(); };
  adjoint ? this->conjugated(b, count, symmetric) : symmetric();
}

template <class T>
void QrFactors<T>::permute(T* b, Int count, bool inverse) const {
  const Index n = this->n;
  Buffer<T> copy(jpvt_ ? n : 0);
  for (T* x = b; jpvt_ && x < b + n * count; x += n) {
    std::copy_n(x, n, copy.data());
    for (Index j = 0; j < n; j++) x[inverse ? j : jpvt_[j] - 1] = copy[inverse ? jpvt_[j] - 1 : j];
  }
}

template <class T>
void QrFactors<T>::apply(T* b, Int count, bool adjoint) const {
  const TriangularFactor<T> r(q_.m, {q_.v, q_.m}, 'U', 'N');
  if (adjoint) permute(b, count, true), r.apply(b, count, true);
  q_.apply(b, count, !adjoint);
  if (!adjoint) r.apply(b, count, false), permute(b, count, false);
}

#define INSTANTIATE(T)                                            \
  template void substitute(const View<T>&, bool, bool, T*, bool); \
  template class TriangularFactor<T>;                             \
  template class CholeskyFactor<T>;                               \
  template class LuFactors<T>;                                    \
  template class LdlFactors<T>;                                   \
  template class QrFactors<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
