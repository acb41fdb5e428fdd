#include "solvers/least-squares/augmented.h"

#include <vector>

#include "kernels/products.h"
#include "solvers/least-squares/vectors.h"
#include "solvers/noise.h"

namespace lapack_native::solvers {
namespace {

/** Refinement is trusted only if each step shrinks the error by this factor. */
constexpr double kSlowest = 0.4;

template <class T>
void fillWithNoise(Index n, T* x, double size, Noise& noise) {
  for (Index k = 0; k < kParts<T> * n; k++) partsOf(x)[k] = static_cast<Real<T>>(size * noise.signedValue());
}

template <class T>
void add(Index n, const T* dx, const Unknowns<T>& x) {
  for (Index i = 0; i < n; i++) {
    const auto sum = Doubled<T>{x.head[i], x.tail[i]} + Doubled<T>{dx[i], 0};
    x.head[i] = sum.head, x.tail[i] = sum.tail;
  }
}

/** The error of a sum of `count` products in doubled precision, over the sum of their sizes. */
template <class T>
double residualError(Index count) {
  // Floats are summed in plain doubles.
  const double perTerm = sizeof(Real<T>) == 4 ? kEps<double> : kEps<double> * kEps<double>;
  return 4.0 * kEps<T> * kEps<T> + perTerm * static_cast<double>(count) / 4;
}

}  // namespace

template <class T>
void Augmented<T>::solve(T* b, T* c, Int count) const {
  const Index m = s_.rows, n = s_.cols;
  // With Qᴴ·b = (d₁, d₂) and h = R⁻ᴴ·c, the solution is u = Q·(h, d₂) and y = R⁻¹·(d₁ − h).
  for (Index k = 0; w_ && k < m * count; k++) b[k] *= static_cast<Real<T>>(std::sqrt(w_[k % m]));
  q_.apply(b, count, true);
  r_.apply(c, count, true);
  for (Index k = 0; k < count; k++) {
    for (Index j = 0; j < n; j++) {
      const T h = c[j + k * n];
      c[j + k * n] = std::exchange(b[j + k * m], h) - h;
    }
  }
  r_.apply(c, count, false);
  q_.apply(b, count, false);
  for (Index k = 0; w_ && k < m * count; k++) b[k] /= static_cast<Real<T>>(std::sqrt(w_[k % m]));
}

/** The power method comes from below, and after these steps is well within the factor that is added. */
template <class T>
double Augmented<T>::estimateInverseNorm() const {
  constexpr int kSteps = 8;
  const Index n = s_.cols;
  Buffer<T> x(n);
  Noise noise;
  fillWithNoise(n, x.data(), 1, noise);
  double length = norm2(n, x.data());
  for (int step = 0; step < kSteps && length < kInfinity; step++) {
    for (Index j = 0; j < n; j++) x[j] /= static_cast<Real<T>>(length);
    r_.apply(x.data(), 1, step % 2 == 0);
    length = norm2(n, x.data());
  }
  return 2 * length;
}

/** Refines towards the solution 0 from a random start. A null vector of S never shrinks, however R was rounded. */
template <class T>
double Augmented<T>::measureContraction(double inverseNorm) const {
  constexpr double kVanished = 0x1p-26;
  const Index m = s_.rows, n = s_.cols;
  Buffer<T> u(2 * m, 0), y(2 * n, 0), du(m), dy(n);
  Noise noise;
  fillWithNoise(n, y.data(), 1, noise);
  fillWithNoise(m, u.data(), std::sqrt(static_cast<double>(n) / static_cast<double>(m)) / inverseNorm, noise);
  Iterate<T> it{{nullptr, &u[0], &u[m]}, {nullptr, &y[0], &y[n]}};
  Iterate<T>* const only = &it;
  const auto measure = [&] { return norm2(n, y.data()) + inverseNorm * norm2(m, u.data()); };
  double worst = 0;
  for (double size = measure(); size > kVanished && worst <= kSlowest;) {
    correct({&only, 1}, inverseNorm, du.data(), dy.data());
    const double previous = std::exchange(size, measure());
    worst = it.change < kInfinity ? std::max(worst, size / previous) : kInfinity;
  }
  return worst;
}

template <class T>
Verdict Augmented<T>::judge() const {
  const double m = static_cast<double>(s_.rows), n = static_cast<double>(s_.cols), nu = estimateInverseNorm();
  // The contraction if rounding errors add up at their worst. Where even that is small, nothing need be measured.
  const double worst = 32 * (m + n) * std::sqrt(n) * kEps<T> * nu;
  if (worst <= 0.1) return {nu, worst / (1 - worst)};
  const double contraction = kEps<T> * nu <= 0.5 ? measureContraction(nu) : kInfinity;
  return {nu, contraction <= kSlowest ? 2 + 32 * std::max(contraction, kEps<T> * nu) : kInfinity};
}

/** One step. The corrections are left in the columns of du and dy. */
template <class T>
void Augmented<T>::correct(std::span<Iterate<T>* const> iterates, double inverseNorm, T* du, T* dy) const {
  const Index m = s_.rows, n = s_.cols, count = std::ssize(iterates);
  Buffer<kernels::Trial<T>> trials(count);
  Buffer<T> heads(m * count), tails(w_ ? m * count : 0);
  const auto differenceAt = [](const Unknowns<T>& u, Index i) {
    return Doubled<T>::sum(u.right ? u.right[i] : T(0), -u.head[i]);
  };
  for (Index k = 0; k < count; k++) {
    const Iterate<T>& it = *iterates[k];
    for (Index i = 0; i < m; i++) heads[i + k * m] = differenceAt(it.u, i).head;
    trials[k] = {&heads[k * m], it.y.head, it.y.tail};
  }
  kernels::residuals<T>(s_, kernels::Precision::doubled, {trials.data(), iterates.size()}, du);
  for (Index k = 0; k < count; k++) {
    const Iterate<T>& it = *iterates[k];
    for (Index i = 0; i < m; i++) du[i + k * m] += differenceAt(it.u, i).tail - it.u.tail[i];
    trials[k] = {it.y.right, w_ ? &heads[k * m] : it.u.head, w_ ? &tails[k * m] : it.u.tail};
    for (Index i = 0; w_ && i < kParts<T> * m; i++) {
      const double w = w_[i / kParts<T>], u = partsOf(it.u.head)[i];
      const Real<T> head = partsOf(&heads[k * m])[i] = static_cast<Real<T>>(w * u);
      partsOf(&tails[k * m])[i] = static_cast<Real<T>>(std::fma(w, u, -double{head}) + w * partsOf(it.u.tail)[i]);
    }
  }
  kernels::residuals<T>(s_.adjoint(), kernels::Precision::doubled, {trials.data(), iterates.size()}, dy);
  solve(du, dy, static_cast<Int>(count));
  for (Index k = 0; k < count; k++) {
    Iterate<T>& it = *iterates[k];
    it.change = norm2(n, dy + k * n) + (w_ ? 2 : 1) * inverseNorm * norm2(m, du + k * m);
    if (it.change < kInfinity) add(m, du + k * m, it.u), add(n, dy + k * n, it.y);
  }
}

/** The error that comes of rounding the residuals, which refinement cannot see. */
template <class T>
double Augmented<T>::noiseOf(const Iterate<T>& it, double inverseNorm) const {
  const Index m = s_.rows, n = s_.cols;
  const double sNorm = 2 * std::sqrt(static_cast<double>(n)), uNorm = norm2(m, it.u.head);
  const double first = residualError<T>(n) * (uNorm + sNorm * norm2(n, it.y.head));
  const double second = residualError<T>(m) * sNorm * uNorm;
  return (w_ ? 8 : 1) * inverseNorm * (first + inverseNorm * second);
}

/** Bounds the error after a correction of the wanted block, and returns whether to stop. */
template <class T>
bool Augmented<T>::conclude(Iterate<T>& it, const Verdict& verdict, double previous, const T* correction) const {
  if (it.change == kInfinity) return it.error = kInfinity, true;
  const bool wantsY = it.u.right != nullptr;
  const Index length = wantsY ? s_.cols : s_.rows;
  T* x = wantsY ? it.y.head : it.u.head;
  const double unit = wantsY ? 1 : 1 / verdict.inverseNorm, noise = noiseOf(it, verdict.inverseNorm);
  // A step that fails to shrink a correction far above the noise proves the verdict wrong.
  const bool stalled = it.change > 0.9 * previous, refuted = stalled && it.change > 64 * noise;
  it.error = refuted ? kInfinity : unit * (verdict.errorPerCorrection * it.change + noise);
  double least = kInfinity;
  for (Index j = 0; j < length; j++) least = std::min(least, largestPart(x[j]));
  if (it.error <= kEps<T> / 16 * least) return true;
  if (!stalled && it.change > noise) return false;
  // A number that is hardly larger than its last correction has no correct digit, so zero serves as well.
  double cleared = 0;
  for (Index k = 0; k < kParts<T> * length; k++) {
    Real<T>& part = partsOf(x)[k];
    if (std::fabs(part) > std::min<double>(it.error, 16 * std::fabs(partsOf(correction)[k]))) continue;
    cleared = std::max<double>(cleared, std::fabs(std::exchange(part, 0)));
  }
  it.error += kParts<T> * cleared;
  return true;
}

template <class T>
void Augmented<T>::refine(const Verdict& verdict, std::span<Iterate<T>> iterates) const {
  constexpr int kMostSteps = 100;
  const Index m = s_.rows, n = s_.cols;
  Buffer<T> du(m * std::ssize(iterates)), dy(n * std::ssize(iterates));
  Buffer<double> previous(std::ssize(iterates));
  std::vector<Iterate<T>*> active;
  for (Iterate<T>& it : iterates) active.push_back(&it);
  for (int step = 0; step < kMostSteps && !active.empty(); step++) {
    for (Index k = 0; k < std::ssize(active); k++) previous[k] = active[k]->change;
    correct(active, verdict.inverseNorm, du.data(), dy.data());
    for (Index k = 0; k < std::ssize(active); k++) {
      if (conclude(*active[k], verdict, previous[k], active[k]->u.right ? &dy[k * n] : &du[k * m])) active[k] = nullptr;
    }
    std::erase(active, nullptr);
  }
}

#define INSTANTIATE(T) template class Augmented<T>;
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
