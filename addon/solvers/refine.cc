#include "solvers/refine.h"

#include "kernels/passes.h"

namespace lapack_native::solvers {
namespace {

using State = Progress::State;

/** An error below this fraction of eps seldom changes how a number is rounded. */
constexpr double kUnseen = 0x1p-10;

/** The sizes of a solution y and of its correction dy, and the norms of x = C·y and of its correction. */
struct Sizes : kernels::Sizes {
  double x, dx;
};

template <class T>
Sizes measure(Index n, const T* y, const T* dy, const Real<T>* weights) {
  const kernels::Sizes plain = kernels::sizesOf(n, y, dy);
  if (!weights) return {plain, plain.yMax, plain.dyMax};
  Sizes s{plain, 0, 0};
  for (Index i = 0; i < n; i++) {
    s.x = std::max(s.x, abs1(y[i]) * weights[i]), s.dx = std::max(s.dx, abs1(dy[i]) * weights[i]);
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
  /** What a correction that is known to be the last can have left. It is itself no measure of that. */
  double noise = kInfinity;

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

  /** Whether this correction is known to leave no error that another could show, in the norm or in any component. */
  bool isLast(const Sizes& s, const Controls<T>& controls) {
    // A correction is itself what a solve has left of y, so it too measures the contraction.
    const double left = std::max(controls.contraction, s.dyMax / s.yMax) * s.dyMax, inNorm = controls.margin * left;
    if (controls.weights || !(inNorm < kUnseen * controls.normwiseTolerance * s.yMax)) return false;
    if (!(left < kUnseen * kEps<T> * (s.yMin - s.dyMax))) return false;
    column->normwise = {State::converged, inNorm / s.yMax}, column->componentwise = {State::converged, left / s.yMin};
    noise = inNorm;
    return true;
  }

  void judge(const Sizes& s, int step, const Controls<T>& controls) {
    if ((done = isLast(s, controls))) return;
    Progress &x = column->normwise, &z = column->componentwise;
    const double dz = s.relative;
    advance(x, s.dx == 0 ? 0 : s.dx / s.x, s.dx / previousDx, controls.normwiseTolerance, controls);
    if (dz <= controls.stable) {
      if (z.state == State::unstable) z.state = State::working;
    } else if (z.state == State::working) {
      z = {State::unstable};
    }
    advance(z, dz, dz == kInfinity ? kInfinity : dz / previousDz, controls.componentwiseTolerance, controls);
    previousDx = s.dx, previousDz = dz;
    // Unstable components get a second step in which to settle.
    const bool settling = z.state == State::working || (z.state == State::unstable && step == 0);
    done = x.state != State::working && !(controls.componentwise && settling);
  }

  // These two take the real numbers from `begin` to `end`.

  void correct(Index begin, Index end, const Real<T>* dy) const {
    using Sum = Doubled<Real<T>>;
    Real<T>*y = partsOf(column->y), *rest = partsOf(tail);
    if (!doubled) {
      for (Index k = begin; k < end; k++) y[k] += dy[k];
      return;
    }
    for (Index k = begin; k < end; k++) {
      const Sum heads = Sum::sum(y[k], dy[k]), sum = Sum::sum(heads.head, heads.tail + rest[k]);
      y[k] = sum.head, rest[k] = sum.tail;
    }
  }

  /** A number that is hardly larger than its last correction has no correct digit, so zero serves as well. */
  void clearNoise(Index begin, Index end, const Real<T>* dy, double negligible) const {
    Real<T>* y = partsOf(column->y);
    for (Index k = begin; k < end; k++) {
      if (!(std::fabs(y[k]) <= std::min<double>(negligible, 16 * std::fabs(dy[k])))) continue;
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
    const bool doubles = !doubled && !done && (stalls || s.yMin < controls.doubledBelow * s.yMax);
    doubled |= doubles;
    // The last correction is worth having too, unless the corrections have stopped shrinking.
    const bool corrects = !done || column->normwise.state == State::converged;
    const bool clears = done && controls.clearsNoise && (kComplex<T> || s.yMin <= 32 * s.dyMax);
    kernels::forPieces(kParts<T> * n, [&](Index begin, Index end) {
      if (doubles) std::fill(partsOf(tail) + begin, partsOf(tail) + end, Real<T>(0));
      if (corrects) correct(begin, end, partsOf(dy));
      if (clears) clearNoise(begin, end, partsOf(dy), std::min(controls.normwiseTolerance * s.yMax / 8, noise));
    });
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
