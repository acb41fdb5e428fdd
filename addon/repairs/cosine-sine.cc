// CS decomposition routines that LAPACK 3.11 gets wrong for some legal arguments, called only with those it gets right.
#include <algorithm>
#include <cmath>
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

/** A member's name: dorbdb5 or zunbdb5 for "bdb5". */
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

template <class T>
T timesPowerOfTwo(T value, int exponent) {
  if constexpr (kComplex<T>) {
    return {std::ldexp(value.real(), exponent), std::ldexp(value.imag(), exponent)};
  } else {
    return std::ldexp(value, exponent);
  }
}

/** The power of two nearest to ‖x‖, or 0 if that is zero or not finite. */
template <class T>
int normExponent(const T* x, Index length) {
  double largest = 0;
  for (Index i = 0; i < length; i++) {
    largest = std::max<double>({largest, std::abs(std::real(x[i])), std::abs(std::imag(x[i]))});
  }
  if (largest == 0 || !std::isfinite(largest)) return 0;
  double squares = 0;
  for (Index i = 0; i < length; i++) squares += std::norm(std::complex<double>(x[i]) / largest);
  return std::isnan(squares) ? 0 : static_cast<int>(std::lround(std::log2(largest) + std::log2(squares) / 2));
}

/**
 * orbdb5 and orbdb6 take ‖x‖ to be 1 when they decide that the projection is negligible, and orbdb5 ignores the
 * increments when it tries other vectors. So they are given a contiguous x, scaled exactly to about that length.
 */
template <class T, char kVariant>
Int orthogonalize(Int m1, Int m2, Int n, T* x1, Int incx1, T* x2, Int incx2, const T* q1, Int ldq1, const T* q2,
                  Int ldq2) {
  using Routine = void(const Int*, const Int*, const Int*, T*, const Int*, T*, const Int*, const T*, const Int*,
                       const T*, const Int*, T*, const Int*, Int*);
  static const auto routine = backend::require<Routine>(memberName<T>({'b', 'd', 'b', kVariant, '_'}));

  const Index length = Index{m1} + m2;
  const auto given = [&](Index i) -> T& { return i < m1 ? x1[i * incx1] : x2[(i - m1) * incx2]; };
  const Scratch<T> x(length + 1), work(Index{n} + 1);
  for (Index i = 0; i < length; i++) x[i] = given(i);
  const int exponent = normExponent(x.data(), length);
  for (Index i = 0; i < length; i++) x[i] = timesPowerOfTwo(x[i], -exponent);

  const Int one = 1;
  Int info = 0;
  routine(&m1, &m2, &n, &x[0], &one, &x[m1], &one, q1, &ldq1, q2, &ldq2, work.data(), &n, &info);
  for (Index i = 0; i < length; i++) given(i) = timesPowerOfTwo(x[i], exponent);
  return info;
}

template <class... T>
bool provideMembers() {
  (provide(memberName<T>("csd2by1"), &orcsd2by1<T>), ...);
  (provide(memberName<T>("bdb5"), &orthogonalize<T, '5'>), ...);
  (provide(memberName<T>("bdb6"), &orthogonalize<T, '6'>), ...);
  return true;
}

[[maybe_unused]] const bool provided = provideMembers<float, double, std::complex<float>, std::complex<double>>();

}  // namespace
}  // namespace lapack_native
