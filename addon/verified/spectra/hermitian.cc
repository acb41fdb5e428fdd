// The k-th eigenvalue of a Hermitian pencil and the k-th singular value, as the routines that
// lib/routines/internal/verify-spectra.decl declares.
#include "verified/spectra/hermitian.h"

#include <tuple>

#include "backend/function.h"

namespace lapack_native::verified {
namespace {

/** σ and a bound on its error, from |σ* − σ| = |λ* − σ²| / (σ* + σ), which is also at most √|λ* − σ²|. */
std::pair<double, double> squareRoot(const Ranked& square) {
  const auto [head, tail] = square.value;
  if (head <= square.radius) return {0, above(std::sqrt(above(std::max(head, 0.0) + square.radius, 2)), 1)};
  const double rough = std::sqrt(head), root = rough + (std::fma(-rough, rough, head) + tail) / (2 * rough);
  const double rest = std::fma(-root, root, head);
  const double error = above(std::fabs(rest + tail) + 2 * kUnit * std::fabs(rest) + square.radius, 3);
  // σ* is at least σ − error / σ.
  const double sum = std::max(root, 2 * root - above(error / root, 1));
  return {root, above(std::min(error / sum, std::sqrt(error)), 3)};
}

template <class T>
bool isDiagonal(const View<T>& a) {
  for (Index j = 0; j < a.cols; j++) {
    for (Index i = 0; i < a.rows; i++) {
      if (a(i, j) != T(i == j ? std::real(a(i, i)) : 0)) return false;
    }
  }
  return true;
}

/** The exact mean of the scaled A and its adjoint, which has a tail if they differ. */
template <class T, class Shift>
Ball<T> hermitianPart(const View<T>& a, Shift shift) {
  Ball<T> mean = scaledBall<T>(a.rows, a.cols, a, [&](Index i, Index j) { return shift(i, j) - 1; });
  const Ball<T> mirror = adjoint(mean);
  mean.addTail();
  bool exact = true;
  for (Index k = 0; k < mean.count(); k++) {
    const auto sum = Doubled<T>::sum(mean.head[k], mirror.head[k]);
    mean.head[k] = sum.head, mean.tail[k] = sum.tail, exact &= sum.tail == T(0);
  }
  if (exact) mean.tail = {};
  return mean;
}

/** The pairs (`entry(·, j)`, `value(j)`) by falling size of the value. One that overflowed is found again. */
template <class T, class Entry, class Value>
Eigenpairs<T> largestFirst(Index n, Entry entry, Value value) {
  std::vector<std::pair<double, Index>> order;
  for (Index j = 0; j < n; j++) order.emplace_back(std::isfinite(value(j)) ? value(j) : 0, j);
  std::sort(order.begin(), order.end(), [](auto a, auto b) { return std::fabs(a.first) > std::fabs(b.first); });
  Eigenpairs<T> pairs{{n, n}, {}};
  for (const auto& [d, j] : order) {
    for (Index i = 0; i < n; i++) pairs.x.head[i + std::ssize(pairs.d) * n] = entry(i, j);
    pairs.d.push_back(d);
  }
  return pairs;
}

template <class T>
Int verifyHermitian(Int n, Int steps, Int pencil, const T* aData, const T* bData, T* x, double* w, double* bounds) {
  if (!isArithmeticStandard()) return static_cast<Int>(SpectrumOutcome::unsafeArithmetic);
  const View<T> a = View<T>::full(aData, n, n, n);
  if (n == 0 || (!pencil && isDiagonal(a))) {
    for (Index k = 0; k < n; k++) w[k] = std::real(a(k, k)), bounds[k] = 0;
    std::sort(w, w + n);
    return static_cast<Int>(SpectrumOutcome::proved);
  }
  const auto b = pencil ? std::optional(View<T>::full(bData, n, n, n)) : std::nullopt;
  const std::vector<int> units = unitsOf(n, b);
  const auto weight = [&](Index i, Index j) { return units[i] + units[j]; };
  const int scale = scaleOf(a, weight);
  Eigenproblem<T> problem{Eigenproblem<T>::Kind::hermitian,
                          hermitianPart(a, [&](Index i, Index j) { return weight(i, j) + scale; })};
  if (b) problem.b = hermitianPart(*b, weight);

  const auto entry = [&](Index i, Index j) { return shifted(x[i + j * n], -units[i]); };
  const Spectrum<T> spectrum =
      encloseSpectrum(problem, largestFirst<T>(n, entry, [&](Index j) { return shifted(w[j], scale); }), steps);
  if (spectrum.discs.empty()) return static_cast<Int>(SpectrumOutcome::unproved);
  Index k = 0;
  for (const auto& [value, radius, column] : ranked(spectrum.discs)) {
    std::tie(w[k], bounds[k]) = unscaled(value.head, above(radius + std::fabs(value.tail), 1), -scale);
    for (Index i = 0; i < n; i++) x[i + k * n] = shifted(spectrum.x.head[i + column * n], units[i]);
    k++;
  }
  return static_cast<Int>(SpectrumOutcome::proved);
}

/** The binary orders of magnitude between the largest entries of the columns that are not zero. */
template <class T>
int gradingOf(const View<T>& a) {
  int least = INT_MAX, most = INT_MIN;
  for (Index j = 0; j < a.cols; j++) {
    double size = 0;
    for (Index i = 0; i < a.rows; i++) size = std::max(size, largestPart(a(i, j)));
    if (size > 0) least = std::min(least, exponentOf(size)), most = std::max(most, exponentOf(size));
  }
  return least > most ? 0 : most - least;
}

template <class T>
Int verifySingular(Int m, Int n, Int steps, const T* data, const T* u, const T* vt, double* s, double* bounds) {
  if (!isArithmeticStandard()) return static_cast<Int>(SpectrumOutcome::unsafeArithmetic);
  const View<T> given = View<T>::full(data, m, n, m);
  const Index count = std::min(m, n);
  if (count == 0 || isDiagonal(given)) {
    for (Index k = 0; k < count; k++) s[k] = abs1(given(k, k)), bounds[k] = 0;
    std::sort(s, s + count, std::greater());
    return static_cast<Int>(SpectrumOutcome::proved);
  }
  // The vectors of the shorter side are a whole basis. The products keep the grading of columns, and not that of rows.
  const bool right = m == n ? gradingOf(given) >= gradingOf(given.adjoint()) : m > n;
  const View<T> a = right ? given.adjoint() : given;
  const View<T> x = right ? View<T>::full(vt, count, count, count).adjoint() : View<T>::full(u, count, count, count);
  const int scale = scaleOf(given, [](Index, Index) { return 0; });
  const Eigenproblem<T> problem{Eigenproblem<T>::Kind::gram,
                                scaledBall<T>(a.rows, a.cols, a, [&](Index, Index) { return scale; })};
  const auto square = [&](Index j) { return shifted(s[j], scale) * shifted(s[j], scale); };
  const Spectrum<T> spectrum = encloseSpectrum(problem, largestFirst<T>(count, x, square), steps);
  if (spectrum.discs.empty()) return static_cast<Int>(SpectrumOutcome::unproved);
  Index k = count;
  for (const Ranked& eigenvalue : ranked(spectrum.discs)) {
    const auto [root, radius] = squareRoot(eigenvalue);
    k--, std::tie(s[k], bounds[k]) = unscaled(root, radius, -scale);
  }
  return static_cast<Int>(SpectrumOutcome::proved);
}

#define PROVIDE(T)                                                      \
  provide(kPrecision<T> + std::string("heverify"), verifyHermitian<T>); \
  provide(kPrecision<T> + std::string("svverify"), verifySingular<T>);
[[maybe_unused]] const bool kProvided = [] {
  FOR_EACH_DOUBLE(PROVIDE)
  return true;
}();

}  // namespace

std::vector<Ranked> ranked(const std::vector<Disc>& discs) {
  std::vector<Ranked> all;
  for (const auto& [centre, radius] : discs)
    all.push_back({{centre.head.real(), centre.tail.real()}, radius, std::ssize(all)});
  std::sort(all.begin(), all.end(), [](const Ranked& a, const Ranked& b) {
    return std::pair(a.value.head, a.value.tail) < std::pair(b.value.head, b.value.tail);
  });
  const auto disc = [&](Index k) { return discs[all[k].column]; };
  for (Index first = 0, last = 0; first < std::ssize(all); first = ++last) {
    double widest = disc(first).radius;
    for (; last + 1 < std::ssize(all); widest = std::max(widest, disc(++last).radius)) {
      if (distanceBelow(disc(last).centre, disc(last + 1).centre) > above(disc(last).radius + disc(last + 1).radius, 1))
        break;
    }
    for (Index k = first; k <= last; k++) {
      const double reach =
          std::max(distanceAbove(disc(k).centre, disc(first).centre), distanceAbove(disc(k).centre, disc(last).centre));
      all[k].radius = above(reach + widest, 1);
    }
  }
  return all;
}

}  // namespace lapack_native::verified
