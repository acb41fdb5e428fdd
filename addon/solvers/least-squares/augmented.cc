#include "solvers/least-squares/augmented.h"

#include "backend/abort.h"
#include "solvers/least-squares/fourfold.h"

namespace lapack_native::solvers::least_squares {
namespace {

using Sums = std::vector<Fourfold>;

/** Far more than underflow can take from any sum. */
constexpr double kTiny = 0x1p-1000;

/** More than the exact value of sums and products of numbers ≥ 0 that came out as x, with their underflow. */
double safely(double x) { return x * (1 + 0x1p-10) + kTiny; }

/** sum −= a·x, where `sum` has a place for each part. */
template <class T>
void subtractProduct(Fourfold* sum, T a, T x) {
  sum[0].addProduct(-std::real(a), std::real(x));
  if constexpr (kComplex<T>) {
    sum[0].addProduct(a.imag(), x.imag());
    sum[1].addProduct(-a.real(), x.imag()), sum[1].addProduct(-a.imag(), x.real());
  }
}

template <class T>
void addTo(Sums& sums, const Dense<T>& x, double sign = 1) {
  for (Index k = 0; k < std::ssize(sums); k++) sums[k].add(sign * partsOf(x.data())[k]), sums[k].distil();
}

/** Bounds |re| + |im| of element i, less its first `count` parts. */
template <class T>
double beyond(const Sums& sums, Index i, int count) {
  return sums[kParts<T> * i].beyond(count) + (kComplex<T> ? sums[2 * i + 1].beyond(count) : 0);
}

template <class T>
void readPart(const Sums& sums, int part, T* x) {
  for (Index k = 0; k < std::ssize(sums); k++) partsOf(x)[k] = sums[k].parts[part];
}

/** Allows for the entries of S that underflowed, in a product of S or Sᴴ with x. */
template <class T>
void allowForUnderflow(Sums& sums, const Dense<T>& x) {
  double size = 0;
  for (Index i = 0; i < x.rows; i++) size += abs1(x(i, 0));
  if (size == 0) return;
  for (Fourfold& sum : sums) sum.lost += (1 + size) * (16 * Fourfold::kLeast);
}

/** f −= du + S·dy. */
template <class T>
void updateFirst(const Equilibrated<T>& a, const Dense<T>& du, const Dense<T>& dy, Sums& f) {
  constexpr Index kRows = 256;
  kernels::forChunks(threadsForCopy(a.s.rows, a.s.cols), a.s.rows, kRows, [&](Index top, Index bottom) {
    for (Index j = 0; j < a.s.cols; j++) {
      for (Index i = top; i < bottom; i++) subtractProduct(&f[kParts<T> * i], a.s(i, j), dy(j, 0));
    }
  });
  addTo(f, du, -1);
  if (!a.exact) allowForUnderflow(f, dy);
}

/** g −= Sᴴ·D·du. */
template <class T>
void updateSecond(const Equilibrated<T>& a, const Dense<T>& du, Sums& g) {
  const Index m = a.s.rows;
  const bool weighted = !a.weights.fractions.empty();
  const Dense<T> split(weighted ? m : 0, 2);
  double lost = 0;
  for (Index k = 0; k < kParts<T> * split.rows; k++) {
    Fourfold product;
    product.addProduct(a.weights.fractions[k / kParts<T>], partsOf(du.data())[k]);
    for (const int part : {0, 1}) partsOf(split.column(part))[k] = product.parts[part];
    lost += product.beyond(2);
  }
  const Dense<T>& v = weighted ? split : du;
  forColumns(m, a.s.cols, [&](Index j) {
    Fourfold sum[kParts<T>];
    std::copy_n(&g[kParts<T> * j], kParts<T>, sum);
    for (Index k = 0; k < v.cols; k++) {
      for (Index i = 0; i < m; i++) subtractProduct(sum, conjugate(a.s(i, j)), v(i, k));
    }
    // No part of an entry of S is above 2.
    for (Fourfold& part : sum) part.distil(), part.lost += 4 * lost;
    std::copy_n(sum, kParts<T>, &g[kParts<T> * j]);
  });
  if (!a.exact) allowForUnderflow(g, du);
}

/** Bounds both ‖M·(y* − y)‖₂ and ‖u* − u‖₂. */
template <class T>
double errorOf(const Sums& f, const Sums& g, std::span<const double> sensitivities) {
  std::vector<double> sizes(f.size());
  std::ranges::transform(f, sizes.begin(), [](const Fourfold& sum) { return sum.beyond(0); });
  double error = 2 * norm2(std::ssize(sizes), sizes.data());
  for (Index j = 0; j < std::ssize(sensitivities); j++) error += sensitivities[j] * beyond<T>(g, j, 0);
  return safely(error);
}

/** Whether each component is right to its last digit, or else negligible both as it is scaled and as it is given. */
template <class T>
bool isResolved(const Approximation<T>& x) {
  const Index n = std::ssize(x.head);
  const int scaled = topExponent(n, x.head.data(), {}), given = topExponent(n, x.head.data(), x.exponents);
  for (Index j = 0; j < n; j++) {
    const double negligible = shifted(kEps<T>, std::min(scaled, given - x.exponents[j]));
    if (!(x.errors[j] <= kEps<T> / 16 * std::max(largestPart(x.head[j]), negligible))) return false;
  }
  return true;
}

}  // namespace

template <class T>
Approximation<T> refineExactly(const PivotedQr<T>& qr, std::span<const double> sensitivities, bool shortest,
                               const T* given) {
  // The residuals must fall by the square of the condition number, so the solution is put near the top of the range.
  constexpr int kTop = 900, kMostSteps = 100, kMostIdleSteps = 3;
  const Equilibrated<T>& a = qr.a;
  const Index m = a.s.rows, n = a.s.cols;
  const Dense<T> du(m, 1, 0), dy(n, 1, 0), &right = shortest ? dy : du, &other = shortest ? du : dy;
  const std::span<const int> exponents = shortest ? a.cols : a.weights.exponents;
  const int trial = shortest ? -kTop : 0;
  int common = normalize(right.rows, given, exponents, trial, right.data());
  qr.solve(du, dy);
  common += kTop - std::max({trial, topExponent(m, du.data(), {}), topExponent(n, dy.data(), {})});
  const bool exact = shiftEach(right.rows, given, exponents, common, right.data());
  std::fill_n(other.data(), other.rows, T(0));

  Sums u(kParts<T> * m), y(kParts<T> * n), f = u, g = y;
  addTo(f, du), addTo(g, dy);
  for (Fourfold& sum : shortest ? g : f) sum.lost = exact ? 0 : Fourfold::kLeast;
  Approximation<T> x(other.rows);
  for (Index j = 0; j < other.rows; j++) x.exponents[j] = (shortest ? 0 : a.cols[j]) - common;

  // Refinement only ever approaches a solution of zero, so that is recognised by Sᴴ·D·b = c.
  Sums atZero = g;
  updateSecond(a, du, atZero);
  if (exact && !sensitivities.empty() &&
      std::ranges::all_of(atZero, [](const Fourfold& sum) { return sum.beyond(0) == 0; })) {
    return std::ranges::fill(x.errors, 0), x;
  }

  double least = kInfinity;
  for (int step = 0, idle = 0; step < kMostSteps && idle < kMostIdleSteps && !isResolved(x); step++) {
    backend::throwIfAborted();
    readPart(f, 0, du.data()), readPart(g, 0, dy.data());
    // What underflow leaves of g would never shrink, and would keep f from shrinking.
    if (maxAbs(n, dy.data()) < kTiny) std::fill_n(dy.data(), n, T(0));
    qr.solve(du, dy);
    if (step == 0) std::copy_n(other.data(), other.rows, x.head.begin());
    if (sensitivities.empty()) break;
    addTo(u, du), addTo(y, dy);
    updateFirst(a, du, dy, f), updateSecond(a, du, g);
    const double error = errorOf<T>(f, g, sensitivities);
    idle = error < 0.9 * least ? 0 : idle + 1;
    if (!(error < least)) continue;
    least = error;
    const Sums& wanted = shortest ? u : y;
    readPart(wanted, 0, x.head.data()), readPart(wanted, 1, x.tail.data());
    for (Index j = 0; j < other.rows; j++)
      x.errors[j] = safely((shortest ? 1 : sensitivities[j]) * error + beyond<T>(wanted, j, 2));
    x.clearNoise(other.data());
    readPart(u, 0, du.data()), a.weights.applyRoots(du);
    x.minimum = lengthOf(m, du.data()), x.minimum.exponent -= common;
  }
  return x;
}

#define INSTANTIATE(T) \
  template Approximation<T> refineExactly(const PivotedQr<T>&, std::span<const double>, bool, const T*);
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
