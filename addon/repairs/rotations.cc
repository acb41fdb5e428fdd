// LAPACK's complex largv never returns from a NaN beside a zero. Finite input can give it one, since the reduction of a
// band pair may overflow, so where the dynamic loader allows it (ELF), LAPACK's own calls of largv come here first.
#ifdef __ELF__

#include <complex>
#include <cstddef>
#include <limits>
#include <string>

#include "backend/library.h"
#include "backend/scalar.h"
#include "kernels/arithmetic.h"

namespace lapack_native {
namespace {

/** Generates the rotations that zero each y against its x. A pair that is not finite gives NaN. */
template <class R, class T = std::complex<R>>
void largv(const Int* n, T* x, const Int* incx, T* y, const Int* incy, R* c, const Int* incc) {
  static auto* const original = backend::require<decltype(largv<R>)>(kPrecision<T> + std::string("largv_"));
  for (std::ptrdiff_t first = 0, end = 0; first < *n; first = ++end) {
    while (end < *n && isFinite(x[end * *incx]) && isFinite(y[end * *incy])) end++;
    const Int count = static_cast<Int>(end - first);
    original(&count, x + first * *incx, incx, y + first * *incy, incy, c + first * *incc, incc);
    if (end < *n) x[end * *incx] = y[end * *incy] = c[end * *incc] = std::numeric_limits<R>::quiet_NaN();
  }
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

void clargv_(const Int* n, std::complex<float>* x, const Int* incx, std::complex<float>* y, const Int* incy, float* c,
             const Int* incc) {
  largv(n, x, incx, y, incy, c, incc);
}

void zlargv_(const Int* n, std::complex<double>* x, const Int* incx, std::complex<double>* y, const Int* incy,
             double* c, const Int* incc) {
  largv(n, x, incx, y, incy, c, incc);
}
}
#pragma GCC visibility pop

}  // namespace lapack_native

#endif
