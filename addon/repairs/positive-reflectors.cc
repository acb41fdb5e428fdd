// larfgp, behind geqrfp and the CS decompositions. It divides by α − β, which is about ‖x‖²/2α. For a small vector that
// is nearly reduced already, LAPACK lets that become subnormal, and then overflows or loses digits.
#include <algorithm>

#include "repairs/columns.h"
#include "repairs/trial.h"

namespace lapack_native::repairs {
namespace {

template <class T>
struct PositiveReflector {
  using R = Real<T>;
  using Wide = WithParts<T, double>;

  /** H = I − τ·v·vᴴ with Hᴴ·(α, x) = (β, 0) and β ≥ 0. β replaces α, and v, but for its leading 1, replaces x. */
  static void larfgp(const Int* n, T* alpha, T* x, const Int* incx, T* tau) {
    const Index count = *n - 1, step = *incx;
    double largest = count >= 0 ? maxAbs(1, alpha) : 0;
    for (Index i = 0; i < count; i++) largest = std::max(largest, maxAbs(1, x + i * step));
    if (largest == 0 || std::isinf(largest)) return original<&larfgp>(n, alpha, x, incx, tau);

    const int e = exponentOf(largest);
    const Wide head = shifted(Wide(*alpha), -e);
    const double re = std::real(head), im = std::imag(head);
    double rest = im * im;
    for (Index i = 0; i < count; i++) rest += std::norm(shifted(Wide(x[i * step]), -e));
    const double beta = std::sqrt(re * re + rest);
    *alpha = static_cast<R>(shifted(beta, e));
    if (std::sqrt(rest) <= kEps<T> * beta) {
      for (Index i = 0; i < count; i++) x[i * step] = 0;
      *tau = R(re > 0 ? 0 : 2);
      return;
    }
    // Parlett's formula for Re α − β, which does not cancel.
    const Wide difference = (head - re) + (re > 0 ? -rest / (re + beta) : re - beta);
    *tau = T(-difference / beta);
    const Wide reciprocal = 1.0 / difference;
    for (Index i = 0; i < count; i++) x[i * step] = T(shifted(Wide(x[i * step]), -e) * reciprocal);
  }

  /** Where the backend's own calls cannot be redirected, a factorization that is not finite is done over. */
  static Int lapackeGeqrfp(int layout, Int m, Int n, T* data, Int lda, T* tau, T* work, Int lwork) {
    const Columns<T> a{data, m, n, lda};
    const Index steps = std::min(m, n);
    Int info = 0;
    const auto tuned = [&] { info = original<&lapackeGeqrfp>(layout, m, n, data, lda, tau, work, lwork); };
    const auto isRight = [&] {
      for (Index j = 0; j < n; j++) {
        if (std::isinf(maxAbs(m, &a(0, j)))) return false;
      }
      return true;
    };
    if (lwork == -1) return tuned(), info;
    if (a.attempt(tuned, isRight)) return info;
    for (Index j = 0; j < steps; j++) {
      const Int length = static_cast<Int>(m - j), step = 1;
      larfgp(&length, &a(j, j), &a(j, j) + 1, &step, tau + j);
      for (Index k = j + 1; k < n; k++) {
        T product = a(j, k);
        for (Index i = j + 1; i < m; i++) product += conjugate(a(i, j)) * a(i, k);
        product *= conjugate(tau[j]);
        a(j, k) -= product;
        for (Index i = j + 1; i < m; i++) a(i, k) -= a(i, j) * product;
      }
    }
    return 0;
  }

  static bool isSound(decltype(&larfgp) reflect) {
    const Int n = 2, step = 1;
    const R head = shifted(Limits<T>::min(), Limits<T>::digits + 10), ratio = R(4.3) * kEps<T>;
    T alpha = head, x[2] = {head * ratio}, tau;
    reflect(&n, &alpha, x, &step, &tau);
    return isNear(x[0], T(-2 / ratio));
  }
};

[[maybe_unused]] const bool offered = forEachPrecision([]<class T>(T, const std::string& letter) {
  offerRepair<&PositiveReflector<T>::larfgp>(letter + "larfgp_", PositiveReflector<T>::isSound);
  offerRepair<&PositiveReflector<T>::lapackeGeqrfp>("LAPACKE_" + letter + "geqrfp_work", reaches(letter + "larfgp_"));
});

}  // namespace
}  // namespace lapack_native::repairs
