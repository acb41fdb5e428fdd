// The generators of test matrices, for the cases in which LAPACK's own do not keep to their manuals.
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

template <class T>
struct Generators {
  /** With no subdiagonal LAPACK passes a negative size to the BLAS. The answer is then diag(d). */
  template <Name name>
  static Int lagsy(Int n, Int k, const Real<T>* d, T* a, Int lda, Int* iseed, T* work) {
    if (k > 0) return lapack<T, name>(n, k, d, a, lda, iseed, work);
    for (Int j = 0; j < n; j++) {
      T* column = a + static_cast<std::ptrdiff_t>(j) * lda;
      std::fill_n(column, n, T{});
      column[j] = d[j];
    }
    return 0;
  }

  /**
   * LAPACK clears all lda rows of a, and chases its rotations as much as a bandwidth past the last column of a matrix
   * that is not square. So it works on a copy with room for that.
   */
  static Int latms(Int m, Int n, char dist, Int* iseed, char sym, Real<T>* d, Int mode, Real<T> cond, Real<T> dmax,
                   Int kl, Int ku, char pack, T* a, Int lda, T* work) {
    if (m == 0 || n == 0) return 0;
    const Int below = std::min(kl, m - 1), above = std::min(ku, n - 1);
    const Int rows = pack == 'Z' ? below + above + 1 : pack == 'Q' ? above + 1 : pack == 'B' ? below + 1 : m;
    // Its method depends on whether lda reaches m.
    const Int ld = std::min(lda, std::max(rows, m));
    const std::size_t spare = m == n ? 0 : static_cast<std::size_t>(below) + static_cast<std::size_t>(above) + 1;
    const std::size_t size = static_cast<std::size_t>(ld) * (static_cast<std::size_t>(n) + spare);
    const Scratch<T> copy(size);
    std::fill_n(copy.data(), size, T{});
    const Int info =
        lapack<T, "latms">(m, n, dist, iseed, sym, d, mode, cond, dmax, kl, ku, pack, copy.data(), ld, work);
    if (info == 0) lapack<T, "lacpy">('A', rows, n, copy.data(), ld, a, lda);
    return info;
  }

  Generators() {
    provide(kPrecision<T> + std::string("latms"), &latms);
    provide(kPrecision<T> + std::string("lagsy"), &lagsy<"lagsy">);
    if constexpr (kComplex<T>) provide(kPrecision<T> + std::string("laghe"), &lagsy<"laghe">);
  }
};

const Generators<float> sGenerators;
const Generators<double> dGenerators;
const Generators<std::complex<float>> cGenerators;
const Generators<std::complex<double>> zGenerators;

}  // namespace
}  // namespace lapack_native
