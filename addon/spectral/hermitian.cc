#include "spectral/hermitian.h"

#include "backend/function.h"
#include "kernels/products.h"
#include "memory/scratch.h"

namespace lapack_native::spectral {

template <class T>
std::vector<double> rowSizes(const View<T>& a) {
  const Index n = a.rows;
  // The largest measure(|aᵢⱼ|, i, j) in each row i.
  const auto maxima = [&](const auto& measure) {
    std::vector<double> most(n);
    for (Index j = 0; j < n; j++) {
      for (Index i = j; i < a.end(j); i++) {
        const double size = largestPart(a(i, j));
        if (size == 0) continue;
        most[i] = std::max(most[i], measure(size, i, j));
        most[j] = std::max(most[j], measure(size, j, i));
      }
    }
    return most;
  };
  const auto largest = maxima([](double size, Index, Index) { return size; });
  auto sizes = maxima([&](double size, Index i, Index j) {
    return i == j ? size : std::max(size * (size / largest[j]), std::numeric_limits<double>::denorm_min());
  });
  // One step of Ruiz's scaling brings the entries of an indefinite matrix under the bound.
  std::vector<double> roots(n);
  for (Index i = 0; i < n; i++) roots[i] = std::sqrt(sizes[i]);
  const auto excess = maxima([&](double size, Index i, Index j) { return size / (roots[i] * roots[j]); });
  double least = kInfinity;
  for (Index i = 0; i < n; i++) {
    sizes[i] = std::min(sizes[i] * std::max(1.0, excess[i]), std::numeric_limits<double>::max());
    if (sizes[i] > 0) least = std::min(least, sizes[i]);
  }
  std::replace(sizes.begin(), sizes.end(), 0.0, least < kInfinity ? least : 1);
  return sizes;
}

template <class T>
bool diagonalize(Submatrix<T> a, double* w) {
  const Int n = a.rows;
  for (Int j = 0; j < n; j++) {
    if (maxAbs(n - j, &a(j, j)) == kInfinity) return false;
  }
  const double room = 2.0 * n * n + 70.0 * n + 4200;
  if (room > std::numeric_limits<Int>::max()) throw std::bad_alloc();
  const Int lwork = static_cast<Int>(room), liwork = 3 + 5 * n;
  const Scratch<T> work(lwork);
  const Scratch<Int> iwork(liwork);
  if constexpr (kComplex<T>) {
    const Scratch<double> rwork(lwork);
    return lapack<T, "heevd">('V', 'L', n, a.data, a.ld, w, work.data(), lwork, rwork.data(), lwork, iwork.data(),
                              liwork) == 0;
  } else {
    return lapack<T, "syevd">('V', 'L', n, a.data, a.ld, w, work.data(), lwork, iwork.data(), liwork) == 0;
  }
}

template <class T>
void preciseProduct(const View<T>& a, const T* x, Index count, T* product) {
  std::vector<kernels::Trial<T>> trials;
  for (Index k = 0; k < count; k++) trials.push_back({nullptr, x + k * a.rows});
  kernels::residuals<T>(a, kernels::Precision::doubled, trials, product);
  for (Index k = 0; k < count * a.rows; k++) product[k] = -product[k];
}

template <class T>
void rayleighQuotients(const View<T>& a, const T* x, const T* bx, Index count, double* w, T* r) {
  const Index n = a.rows;
  const Scratch<T> multiples(n * count);
  std::vector<kernels::Trial<T>> trials;
  for (Index k = 0; k < count; k++) {
    for (Index i = k * n; i < (k + 1) * n; i++) multiples[i] = w[k] * bx[i];
    trials.push_back({&multiples[k * n], x + k * n});
  }
  kernels::residuals<T>(a, kernels::Precision::doubled, trials, r);
  for (Index k = 0; k < count; k++, x += n, bx += n, r += n) {
    const double* rounded = partsOf(&multiples[k * n]);
    for (Index i = 0; i < n * kParts<T>; i++) {
      partsOf(r)[i] = -partsOf(r)[i] - std::fma(w[k], partsOf(bx)[i], -rounded[i]);
    }
    const double correction = realDot(n, x, r) / realDot(n, x, bx);
    if (!std::isfinite(correction)) continue;
    w[k] += correction;
    addMultiple<T>(n, -correction, bx, r);
  }
}

#define INSTANTIATE(T)                                               \
  template std::vector<double> rowSizes(const View<T>&);             \
  template bool diagonalize(Submatrix<T>, double*);                  \
  template void preciseProduct(const View<T>&, const T*, Index, T*); \
  template void rayleighQuotients(const View<T>&, const T*, const T*, Index, double*, T*);
FOR_EACH_DOUBLE(INSTANTIATE)

namespace {

template <class T>
void hesizes(Int n, Int kd, Int stride, T* a, double* sizes) {
  std::ranges::copy(rowSizes(hermitianView(a, n, kd, stride)), sizes);
}

template <class T>
void herayleigh(Int pencil, Int n, Int count, T* a, T* b, T* x, double* w) {
  const Scratch<T> product(pencil ? Index{n} * count : 0), residuals(Index{n} * count);
  if (pencil) preciseProduct(hermitianView(b, n, n - 1, n), x, count, product.data());
  const T* bx = pencil ? product.data() : x;
  rayleighQuotients(hermitianView(a, n, n - 1, n), x, bx, count, w, residuals.data());
  for (Index k = 0; k < count; k++, x += n, bx += n) {
    const double factor = 1 / std::sqrt(realDot(n, x, bx));
    if (std::isfinite(factor)) std::for_each_n(x, n, [&](T& entry) { entry *= factor; });
  }
}

[[maybe_unused]] const bool provided = forEachDouble([]<class T>(T, const std::string& letter) {
  provide(letter + "hesizes", &hesizes<T>);
  provide(letter + "herayleigh", &herayleigh<T>);
});

}  // namespace
}  // namespace lapack_native::spectral
