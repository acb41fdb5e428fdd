#include "solvers/reweigh.h"

#include <climits>

#include "solvers/noise.h"
#include "solvers/rescaled.h"

namespace lapack_native::solvers {
namespace {

/** Stands for the exponent of zero. */
constexpr int kNothing = INT_MIN / 2;

template <class T>
int exponentOrNothing(T x) {
  if (!isFinite(x)) return std::numeric_limits<Real<T>>::max_exponent;
  return x == T(0) ? kNothing : exponentOf(largestPart(x));
}

/** The exponents of C·|A⁻¹|·|A|·v for a scaled A, where solves with random signs stand in for |A⁻¹|. */
template <class T>
void reachOf(const Scaled<T>& a, const Inverse<T>& inverse, const double* v, int* exponents) {
  const Index n = inverse.n;
  Buffer<double> sizes(n);
  kernels::magnitudes(a.view(), v, sizes.data());
  Buffer<T> samples(2 * n);
  Noise noise;
  for (Index i = 0; i < 2 * n; i++) samples[i] = static_cast<Real<T>>(sizes[i % n] * noise.signedValue());
  inverse.apply(samples.data(), 2, false);
  for (Index j = 0; j < n; j++) {
    exponents[j] = a.col(j) + std::max(exponentOrNothing(samples[j]), exponentOrNothing(samples[n + j]));
  }
}

/**
 * The exponents of positive weights that cover |x|, are no larger in norm, and suit the matrix. They are the greater of
 * two vectors max(v, θ·|A⁻¹|·|A|·v), for v = C·1 and v = |x|: damped steps of the power method towards the weights in
 * which the condition number is least (Bauer).
 */
template <class T>
void chooseWeights(const Scaled<T>& a, const Inverse<T>& inverse, const T* x, int* weights) {
  constexpr int kDigits = std::numeric_limits<Real<T>>::digits;
  const Index n = inverse.n;
  reachOf<T>(a, inverse, nullptr, weights);
  for (Index j = 0; j < n; j++) weights[j] = std::max(a.col(j), weights[j] - kDigits / 4);
  const int largest = *std::max_element(weights, weights + n);
  for (Index j = 0; j < n; j++) weights[j] -= largest;
  const double xNorm = maxAbs(n, x);
  if (xNorm == 0 || xNorm == kInfinity) return;

  int top = kNothing;
  for (Index j = 0; j < n; j++) top = std::max(top, exponentOrNothing(x[j]) - a.col(j));
  Buffer<double> y(n);
  for (Index j = 0; j < n; j++) y[j] = shifted(largestPart(x[j]), -a.col(j) - top);
  Buffer<int> reach(n);
  reachOf(a, inverse, y.data(), reach.data());
  // The condition in the new weights is about 1/θ. It is left below 1/eps even if their norm must then grow.
  const int excess = *std::max_element(&reach[0], &reach[n]) + top - exponentOf(xNorm);
  const int damping = std::clamp(excess, 0, 3 * kDigits / 4);
  for (Index j = 0; j < n; j++) {
    const int covering = std::max(reach[j] + top - damping, exponentOrNothing(x[j]));
    weights[j] = std::max(weights[j], covering - exponentOf(xNorm));
  }
}

}  // namespace

template <class T>
bool reweigh(const View<T>& a, const Scaled<T>& scaled, const Inverse<T>& inverse, Solutions<T>& solutions,
             Factorization<T>& factorization, Method method, Storage storage) {
  constexpr int kMostRounds = 8, kMostFactorizations = 6;
  // Pivots that were chosen in a scaling this near to the new one are not what stands in the way.
  constexpr int kNear = std::numeric_limits<Real<T>>::digits / 4;
  const Index n = a.rows;
  Scaled<T> first(a, {}), second(a, {});
  Scaled<T>* weighed = &first;
  const Scaled<T>* factored = &scaled;
  const Inverse<T>* factors = &inverse;
  Buffer<int> weights(n), previous(n);
  bool refactored = false;
  int factorizations = 0;
  for (Index k = 0; k < solutions.b.cols; k++) {
    const double& bound = solutions.bounds[k];
    for (int round = 0; round < kMostRounds && bound > kGoodBound<T>; round++) {
      chooseWeights(*factored, *factors, solutions.x + k * n, weights.data());
      if (round > 0 && spread(n, weights.data(), previous.data()) <= 2) break;
      std::copy_n(weights.data(), n, previous.data());
      weighed->weigh(weights.data());
      const Rescaled<T> rescaled(*factors, *factored, *weighed);
      Certifier<T> certifier(*weighed, rescaled);
      if (certifier.trusted()) {
        certifier.solve(solutions, k, 1, true);
        continue;
      }
      if (factorizations++ >= kMostFactorizations) break;
      if (spread(n, weighed->rows(), factored->rows()) + spread(n, weighed->cols(), factored->cols()) <= kNear) break;
      if (factorization.factor(method, weighed->view(), Mirror::none, storage) != 0) return refactored;
      factors = &factorization.inverse();
      factored = std::exchange(weighed, weighed == &first ? &second : &first);
      Certifier<T> fresh(*factored, *factors);
      fresh.solve(solutions, k, 1, true);
      refactored |= fresh.trusted();
    }
    if (bound > kOneDigit) break;
  }
  return refactored;
}

#define INSTANTIATE(T)                                                                                                 \
  template bool reweigh(const View<T>&, const Scaled<T>&, const Inverse<T>&, Solutions<T>&, Factorization<T>&, Method, \
                        Storage);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
