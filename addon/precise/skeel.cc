#include "precise/skeel.h"

#include "kernels/products.h"
#include "solvers/condition.h"

namespace lapack_native::precise {

template <class T>
Skeel<T>::Skeel(const System<T>& system, T* x) : weights_(system.a.rows), sums_(system.a.rows, 0) {
  using Wide = WithParts<T, double>;
  const View<T>& a = system.a;
  const Index n = a.rows, reach = a.mirror == Mirror::none ? 0 : n;
  for (Index j = 0; j < n; j++) {
    const Wide xj = x[j];
    weights_[j] = std::abs(xj);
    for (Index i = std::max<Index>(0, a.begin(j) - reach); i < std::min(n, a.end(j) + reach); i++) {
      sums_[i] += abs1(Wide(a.at(i, j)) * xj);
    }
  }
  estimate(system);
}

template <class T>
void Skeel<T>::addMagnitudes(const View<T>& a) {
  kernels::magnitudes(a, weights_.data(), sums_.data());
}

template <class T>
void Skeel<T>::estimate(const System<T>& system) {
  const Index n = system.a.rows;
  double least = kInfinity, greatest = 0;
  for (Index i = 0; i < n; i++) {
    if (!(weights_[i] > 0 && sums_[i] > 0 && weights_[i] < kInfinity && sums_[i] < kInfinity)) return;
    least = std::min({least, weights_[i], sums_[i]});
    greatest = std::max({greatest, weights_[i], sums_[i]});
  }
  // The estimate solves with vectors of these sizes and of their reciprocals, so they are centred in the range of T.
  const int shift = -(exponentOf(least) + exponentOf(greatest)) / 2;
  Buffer<double> reciprocals(n);
  for (Index i = 0; i < n; i++) {
    weights_[i] = shifted(weights_[i], shift);
    sums_[i] = shifted(sums_[i], shift);
    reciprocals[i] = 1 / weights_[i];
  }
  const double condition = solvers::inverseNorm(system.inverse, 'I', reciprocals.data(), sums_.data());
  rcond_ = condition > 0 ? std::min(1.0, 1 / condition) : 0;
}

#define INSTANTIATE(T) template class Skeel<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::precise
