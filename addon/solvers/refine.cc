#include "solvers/refine.h"

#include "kernels/buffer.h"
#include "kernels/parallel.h"

namespace lapack_native::solvers {
namespace {

using State = Progress::State;

/** The sizes of a solution y and of its correction dy. */
struct Sizes {
  double x = 0, dx = 0, dz = 0, yMin = kInfinity, yMax = 0;
  bool finite = true;
};

template <class T>
Sizes measure(Index n, const T* y, const T* dy, const Real<T>* weights) {
  Sizes s;
  for (Index i = 0; i < n; i++) {
    const double size = abs1(y[i]), change = abs1(dy[i]), weight = weights ? weights[i] : 1;
    s.finite &= size + change < kInfinity;
    s.x = std::max(s.x, size * weight);
    s.dx = std::max(s.dx, change * weight);
    s.yMin = std::min(s.yMin, size);
    s.yMax = std::max(s.yMax, size);
    if (change > s.dz * size || (size == 0 && change > 0)) s.dz = change / size;
  }
  return s;
}

/** The refinement of one column. */
template <class T>
struct Iteration {
  Column<T>* column;
  T* tail;
  bool doubled = false, stalls = false, done = false;
  double previousDx = kInfinity, previousDz = kInfinity;

  /** The transitions that both measures share. A stall is final only once the solution is in doubled precision. */
  void advance(Progress& progress, double change, double ratio, double tolerance, const Controls<T>& controls) {
    if (progress.state == State::stalled && ratio <= controls.slowest) progress.state = State::working;
    if (progress.state != State::working) return;
    progress.change = change;
    if (change <= tolerance) {
      progress.state = State::converged;
    } else if (ratio <= controls.slowest) {
      progress.ratio = std::max(progress.ratio, ratio);
    } else if (doubled) {
      progress.state = State::stalled;
    } else {
      stalls = true;
    }
  }

  void judge(const Sizes& s, int step, const Controls<T>& controls) {
    Progress &x = column->normwise, &z = column->componentwise;
    advance(x, s.dx == 0 ? 0 : s.dx / s.x, s.dx / previousDx, controls.normwiseTolerance, controls);
    if (s.dz <= controls.stable) {
      if (z.state == State::unstable) z.state = State::working;
    } else if (z.state == State::working) {
      z = {State::unstable};
    }
    advance(z, s.dz, s.dz == kInfinity ? kInfinity : s.dz / previousDz, controls.componentwiseTolerance, controls);
    previousDx = s.dx, previousDz = s.dz;
    // Unstable components get a second step in which to settle.
    const bool settling = z.state == State::working || (z.state == State::unstable && step == 0);
    done = x.state != State::working && !(controls.componentwise && settling);
  }

  void correct(Index n, const T* dy) {
    T* y = column->y;
    if (!doubled) {
      for (Index i = 0; i < n; i++) y[i] += dy[i];
      return;
    }
    for (Index i = 0; i < n; i++) {
      const auto heads = Doubled<T>::sum(y[i], dy[i]), sum = Doubled<T>::sum(heads.head, heads.tail + tail[i]);
      y[i] = sum.head, tail[i] = sum.tail;
    }
  }

  /** A number that is hardly larger than its last correction has no correct digit, so zero serves as well. */
  void clearNoise(Index n, const T* dy, double negligible) {
    Real<T>* y = partsOf(column->y);
    for (Index k = 0; k < kParts<T> * n; k++) {
      if (!(std::fabs(y[k]) <= std::min<double>(negligible, 16 * std::fabs(partsOf(dy)[k])))) continue;
      if (column->tail) partsOf(tail)[k] += y[k];
      y[k] = 0;
    }
  }

  void take(Index n, const T* dy, int step, const Controls<T>& controls) {
    const Sizes s = measure(n, column->y, dy, controls.weights);
    if (!s.finite) {
      column->normwise = {State::stalled}, column->componentwise = {State::unstable};
      done = true;
      return;
    }
    judge(s, step, controls);
    if (!doubled && !done && (stalls || s.yMin < controls.doubledBelow * s.yMax)) {
      doubled = true;
      std::fill_n(tail, n, T(0));
    }
    // The last correction is worth having too, unless the corrections have stopped shrinking.
    if (!done || column->normwise.state == State::converged) correct(n, dy);
    if (done && controls.clearsNoise) clearNoise(n, dy, controls.normwiseTolerance * s.yMax / 8);
  }
};

}  // namespace

template <class T>
void refine(const View<T>& a, const Inverse<T>& inverse, const Controls<T>& controls, std::span<Column<T>> columns) {
  const Index n = a.rows;
  Index active = std::ssize(columns);
  Buffer<T> tails(n * active), corrections(n * active);
  Buffer<Iteration<T>> iterations(active);
  Buffer<kernels::Trial<T>> trials(active);
  for (Index k = 0; k < active; k++) {
    T* const given = columns[k].tail;
    iterations[k] = {&columns[k], given ? given : &tails[k * n], given != nullptr};
  }
  for (int step = 0; step < controls.steps && active > 0; step++) {
    for (Index k = 0; k < active; k++) {
      const Iteration<T>& it = iterations[k];
      trials[k] = {it.column->b, it.column->y, it.doubled ? it.tail : nullptr};
    }
    kernels::residuals<T>(a, controls.residual, {&trials[0], &trials[0] + active}, corrections.data());
    inverse.apply(corrections.data(), static_cast<Int>(active), false);
    kernels::forChunks(kernels::threadsFor(8.0 * n * active), active, 16, [&](Index begin, Index end) {
      for (Index k = begin; k < end; k++) iterations[k].take(n, &corrections[k * n], step, controls);
    });
    active = std::remove_if(&iterations[0], &iterations[0] + active, [](auto& it) { return it.done; }) - &iterations[0];
  }
}

#define INSTANTIATE(T) \
  template void refine(const View<T>&, const Inverse<T>&, const Controls<T>&, std::span<Column<T>>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
