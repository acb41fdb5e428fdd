// Residuals of A·X + X·B = C and of A·X = B·X·Λ, against the matrices as they were given.
#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "backend/function.h"
#include "functions/probe.h"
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
  if constexpr (std::is_same_v<T, Complex>) provide("zeigresid", &eigresid);
});

}  // namespace
}  // namespace lapack_native::functions
