// Residuals of A·X + sign·X·op(B) = C and of A·X = B·X·Λ, against the matrices as they were given.
#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "backend/function.h"
#include "kernels/buffer.h"
#include "kernels/products.h"
#include "kernels/submatrix.h"

namespace lapack_native::functions {
namespace {

/** R = C − A·X in doubled precision. All but A are contiguous, and a null C is zero. */
template <class T>
void subtractProduct(const View<T>& a, const T* x, Index count, const T* c, T* r) {
  std::vector<kernels::Trial<T>> trials(count);
  for (Index j = 0; j < count; ++j) trials[j] = {c ? c + j * a.rows : nullptr, x + j * a.cols};
  kernels::residuals<T>(a, kernels::Precision::doubled, trials, r);
}

/** A·X as `head` + `tail`, with an error of the order of eps². */
template <class T>
void doubledProduct(const View<T>& a, const T* x, Index count, T* head, T* tail) {
  subtractProduct<T>(a, x, count, nullptr, head);
  std::transform(head, head + a.rows * count, head, std::negate{});
  subtractProduct(a, x, count, head, tail);
  std::transform(tail, tail + a.rows * count, tail, std::negate{});
}

/** The moduli of a contiguous matrix. */
template <class T>
struct Moduli : Buffer<double> {
  Submatrix<double> all;
  Moduli(const T* a, Int m, Int n) : Buffer<double>(Index{m} * n), all{data(), m, n, m} {
    for (Index k = 0; k < Index{m} * n; ++k) data()[k] = abs1(a[k]);
  }
};

/** A size over the one that would explain it, where 0/0 is no error and NaN the worst. */
double ratio(double residual, double scale) {
  return residual == 0 ? 0 : std::isnan(residual / scale) ? kInfinity : residual / scale;
}

template <class T>
void sylvresid(Int m, Int n, T* a, Int hasB, T* b, T* x, T* c, double floor, T* r, double* entrywise, double* error) {
  const Index size = Index{m} * n;
  Buffer<T> head(size), tail(size, T{});
  std::copy_n(c, size, head.data());
  const Moduli<T> absX(x, m, n), scale(c, m, n);
  if (hasB) {
    doubledProduct(View<T>::full(x, m, n, m), b, n, head.data(), tail.data());
    for (Index k = 0; k < size; ++k) {
      const auto sum = Doubled<T>::sum(c[k], -head[k]);
      head[k] = sum.head, tail[k] = sum.tail - tail[k];
    }
    multiply<double>(1, absX.all, false, Moduli<T>(b, n, n).all, 1, scale.all);
  }
  subtractProduct(View<T>::full(a, m, m, m), x, n, head.data(), r);
  multiply<double>(1, Moduli<T>(a, m, m).all, false, absX.all, 1, scale.all);

  // The envelope rows·colsᵀ of the scales is what they would be if no entry were small for its row and column.
  std::vector<double> rows(m);
  for (Index k = 0; k < size; ++k) r[k] += tail[k], rows[k % m] = std::max(rows[k % m], scale[k]);
  *entrywise = *error = 0;
  for (Int j = 0; j < n; ++j) {
    double col = 0;
    for (Int i = 0; i < m; ++i) col = std::max(col, ratio(scale.all(i, j), rows[i]));
    for (Int i = 0; i < m; ++i) {
      const double residual = abs1(r[i + Index{j} * m]);
      *entrywise = std::max(*entrywise, ratio(residual, scale.all(i, j)));
      *error = std::max(*error, ratio(residual, scale.all(i, j) + floor * rows[i] * col));
    }
  }
}

/** A vector, and what it would be if nothing had cancelled on the way to it. */
template <class T>
struct Probe {
  Buffer<T> value;
  Buffer<double> scale;

  explicit Probe(Int n) : value(n), scale(n) {
    // Steps of the golden ratio follow no pattern that a matrix is likely to have.
    for (Int i = 0; i < n; ++i)
      scale[i] = abs1(value[i] = static_cast<Real<T>>(2 * std::fmod(0.6180339887 * (i + 1), 1) - 1));
  }

  Probe(T* a, Int m, Int n, bool adjoint, const Probe& v) : value(m), scale(m) {
    multiply<T>(1, {a, m, n, m}, adjoint, {v.value.data(), n, 1, n}, 0, {value.data(), m, 1, m});
    kernels::magnitudes(View<T>::full(a, m, n, m).op(adjoint ? 'T' : 'N'), v.scale.data(), scale.data());
  }
};

template <class T>
double sylvprobe(char trans, Int m, Int n, T* a, double sign, T* b, T* x, Int hasC, T* c) {
  /** A row may have the errors of one that is this fraction of the mean. */
  constexpr double kSmallRow = 1.0 / 4;
  const Probe<T> v(n), ax(a, m, m, false, {x, m, n, false, v});
  const auto add = [&](Real<T> factor, const Probe<T>& term) {
    for (Int i = 0; i < m; ++i) ax.value[i] += factor * term.value[i], ax.scale[i] += term.scale[i];
  };
  if (sign != 0) add(static_cast<Real<T>>(sign), {x, m, n, false, {b, n, n, trans == 'C', v}});
  if (hasC) add(-1, {c, m, n, false, v});
  double mean = 0, error = 0;
  for (Int i = 0; i < m; ++i) mean += ax.scale[i] / m;
  for (Int i = 0; i < m; ++i) error = std::max(error, ratio(abs1(ax.value[i]), ax.scale[i] + kSmallRow * mean));
  return error;
}

using Complex = std::complex<double>;

Doubled<double> exactProduct(double x, double y) { return {x * y, std::fma(x, y, -(x * y))}; }

void eigresid(Int n, Complex* a, Int hasB, Complex* b, Complex* w, Complex* x, Complex* r) {
  const Index size = Index{n} * n;
  Buffer<Complex> head(size), tail(size, Complex{});
  if (hasB) doubledProduct(View<Complex>::full(b, n, n, n), x, n, head.data(), tail.data());
  for (Index k = 0; k < size; ++k) {
    const Complex lambda = w[k / n], y = hasB ? head[k] : x[k];
    const auto re = exactProduct(lambda.real(), y.real()) + exactProduct(-lambda.imag(), y.imag());
    const auto im = exactProduct(lambda.real(), y.imag()) + exactProduct(lambda.imag(), y.real());
    head[k] = {re.head, im.head}, tail[k] = Complex{re.tail, im.tail} + lambda * tail[k];
  }
  subtractProduct(View<Complex>::full(a, n, n, n), x, n, head.data(), r);
  for (Index k = 0; k < size; ++k) r[k] = -(r[k] + tail[k]);
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "sylvresid", &sylvresid<T>);
  provide(letter + "sylvprobe", &sylvprobe<T>);
  if constexpr (std::is_same_v<T, Complex>) provide("zeigresid", &eigresid);
});

}  // namespace
}  // namespace lapack_native::functions
