// Proves that a weighted matrix has full column rank, and encloses its least-squares solutions. The proof is in
// docs/least-squares.md.
#include "backend/function.h"
#include "solvers/least-squares/observations.h"
#include "verified/rounding.h"

namespace lapack_native::verified {
namespace {

using namespace solvers::least_squares;
using solvers::norm2, solvers::viewOf;

/** In the order in which lib/linalg/linear/least-squares/verified.ts names them. */
enum class FitOutcome { proved, unproved, unsafeArithmetic };

/** At least the length of each row of M⁺, from any matrix X for which M·X is nearly orthonormal; or nothing. */
template <class T>
std::vector<double> proveSensitivities(const Equilibrated<T>& a, const Dense<T>& x) {
  const Int m = a.s.rows, n = a.s.cols, height = std::max(512, (1 << 15) / n);
  const Dense<T> h(n, n, 0);
  for (Index top = 0; top < m; top += height) {
    const Dense<T> b(std::min<Index>(height, m - top), n);
    multiply<T>(1, {&a.s(top, 0), b.rows, n, m}, false, x, 0, b);
    a.weights.applyRoots(b, top);
    multiply<T>(1, b, true, b, 1, h);
  }
  std::vector<double> lengths = rowNorms(x);
  double condition = 0, trace = 0;
  for (Int j = 0; j < n; j++) {
    lengths[j] = above(lengths[j], 2 * n);
    condition += above(norm2(m, a.s.column(j)), 2 * Index{m}) * lengths[j];
    trace += std::real(h(j, j));
    h(j, j) -= 1;
  }
  // ‖M·X − B‖₂ ≤ β for the computed B, and ‖I − Bᴴ·B‖₂ ≤ α.
  const double largestRoot = a.weights.roots.empty() ? 1 : 2;
  const double beta = above(kParts<T> * largestRoot * gamma(kParts<T> * n + 3) * condition, n + 4);
  const double alpha =
      above(norm2(h.size(), h.data()) + 2 * gamma(2 * Index{m}) * above(trace, 2 * Index{m} + n), 2 * h.size() + 4);
  // The least singular value of M·X is at least √(1 − α) − β ≥ 1 − α − β.
  const double least = sumDown(1, -sumUp(alpha, beta));
  if (!(least > 0)) return {};
  for (double& length : lengths) length = above(length / least, 1);
  return lengths;
}

/** Rounds x to nearest and its bounds outwards, and returns the bound on its relative error. */
template <class S, class T>
double enclose(const Approximation<T>& y, S* x, S* lower, S* upper) {
  using R = Real<S>;
  double error = 0, size = 0;
  for (Index k = 0; k < kParts<T> * std::ssize(y.head); k++) {
    const double head = partsOf(y.head.data())[k], tail = partsOf(y.tail.data())[k], radius = y.errors[k / kParts<T>];
    const int exponent = y.exponents[k / kParts<T>];
    const bool bounded = radius < kInfinity;
    const double low = bounded ? sumDown(head, sumDown(tail, -radius)) : -kInfinity,
                 high = bounded ? sumUp(head, sumUp(tail, radius)) : kInfinity;
    // Adding zero turns −0 into 0.
    const R nearest = partsOf(x)[k] = static_cast<R>(shifted(head, exponent)) + 0;
    partsOf(lower)[k] = shiftedDown<R>(low, exponent) + 0, partsOf(upper)[k] = shiftedUp<R>(high, exponent) + 0;
    const double below = shiftedDown<double>(low, exponent), beyond = shiftedUp<double>(high, exponent);
    error = std::isfinite(nearest) ? std::max({error, nearest - below, beyond - nearest}) : kInfinity;
    size = std::max({size, below, -beyond});
  }
  if (error == 0 || error == kInfinity) return error;
  return std::max<double>(above((kComplex<T> ? std::sqrt(2.0) : 1) * (error / size), 4), kEps<S>);
}

template <class S>
Int lsqverify(char order, Int m, Int n, Int nrhs, Int weighted, const S* a, const S* b, const double* w, S* x, S* lower,
              S* upper, Real<S>* norms, double* bound) {
  using T = WithParts<S, double>;
  if (!isArithmeticStandard()) return static_cast<Int>(FitOutcome::unsafeArithmetic);
  const std::span weights(w, weighted ? m : 0);
  const Observed<S> matrix(viewOf(a, order, m, n), weights), right(viewOf(b, 'C', m, nrhs), weights);
  if (matrix.view.rows < n) return static_cast<Int>(FitOutcome::unproved);
  const LeastSquares<T> problem(matrix.view, positiveWeights(weights), kEps<S>);
  const auto& attempt = problem.second();
  if (!attempt.bounding) return static_cast<Int>(FitOutcome::unproved);
  const std::vector<double> sensitivities = proveSensitivities(attempt.bounding->a, attempt.bounding->inverse);
  if (sensitivities.empty()) return static_cast<Int>(FitOutcome::unproved);
  *bound = 0;
  for (Index k = 0; k < nrhs; k++) {
    const Approximation<T> y = attempt.solve(false, right.view.origin + k * right.view.stride, sensitivities);
    *bound = std::max(*bound, enclose(y, x + k * n, lower + k * n, upper + k * n));
  }
  std::ranges::copy(problem.residualNorms(right.view, Dense<T>(viewOf(x, 'C', n, nrhs)).data()), norms);
  return static_cast<Int>(FitOutcome::proved);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class S>(S, const std::string& letter) { provide(letter + "lsqverify", &lsqverify<S>); });

}  // namespace
}  // namespace lapack_native::verified
