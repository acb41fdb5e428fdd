// The exponential and its Fréchet derivative by scaling and squaring, checked against the matrix as given.
#include "backend/abort.h"
#include "backend/function.h"
#include "functions/closed-forms.h"
#include "functions/exp-pade.h"
#include "functions/frame.h"
#include "functions/outcome.h"
#include "functions/probe.h"

namespace lapack_native::functions {
namespace {

/** Squares I + E s times. If A is upper triangular, each stage gets its two longest diagonals exactly. */
template <class T>
Jet<T> square(Jet<T> e, Int s, Jet<T> work, Submatrix<T> a, bool triangular) {
  for (e.shiftDiagonal(1);; --s) {
    if (triangular) expBand(shifted(1.0, -s), a, e.value());
    if (s == 0) return e;
    backend::throwIfAborted();
    product<T>(1, e, e, 0, work);
    std::swap(e, work);
  }
}

/**
 * The same for a stiff A. Its slow rates would be lost in a sum with 1, so each stage is held as Σ + E for a diagonal Σ
 * of ones. A one moves into E when its entry has decayed by half. Then (Σ + E)² = Σ + (Σ·E + E·Σ + E²).
 */
template <class T>
Jet<T> squareOffsets(Jet<T> e, Int s, Jet<T> work) {
  const Int n = e.n;
  const Buffer<Real<T>> sigma(n, 1);
  for (;; --s) {
    for (Int i = 0; i < n; ++i) {
      if (s == 0 || !(std::real(e.value()(i, i)) > -0.5)) e.value()(i, i) += std::exchange(sigma[i], 0);
    }
    if (s == 0) return e;
    backend::throwIfAborted();
    for (Int j = 0; j < e.terms * n; ++j) {
      const Real<T> right = sigma[j % n];
      for (Int i = 0; i < n; ++i) work.whole()(i, j) = (sigma[i] + right) * e.whole()(i, j);
    }
    product<T>(1, e, e, 1, work);
    std::swap(e, work);
  }
}

/** The binary exponent of the largest entry that a matrix has in the frame, or 0 if it has none. */
template <class T>
int topExponent(const Frame& frame, const T* e) {
  double top = -kInfinity;
  frame.forEachEntry([&](Index given, Index, int gain) {
    if (e[given] != T{}) top = std::max<double>(top, exponentOf(largestPart(e[given])) + gain);
  });
  return top > -kInfinity ? static_cast<int>(top) : 0;
}

/** X := exp(A) and, if A has a direction, L := the derivative. The work is in the frame, and of the type W. */
template <class W, class T>
void exponentialIn(const Frame& frame, Jet<T> a, bool triangular, bool entrywise, T* x, T* l) {
  const Jets<W> room(4, a.n, a.terms);
  const Jet<W> b = room[0], e = room[1], work = room[2];
  frame.enter(a.data, b.data);
  // The derivative is linear in the direction, which is kept far from the ends of the range.
  const int shift = a.terms == 2 ? topExponent(frame, a.derivative().data) : 0;
  if (a.terms == 2) frame.enter(a.derivative().data, b.derivative().data, -shift);
  const Int s = scaledExponential(b, entrywise, e, work, room[3]);
  const Jet<W> y = entrywise && !triangular ? squareOffsets(e, s, work) : square(e, s, work, b.value(), triangular);
  frame.leave(y.data, x);
  if (a.terms == 2) frame.leave(y.derivative().data, l, shift);
}

/** A·X = X·A, and its derivative. */
template <class T>
bool holds(Jet<T> a, T* x, T* l) {
  T* const e = a.derivative().data;
  return commutes(a.n, a.data, x) &&
         (a.terms == 1 || vanishes<T>(a.n, {{1, a.data, l}, {-1, l, a.data}, {1, e, x}, {-1, x, e}}));
}

/** The direction E and the derivative L may be null. */
template <class T>
Int expmfrechet(Int n, T* given, T* e, T* x, T* l) {
  const bool differentiates = e != nullptr;
  if (n == 0) return kDone;
  const Jets<T> copy(1, n, differentiates ? 2 : 1);
  const Jet<T> a = copy[0];
  if (!takeFinite(given, a.value()) || (differentiates && !takeFinite(e, a.derivative()))) return kNotFinite;
  const Pattern pattern(a.value());
  if (!pattern.uneven) exponentialIn<T>(Frame(n, pattern), a, pattern.triangular, false, x, l);
  if (pattern.uneven || !(pattern.triangular || holds(a, x, l))) {
    // Products are alike in all units, so the scaling has only to spare squarings and keep the numbers in range.
    exponentialIn<WithParts<T, double>>(Frame(a.value(), pattern, 1), a, pattern.triangular, true, x, l);
  }
  if (differentiates && isHermitian(a.derivative()) && isHermitian(a.value())) makeHermitian<T>({l, n, n, n});
  return differentiates && !allFinite<T>({l, n, n, n}) ? kNotFinite : finish(a.value(), {x, n, n, n});
}

template <class T>
Int expm(Int n, T* a, T* x) {
  return expmfrechet<T>(n, a, nullptr, x, nullptr);
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "expm", &expm<T>);
  provide(letter + "expmfrechet", &expmfrechet<T>);
});

}  // namespace
}  // namespace lapack_native::functions
