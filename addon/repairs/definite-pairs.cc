// Drivers for symmetric-definite pairs. When the standard problem fails, LAPACK's own take its `info`, which can be
// n + 4 or near n², for the number of columns of z to transform back. These transform the columns that there are.
#include <algorithm>
#include <complex>
#include <cstddef>
#include <string>

#include "backend/function.h"
#include "backend/lapack.h"
#include "backend/scalar.h"

namespace lapack_native {
namespace {

namespace cblas = cblas;

/** With B = Uᴴ·U, an eigenvector y becomes Uᴴ·y for itype 3, and otherwise U⁻¹·y. */
template <class T>
Int transOfFactor(Int itype, char uplo) {
  return cblas::trans((uplo == 'U') == (itype == 3) ? kAdjoint<T> : 'N');
}

template <class T>
void transformBackPacked(Int itype, char uplo, Int n, Int count, T* bp, T* z, Int ldz) {
  const Int trans = transOfFactor<T>(itype, uplo);
  for (std::ptrdiff_t j = 0; j < count; j++) {
    if (itype == 3) {
      blas<T, "tpmv">(cblas::uplo(uplo), trans, cblas::diag('N'), n, bp, z + j * ldz, Int{1});
    } else {
      blas<T, "tpsv">(cblas::uplo(uplo), trans, cblas::diag('N'), n, bp, z + j * ldz, Int{1});
    }
  }
}

template <class T>
void transformBack(Int itype, char uplo, Int n, Int count, T* b, Int ldb, T* z, Int ldz) {
  const Int triangle = cblas::uplo(uplo), trans = transOfFactor<T>(itype, uplo), diag = cblas::diag('N');
  const T one{1};
  if (itype == 3) {
    blas<T, "trmm">(cblas::kLeft, triangle, trans, diag, n, count, cblas::scalar(one), b, ldb, z, ldz);
  } else {
    blas<T, "trsm">(cblas::kLeft, triangle, trans, diag, n, count, cblas::scalar(one), b, ldb, z, ldz);
  }
}

template <class T, Name reduce, Name diagonalize, class... Workspace>
Int spgvd(Int itype, char jobz, char uplo, Int n, T* ap, T* bp, Real<T>* w, T* z, Int ldz, Workspace... workspace) {
  if (const Int minor = lapack<T, "pptrf">(uplo, n, bp)) return n + minor;
  lapack<T, reduce>(itype, uplo, n, ap, bp);
  if (lapack<T, diagonalize>(jobz, uplo, n, ap, w, z, ldz, workspace...) != 0) return 1;
  if (jobz == 'V') transformBackPacked(itype, uplo, n, n, bp, z, ldz);
  return 0;
}

// In the next two, an `info` above n would be read as a fault of B.

template <class T, Name reduce, Name select, class... Rest>
Int spgvx(Int itype, char jobz, char range, char uplo, Int n, T* ap, T* bp, Real<T> vl, Real<T> vu, Int il, Int iu,
          Real<T> abstol, Int* m, Real<T>* w, T* z, Int ldz, Rest... rest) {
  *m = 0;
  if (const Int minor = lapack<T, "pptrf">(uplo, n, bp)) return n + minor;
  lapack<T, reduce>(itype, uplo, n, ap, bp);
  const Int info = lapack<T, select>(jobz, range, uplo, n, ap, vl, vu, il, iu, abstol, m, w, z, ldz, rest...);
  if (jobz == 'V') transformBackPacked(itype, uplo, n, *m, bp, z, ldz);
  return std::min(info, n);
}

template <class T, Name reduce, Name select, class... Rest>
Int sygvx(Int itype, char jobz, char range, char uplo, Int n, T* a, Int lda, T* b, Int ldb, Real<T> vl, Real<T> vu,
          Int il, Int iu, Real<T> abstol, Int* m, Real<T>* w, T* z, Int ldz, T* work, Int lwork, Rest... rest) {
  const auto solveStandard = [&] {
    return lapack<T, select>(jobz, range, uplo, n, a, lda, vl, vu, il, iu, abstol, m, w, z, ldz, work, lwork, rest...);
  };
  if (lwork == -1) return solveStandard();
  *m = 0;
  if (n == 0) return 0;
  if (const Int minor = lapack<T, "potrf">(uplo, n, b, ldb)) return n + minor;
  lapack<T, reduce>(itype, uplo, n, a, lda, b, ldb);
  const Int info = solveStandard();
  if (jobz == 'V') transformBack(itype, uplo, n, *m, b, ldb, z, ldz);
  return std::min(info, n);
}

template <class T>
bool provideMembers() {
  using R = Real<T>;
  const std::string letter(1, kPrecision<T>);
  if constexpr (kComplex<T>) {
    provide(letter + "hpgvd", &spgvd<T, "hpgst", "hpevd", T*, Int, R*, Int, Int*, Int>);
    provide(letter + "hpgvx", &spgvx<T, "hpgst", "hpevx", T*, R*, Int*, Int*>);
    provide(letter + "hegvx", &sygvx<T, "hegst", "heevx", R*, Int*, Int*>);
  } else {
    provide(letter + "spgvd", &spgvd<T, "spgst", "spevd", T*, Int, Int*, Int>);
    provide(letter + "spgvx", &spgvx<T, "spgst", "spevx", T*, Int*, Int*>);
    provide(letter + "sygvx", &sygvx<T, "sygst", "syevx", Int*, Int*>);
  }
  return true;
}

[[maybe_unused]] const bool provided = provideMembers<float>() && provideMembers<double>() &&
                                       provideMembers<std::complex<float>>() && provideMembers<std::complex<double>>();

}  // namespace
}  // namespace lapack_native
