// LAPACK's symmetric equilibration reports a breakdown of its iteration as info = -1, as if `uplo` were illegal.
#include <complex>
#include <string>

#include "backend/function.h"
#include "backend/lapack.h"
#include "backend/scalar.h"

namespace lapack_native {
namespace {

template <class T>
struct Equilibration {
  template <Name name>
  static Int syequb(char uplo, Int n, const T* a, Int lda, Real<T>* s, Real<T>* scond, Real<T>* amax, T* work) {
    const Int info = lapack<T, name>(uplo, n, a, lda, s, scond, amax, work);
    return info < 0 ? 1 : info;
  }

  Equilibration() {
    provide(kPrecision<T> + std::string("syequb"), &syequb<"syequb">);
    if constexpr (kComplex<T>) provide(kPrecision<T> + std::string("heequb"), &syequb<"heequb">);
  }
};

const Equilibration<float> sEquilibration;
const Equilibration<double> dEquilibration;
const Equilibration<std::complex<float>> cEquilibration;
const Equilibration<std::complex<double>> zEquilibration;

}  // namespace
}  // namespace lapack_native
