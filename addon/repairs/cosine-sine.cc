// A CS decomposition that LAPACK 3.11 gets wrong for some legal arguments, called only with those it gets right.
#include <algorithm>
#include <complex>
#include <cstddef>
#include <limits>
#include <new>
#include <string>

#include "backend/function.h"
#include "backend/library.h"
#include "backend/scalar.h"
#include "memory/scratch.h"

namespace lapack_native {
namespace {

using Index = std::ptrdiff_t;

/** A member's name: dorcsd or zuncsd for "csd". */
template <class T>
std::string memberName(const std::string& stem) {
  return std::string(1, kPrecision<T>) + (kComplex<T> ? "un" : "or") + stem;
}

/**
 * orbdb3, which this calls when X₂₁ has the fewest rows, walks X₂₁ with the leading dimension of X₁₁. So the blocks are
 * stacked in one matrix, where the two are equal.
 */
template <class T>
Int orcsd2by1(char jobu1, char jobu2, char jobv1t, Int m, Int p, Int q, T* x11, Int ldx11, T* x21, Int ldx21,
              Real<T>* theta, T* u1, Int ldu1, T* u2, Int ldu2, T* v1t, Int ldv1t) {
  constexpr Int kColumnMajor = 102;
  const Int ldx = std::max(m, 1);
  const Scratch<T> x(Index{ldx} * q + m + 1);
  for (Index j = 0; j < q; j++) {
    std::copy_n(x11 + j * ldx11, p, &x[j * ldx]);
    std::copy_n(x21 + j * ldx21, m - p, &x[j * ldx + p]);
  }

  const Index bidiagonals = 17 * Index{std::min({p, m - p, q, m - q})} + 11;
  const Scratch<Real<T>> rwork(bidiagonals);
  const Scratch<Int> iwork(Index{m} + 1);
  const auto with = [&]<class... Workspace>(Workspace... workspace) {
    using Routine = Int(Int, char, char, char, Int, Int, Int, T*, Int, T*, Int, Real<T>*, T*, Int, T*, Int, T*, Int,
                        Workspace..., Int*);
    static const auto routine = backend::require<Routine>("LAPACKE_" + memberName<T>("csd2by1_work"));
    return routine(kColumnMajor, jobu1, jobu2, jobv1t, m, p, q, &x[0], ldx, &x[p], ldx, theta, u1, ldu1, u2, ldu2, v1t,
                   ldv1t, workspace..., iwork.data());
  };
  const auto call = [&](T* work, Int lwork) {
    if constexpr (kComplex<T>) {
      return with(work, lwork, rwork.data(), static_cast<Int>(bidiagonals));
    } else {
      return with(work, lwork);
    }
  };

  T best{};
  call(&best, -1);
  // Single precision may round the answer down, even below the least length.
  const double lwork = std::max<double>(std::real(best), 4.0 * m + 8 + static_cast<double>(bidiagonals));
  if (lwork > std::numeric_limits<Int>::max()) throw std::bad_alloc();
  const Scratch<T> work(static_cast<std::size_t>(lwork));
  return call(work.data(), static_cast<Int>(lwork));
}

template <class... T>
bool provideMembers() {
  (provide(memberName<T>("csd2by1"), &orcsd2by1<T>), ...);
  return true;
}

[[maybe_unused]] const bool provided = provideMembers<float, double, std::complex<float>, std::complex<double>>();

}  // namespace
}  // namespace lapack_native
