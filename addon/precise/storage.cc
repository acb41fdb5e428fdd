#include "precise/storage.h"

#include "backend/lapack.h"
#include "kernels/buffer.h"
#include "kernels/copy.h"
#include "precise/growth.h"

namespace lapack_native::precise {

template <class T>
Int General<T>::factorize() const {
  kernels::copy(matrix(), af, ldaf);
  return lapack<T, "getrf">(n, n, af, ldaf, ipiv);
}

template <class T>
char General<T>::equilibrate(Scales scales) const {
  Evenness<T> e;
  const Int info = lapack<T, "geequb">(n, n, a, lda, scales.r, scales.c, &e.rows, &e.cols, &e.amax);
  return scales.choose(n, info, e);
}

template <class T>
double General<T>::growth(Int info) const {
  return generalGrowth(n, info > 0 ? info : n, a, lda, af, ldaf);
}

template <class T>
Int Band<T>::factorize() const {
  kernels::copy(matrix(), afb + kl + ku, ldafb - 1);
  return lapack<T, "gbtrf">(n, n, kl, ku, afb, ldafb, ipiv);
}

template <class T>
char Band<T>::equilibrate(Scales scales) const {
  Evenness<T> e;
  const Int info = lapack<T, "gbequb">(n, n, kl, ku, ab, ldab, scales.r, scales.c, &e.rows, &e.cols, &e.amax);
  return scales.choose(n, info, e);
}

template <class T>
double Band<T>::growth(Int info) const {
  return bandGrowth(n, kl, ku, info > 0 ? info : n, ab, ldab, afb, ldafb);
}

template <class T>
Int Definite<T>::factorize() const {
  kernels::copy(matrix(), af, ldaf);
  return lapack<T, "potrf">(uplo, n, af, ldaf);
}

template <class T>
char Definite<T>::equilibrate(Scales scales) const {
  Evenness<T> e;
  const Int info = lapack<T, "poequb">(n, a, lda, scales.s, &e.rows, &e.amax);
  return scales.choose(n, info, e);
}

template <class T>
double Definite<T>::growth(Int info) const {
  return definiteGrowth(uplo, info > 0 ? info : n, a, lda, af, ldaf);
}

template <class T, Mirror kMirror>
Int Indefinite<T, kMirror>::factorize() const {
  constexpr Name kName = kMirror == Mirror::hermitian ? Name("hetrf") : Name("sytrf");
  // Room for blocks of 64 columns.
  const Int lwork = 64 * n + 1;
  Buffer<T> work(lwork);
  kernels::copy(matrix(), af, ldaf);
  return lapack<T, kName>(uplo, n, af, ldaf, ipiv, work.data(), lwork);
}

template <class T, Mirror kMirror>
char Indefinite<T, kMirror>::equilibrate(Scales scales) const {
  constexpr Name kName = kMirror == Mirror::hermitian ? Name("heequb") : Name("syequb");
  Buffer<T> work(3 * n);
  Evenness<T> e;
  const Int info = lapack<T, kName>(uplo, n, a, lda, scales.s, &e.rows, &e.amax, work.data());
  return scales.choose(n, info, e);
}

template <class T, Mirror kMirror>
double Indefinite<T, kMirror>::growth(Int info) const {
  return indefiniteGrowth(uplo, n, info, a, lda, af, ldaf, ipiv);
}

#define INSTANTIATE(T)         \
  template struct General<T>;  \
  template struct Band<T>;     \
  template struct Definite<T>; \
  template struct Indefinite<T, Mirror::symmetric>;
FOR_EACH_SCALAR(INSTANTIATE)
template struct Indefinite<std::complex<float>, Mirror::hermitian>;
template struct Indefinite<std::complex<double>, Mirror::hermitian>;

}  // namespace lapack_native::precise
