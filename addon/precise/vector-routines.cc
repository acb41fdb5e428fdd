// The routines of lib/routines/precise/helpers.decl.
#include "kernels/buffer.h"
#include "kernels/products.h"
#include "precise/backward-error.h"
#include "precise/groups.h"

namespace lapack_native::precise {
namespace {

/** A vector with an increment, which runs backwards from the end of its array if that is negative. */
template <class T>
struct Strided {
  using Parts = std::tuple<T*, Int>;
  T* data;
  Int step;

  T& at(Index i, Index n) const { return data[(step < 0 ? i - n + 1 : i) * step]; }
};

template <class T>
struct Routines {
  using R = Real<T>;

  /** y = α·|A|·|x| + β·|y|. Each component is moved away from zero by `guard`, unless all its terms are zero. */
  static void addMagnitudes(const View<T>& a, double guard, R alpha, Strided<const T> x, R beta, Strided<R> y) {
    const Index m = a.rows, n = a.cols;
    if (alpha == 0 && beta == 1) return;
    Buffer<double> weights(n), sums(m, 0), terms(m, 0);
    if (alpha != 0) {
      for (Index j = 0; j < n; j++) weights[j] = alpha * abs1(x.at(j, n));
      kernels::magnitudes(a, weights.data(), sums.data());
      // A sum of zero may have underflowed, which a product with zeros and ones cannot.
      if (std::find(&sums[0], &sums[0] + m, 0.0) != &sums[0] + m) {
        for (Index j = 0; j < n; j++) weights[j] = x.at(j, n) != T(0);
        kernels::magnitudes(a, weights.data(), terms.data());
      }
    }
    for (Index i = 0; i < m; i++) {
      R& yi = y.at(i, m);
      const bool kept = beta != 0 && yi != 0;
      const double sum = kept ? sums[i] + beta * abs1(yi) : sums[i];
      yi = static_cast<R>(kept || sums[i] != 0 || terms[i] != 0 ? sum + std::copysign(guard, sum) : 0);
    }
  }

  static void geamv(char trans, Int m, Int n, R alpha, const T* a, Int lda, Strided<const T> x, R beta, Strided<R> y) {
    if (m > 0 && n > 0) addMagnitudes(View<T>::full(a, m, n, lda).op(trans), underflowGuard<T>(n), alpha, x, beta, y);
  }

  static void gbamv(char trans, Int m, Int n, Int kl, Int ku, R alpha, const T* ab, Int ldab, Strided<const T> x,
                    R beta, Strided<R> y) {
    if (m == 0 || n == 0) return;
    addMagnitudes(View<T>::band(ab, m, n, kl, ku, ldab).op(trans), underflowGuard<T>(n), alpha, x, beta, y);
  }

  /** Conjugation changes no magnitude, so this is la_heamv too. */
  static void syamv(char uplo, Int n, R alpha, const T* a, Int lda, Strided<const T> x, R beta, Strided<R> y) {
    if (n == 0) return;
    const View<T> matrix = View<T>::full(a, n, n, lda).triangle(uplo, Mirror::symmetric);
    addMagnitudes(matrix, underflowGuard<T>(n), alpha, x, beta, y);
  }

  static void linBerr(Int n, Int nz, Int nrhs, const T* res, const R* ayb, R* berr) {
    for (Index j = 0; j < nrhs; j++) berr[j] = backwardError(n, res + j * n, ayb + j * n, underflowGuard<T>(nz));
  }

  static void wwaddw(Int n, T* x, T* y, const T* w) {
    for (Index i = 0; i < n; i++) {
      const Doubled<T> sum = Doubled<T>::sum(x[i], w[i]);
      x[i] = sum.head, y[i] += sum.tail;
    }
  }

  template <bool kDivides>
  static void scaleRows(Int m, Int n, const R* d, T* x, Int ldx) {
    for (Index j = 0; j < n; j++) {
      for (Index i = 0; i < m; i++) kDivides ? x[i + j * ldx] /= d[i] : x[i + j * ldx] *= d[i];
    }
  }

  static void provideAll() {
    const std::string prefix = kPrecision<T> + std::string("la");
    provideGrouped<geamv>(prefix + "_geamv");
    provideGrouped<gbamv>(prefix + "_gbamv");
    provideGrouped<syamv>(prefix + "_syamv");
    if (kComplex<T>) provideGrouped<syamv>(prefix + "_heamv");
    provide(prefix + "_lin_berr", linBerr);
    provide(prefix + "_wwaddw", wwaddw);
    provide(prefix + "scl2", scaleRows<false>);
    provide(prefix + "rscl2", scaleRows<true>);
  }
};

#define PROVIDE(T) Routines<T>::provideAll();
[[maybe_unused]] const bool kProvided = [] {
  FOR_EACH_SCALAR(PROVIDE)
  return true;
}();

}  // namespace
}  // namespace lapack_native::precise
