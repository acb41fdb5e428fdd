// The cosine and the sine together, by their series at 2⁻ˢ·A and s doublings of the angle. A real matrix stays real,
// and the sine is never a difference of exponentials, so a small one keeps its digits.
#include "backend/function.h"
#include "functions/closed-forms.h"
#include "functions/even-powers.h"
#include "functions/frame.h"
#include "functions/outcome.h"
#include "functions/probe.h"

namespace lapack_native::functions {
namespace {

/** The series go up to B²ᵏ for a k that is a multiple of the highest power formed, and at most this. */
constexpr Int kMostTerms = 12;
/** Beyond this size of B, the terms of the series would cancel. */
constexpr double kLargestArgument = 2;
/** A result that is further than this from cos² + sin² = I is refused. */
constexpr double kWorstResidual = 0x1p-7;

/** The coefficients of cos x − 1 and of (sin x)/x, in powers of x². */
struct Series {
  double cosine[kMostTerms + 2] = {}, sine[kMostTerms + 2] = {1};

  constexpr Series() {
    for (Int k = 1; k <= kMostTerms + 1; ++k) cosine[k] = -sine[k - 1] / (2 * k), sine[k] = cosine[k] / (2 * k + 1);
  }
};
constexpr Series kSeries;

/** The largest size of B at which what follows B²ᵏ is below eps beside B²/2. The sine's remainder is then smaller. */
template <class T>
double reach(Int k) {
  return std::min(kLargestArgument, std::pow(kEps<T> / std::fabs(2 * kSeries.cosine[k + 1]), 0.5 / k));
}

/** Chooses the number of terms, and scales `powers` for it. */
template <class T>
Int chooseTerms(EvenPowers<T>& powers, bool entrywise) {
  if (entrywise) return powers.halve(entrywiseHalvings(powers, reach<T>(kMostTerms))), kMostTerms;
  constexpr Int kStep = EvenPowers<T>::kMost;
  // Every power from A⁴ on is a product of A⁴ and A⁶.
  const double size = std::max(powers.bound(2, kStep), powers.bound(3, kStep));
  const Int s = halvingsFor(size / kLargestArgument);
  powers.halve(s);
  Int k = kStep;
  while (k < kMostTerms && shifted(size, -s) > reach<T>(k)) k += kStep;
  return k;
}

/**
 * C := cos A and S := sin A. The work is in the frame, and of the type W. It holds D = cos − I, since a small angle
 * would be lost in a sum with 1. A doubling squares I + D + i·S in all four products, as the shorter formulas magnify
 * errors more.
 */
template <class W, class T>
void cosSinIn(const Frame& frame, Submatrix<T> a, bool triangular, bool entrywise, T* cosine, T* sine) {
  const Jets<W> room(5, a.rows);
  Jet<W> b = room[0], d = room[1], s = room[2], nextD = room[3], nextS = room[4];
  frame.enter(a.data, b.data);
  EvenPowers<W> powers(b);
  const std::size_t count = chooseTerms(powers, entrywise) + 1;
  powers.polynomial({kSeries.cosine, count}, powers.kMost, d, nextD);
  powers.polynomial({kSeries.sine, count}, powers.kMost, nextS, nextD);
  powers.timesBase(nextS, s);
  for (Int k = powers.halvings(); k > 0; --k) {
    backend::throwIfAborted();
    if (triangular) cosSinBands(shifted(1.0, -k), b.value(), true, d.value(), s.value());
    std::copy_n(d.data, d.size(), nextD.data), std::copy_n(s.data, s.size(), nextS.data);
    product<W>(1, d, d, 2, nextD), product<W>(-1, s, s, 1, nextD);
    product<W>(1, s, d, 2, nextS), product<W>(1, d, s, 1, nextS);
    std::swap(d, nextD), std::swap(s, nextS);
  }
  d.shiftDiagonal(1);
  if (triangular) cosSinBands(1, b.value(), false, d.value(), s.value());
  frame.leave(d.data, cosine);
  frame.leave(s.data, sine);
}

template <class T>
Int cossin(char which, Int n, T* given, T* x) {
  if (n == 0) return kDone;
  const Jets<T> room(2, n);
  const Submatrix<T> a = room[0].value();
  T *const c = which == 'C' ? x : room[1].data, *const s = which == 'C' ? room[1].data : x;
  if (!takeFinite(given, a)) return kNotFinite;
  const Pattern pattern(a);
  // Each doubling doubles the error of an angle, so a large A can lose half of its digits, or all.
  const bool large = !pattern.triangular && norm1(a) * std::sqrt(kEps<T>) > 1;
  const bool careful = pattern.uneven || large;
  if (!careful) cosSinIn<T>(Frame(n, pattern), a, pattern.triangular, false, c, s);
  if (careful || !(pattern.triangular || commutes(n, a.data, x))) {
    cosSinIn<WithParts<T, double>>(Frame(a, pattern, 1), a, pattern.triangular, true, c, s);
  }
  if (large && !(probe<T>(n, {{1, c, c}, {1, s, s}, {-1, nullptr, nullptr}}) <= kWorstResidual)) return kNoDigit;
  return finish(a, {x, n, n, n});
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "cossin", &cossin<T>); });

}  // namespace
}  // namespace lapack_native::functions
