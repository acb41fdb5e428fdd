// The routines that apply reflectors, for the cases in which LAPACK's own leave their arrays.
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
struct Reflectors {
  /** LAPACK's search for the last nonzero of C starts outside it if C is empty or v is zero. */
  static void larfx(char side, Int m, Int n, const T* v, T tau, T* c, Int ldc, T* work) {
    const auto isZero = [](T element) { return element == T{}; };
    if (m == 0 || n == 0 || std::all_of(v, v + (side == 'L' ? m : n), isZero)) return;
    lapack<T, "larfx">(side, m, n, v, tau, c, ldc, work);
  }

  /** In one of its eight cases LAPACK 3.11 takes ldb for ldwork, so there the two are made equal. */
  static void tprfb(char side, char trans, char direct, char storev, Int m, Int n, Int k, Int l, const T* v, Int ldv,
                    const T* t, Int ldt, T* a, Int lda, T* b, Int ldb, T* work, Int ldwork) {
    const auto apply = [&](T* block, Int ldblock, T* room, Int ldroom) {
      lapack<T, "tprfb">(side, trans, direct, storev, m, n, k, l, v, ldv, t, ldt, a, lda, block, ldblock, room, ldroom);
    };
    if (side != 'L' || direct != 'F' || storev != 'R' || l == 0 || ldb == ldwork) return apply(b, ldb, work, ldwork);
    const Int ld = std::max(m, k);
    const std::size_t size = static_cast<std::size_t>(ld) * static_cast<std::size_t>(n);
    const Scratch<T> copy(size), room(size);
    lapack<T, "lacpy">('A', m, n, b, ldb, copy.data(), ld);
    apply(copy.data(), ld, room.data(), ld);
    lapack<T, "lacpy">('A', m, n, copy.data(), ld, b, ldb);
  }

  Reflectors() {
    provide(kPrecision<T> + std::string("larfx"), &larfx);
    provide(kPrecision<T> + std::string("tprfb"), &tprfb);
  }
};

const Reflectors<float> sReflectors;
const Reflectors<double> dReflectors;
const Reflectors<std::complex<float>> cReflectors;
const Reflectors<std::complex<double>> zReflectors;

}  // namespace
}  // namespace lapack_native
