// orbdb5 and orbdb6. LAPACK's differ by version: until 3.12 they take ‖x‖ to be 1 and let two digits of orthogonality
// go, and orbdb5 ignores the increments when it tries other vectors.
#include <algorithm>
#include <cmath>
#include <complex>
#include <string>

#include "backend/function.h"
#include "backend/lapack.h"
#include "backend/scalar.h"
#include "kernels/arithmetic.h"
#include "memory/scratch.h"

namespace lapack_native {
namespace {

namespace cblas = cblas;

/** The orthogonal complement of the range of Q, whose top m1 and bottom m2 rows are stored apart. */
template <class T>
struct Complement {
  Int m1, m2, n;
  const T *q1, *q2;
  Int ldq1, ldq2;
  Scratch<T> coefficients{static_cast<std::size_t>(n) + 1};

  Index length() const { return Index{m1} + m2; }

  double norm(const T* x) const {
    double squares = 0;
    for (Index i = 0; i < length(); i++) squares += std::norm(std::complex<double>(x[i]));
    return std::sqrt(squares);
  }

  /** x := x − Q·Qᴴ·x. */
  void subtractRange(T* x) const {
    const auto add = [&](char trans, T sign, Int m, const T* q, Int ldq, const T* from, T* to) {
      const T one = 1;
      blas<T, "gemv">(cblas::trans(trans), m, n, cblas::scalar(sign), q, ldq, from, Int{1}, cblas::scalar(one), to,
                      Int{1});
    };
    T* const y = coefficients.data();
    std::fill_n(y, n, T{});
    add(kAdjoint<T>, 1, m1, q1, ldq1, x, y);
    add(kAdjoint<T>, 1, m2, q2, ldq2, x + m1, y);
    add('N', -1, m1, q1, ldq1, y, x);
    add('N', -1, m2, q2, ldq2, y, x + m1);
  }

  /**
   * Projects an x of about unit size, and says whether anything is left. By Kahan and Parlett's "twice is enough", a
   * pass that keeps 1/√2 of the norm leaves x orthogonal, and if two do not, x was in the range up to rounding.
   */
  bool project(T* x) const {
    double before = norm(x);
    const double noise = 2 * (n + 1.0) * kEps<T> * before;
    for (int pass = 0; pass < 2; pass++) {
      subtractRange(x);
      const double after = norm(x);
      if (std::isfinite(after) && after <= noise) break;
      if (!(after < before / std::sqrt(2.0))) return true;
      before = after;
    }
    std::fill_n(x, length(), T{});
    return false;
  }
};

/** With `kInsist`, the projection of a coordinate vector takes the place of one that vanishes. */
template <class T, bool kInsist>
Int orthogonalize(Int m1, Int m2, Int n, T* x1, Int incx1, T* x2, Int incx2, const T* q1, Int ldq1, const T* q2,
                  Int ldq2) {
  const Complement<T> complement{m1, m2, n, q1, q2, ldq1, ldq2};
  const Index length = complement.length();
  const auto given = [&](Index i) -> T& { return i < m1 ? x1[i * incx1] : x2[(i - m1) * incx2]; };

  double largest = 0;
  for (Index i = 0; i < length; i++) largest = std::max(largest, largestPart(given(i)));
  int exponent = largest > 0 && std::isfinite(largest) ? exponentOf(largest) : 0;
  const Scratch<T> x(length + 1);
  for (Index i = 0; i < length; i++) x[i] = shifted(given(i), -exponent);

  for (Index axis = 0; !complement.project(x.data()) && kInsist && axis < length; axis++) {
    x[axis] = 1;
    exponent = 0;
  }
  for (Index i = 0; i < length; i++) given(i) = shifted(x[i], exponent);
  return 0;
}

template <class... T>
bool provideMembers() {
  (provide(kPrecision<T> + std::string(kComplex<T> ? "unbdb5" : "orbdb5"), &orthogonalize<T, true>), ...);
  (provide(kPrecision<T> + std::string(kComplex<T> ? "unbdb6" : "orbdb6"), &orthogonalize<T, false>), ...);
  return true;
}

[[maybe_unused]] const bool provided = provideMembers<float, double, std::complex<float>, std::complex<double>>();

}  // namespace
}  // namespace lapack_native
