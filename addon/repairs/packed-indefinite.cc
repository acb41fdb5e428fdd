// The routines that factor a packed indefinite matrix. LAPACK's own take a NaN in the last pivot for half of a 2×2
// block, and write outside their arrays. Finite input can come to that too, by overflow, so no check of the arguments
// helps. These run the same algorithm in full storage, where LAPACK tests for NaN.
#include <algorithm>
#include <complex>
#include <cstddef>
#include <string>

#include "backend/function.h"
#include "backend/lapack.h"
#include "backend/scalar.h"
#include "memory/scratch.h"

namespace lapack_native {
namespace {

/** Calls visit(offset in full storage, offset in packed storage, length) for each column of the triangle. */
template <class Visit>
void forEachColumn(char uplo, std::size_t n, Visit visit) {
  for (std::size_t j = 0, packed = 0; j < n; j++) {
    const std::size_t length = uplo == 'U' ? j + 1 : n - j;
    visit(j * n + (uplo == 'U' ? 0 : j), packed, length);
    packed += length;
  }
}

template <class T, bool kHermitian>
struct PackedIndefinite {
  static constexpr Name kFullTrf = kHermitian ? Name("hetrf") : Name("sytrf");
  static constexpr Name kTrs = kHermitian ? Name("hptrs") : Name("sptrs");
  static constexpr Name kSvx = kHermitian ? Name("hpsvx") : Name("spsvx");

  static Int factor(char uplo, Int n, const T* ap, T* afp, Int* ipiv) {
    if (n == 0) return 0;
    const auto order = static_cast<std::size_t>(n);
    const Scratch<T> a(order * order);
    forEachColumn(uplo, order, [&](auto at, auto from, auto length) { std::copy_n(ap + from, length, &a[at]); });
    T work;  // With room for no block, LAPACK eliminates column by column, as the packed routine does.
    const Int info = lapack<T, kFullTrf>(uplo, n, a.data(), n, ipiv, &work, Int{1});
    forEachColumn(uplo, order, [&](auto at, auto to, auto length) { std::copy_n(&a[at], length, afp + to); });
    return info;
  }

  static Int trf(char uplo, Int n, T* ap, Int* ipiv) { return factor(uplo, n, ap, ap, ipiv); }

  static Int sv(char uplo, Int n, Int nrhs, T* ap, Int* ipiv, T* b, Int ldb) {
    const Int info = trf(uplo, n, ap, ipiv);
    return info != 0 ? info : lapack<T, kTrs>(uplo, n, nrhs, ap, ipiv, b, ldb);
  }

  /** The last workspace holds integers for real T, and reals for complex T. */
  static Int svx(char fact, char uplo, Int n, Int nrhs, const T* ap, T* afp, Int* ipiv, const T* b, Int ldb, T* x,
                 Int ldx, Real<T>* rcond, Real<T>* ferr, Real<T>* berr, T* work, void* more) {
    if (const Int info = fact == 'N' ? factor(uplo, n, ap, afp, ipiv) : 0; info != 0) {
      *rcond = 0;
      return info;
    }
    return lapack<T, kSvx>('F', uplo, n, nrhs, ap, afp, ipiv, b, ldb, x, ldx, rcond, ferr, berr, work, more);
  }

  PackedIndefinite() {
    const std::string prefix = kPrecision<T> + std::string(kHermitian ? "hp" : "sp");
    provide(prefix + "trf", &trf);
    provide(prefix + "sv", &sv);
    provide(prefix + "svx", &svx);
  }
};

const PackedIndefinite<float, false> ssp;
const PackedIndefinite<double, false> dsp;
const PackedIndefinite<std::complex<float>, false> csp;
const PackedIndefinite<std::complex<double>, false> zsp;
const PackedIndefinite<std::complex<float>, true> chp;
const PackedIndefinite<std::complex<double>, true> zhp;

}  // namespace
}  // namespace lapack_native
