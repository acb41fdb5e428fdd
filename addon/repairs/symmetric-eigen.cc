// Symmetric eigenvalue routines that LAPACK 3.11 gets wrong for some legal arguments.
#include <algorithm>
#include <complex>
#include <cstddef>
#include <string>

#include "backend/function.h"
#include "backend/lapack.h"
#include "backend/library.h"
#include "backend/scalar.h"
#include "call/fault.h"
#include "memory/scratch.h"

namespace lapack_native {
namespace {

using Index = std::ptrdiff_t;

template <class T>
struct Mrrr {
  using R = Real<T>;

  /**
   * LAPACK chooses from the eigenvalues of a 2×2 matrix by magnitude, and misreports the supports of its eigenvectors.
   * So below order 3 it finds them all, and the choice is made here.
   */
  static Int stemr(char jobz, char range, Int n, R* d, R* e, R vl, R vu, Int il, Int iu, Int* m, R* w, T* z, Int ldz,
                   Int nzc, Int* isuppz, Int* tryrac, R* work, Int lwork, Int* iwork, Int liwork) {
    const auto find = [&](char job, char which, R* diagonal, R* beside, R* values, T* vectors, Int ld, Int* supports) {
      return lapack<T, "stemr">(job, which, n, diagonal, beside, vl, vu, il, iu, m, values, vectors, ld, n, supports,
                                tryrac, work, lwork, iwork, liwork);
    };
    *m = 0;
    if (n == 0) return 0;
    // To refine no eigenvalues, LAPACK takes a loop's bound from an unset element of iwork. MKL uses an iwork of its
    // own.
    if (range == 'V' && backend::identity()->name == "mkl") *tryrac = 0;
    if (jobz == 'V' && range == 'V' && nzc < n) {
      // LAPACK holds nzc against a rougher count than that of its search, which may then find more.
      const Scratch<R> copy(2 * Index{n}), values(n);
      std::copy_n(e, n, std::copy_n(d, n, copy.data()));
      if (const Int info = find('N', 'V', &copy[0], &copy[n], values.data(), z, ldz, isuppz)) return info;
      needColumns(*m, nzc);
    }
    if (n > 2) return find(jobz, range, d, e, w, z, ldz, isuppz);

    R values[2];
    T vectors[4];
    Int supports[4];
    if (const Int info = find(jobz, 'A', d, e, values, vectors, n, supports)) return info;
    *m = 0;
    for (Int j = 0; j < n; j++) {
      if (range == 'I' ? j + 1 < il || j + 1 > iu : range == 'V' && !(vl < values[j] && values[j] <= vu)) continue;
      if (jobz == 'V') {
        needColumns(*m + 1, nzc);
        const T* vector = vectors + j * n;
        std::copy_n(vector, n, z + Index{*m} * ldz);
        isuppz[2 * *m] = vector[0] == T{} ? n : 1;
        isuppz[2 * *m + 1] = vector[n - 1] == T{} ? 1 : n;
      }
      w[(*m)++] = values[j];
    }
    return 0;
  }

  static Int stegr(char jobz, char range, Int n, R* d, R* e, R vl, R vu, Int il, Int iu, R, Int* m, R* w, T* z, Int ldz,
                   Int* isuppz, R* work, Int lwork, Int* iwork, Int liwork) {
    Int tryrac = 0;
    return stemr(jobz, range, n, d, e, vl, vu, il, iu, m, w, z, ldz, n, isuppz, &tryrac, work, lwork, iwork, liwork);
  }

  static void needColumns(Int count, Int nzc) {
    constexpr int kPlaceOfNzc = 13;
    if (count <= nzc) return;
    throw Fault("argument", kPlaceOfNzc, -1,
                "must be at least " + std::to_string(count) + " to hold the eigenvectors for (vl, vu], but got " +
                    std::to_string(nzc));
  }
};

template <class T>
bool provideMembers() {
  const std::string letter(1, kPrecision<T>);
  provide(letter + "stemr", &Mrrr<T>::stemr);
  provide(letter + "stegr", &Mrrr<T>::stegr);
  return true;
}

[[maybe_unused]] const bool provided = provideMembers<float>() && provideMembers<double>() &&
                                       provideMembers<std::complex<float>>() && provideMembers<std::complex<double>>();

}  // namespace
}  // namespace lapack_native
