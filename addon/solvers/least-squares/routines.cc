// The routines of lib/routines/internal/least-squares.decl.
#include "backend/function.h"
#include "solvers/certify.h"
#include "solvers/least-squares/observations.h"

namespace lapack_native::solvers::least_squares {
namespace {

/** In the order in which lib/linalg/linear/least-squares/native.ts names them. */
enum class Outcome { solved, withCovariance, nonFinite, noConvergence };

template <class S>
Outcome fitObserved(const View<S>& givenA, const View<S>& givenB, std::span<const double> w,
                    std::optional<double> tolerance, S* x, Real<S>* sigma, Real<S>* norms, S* covariance,
                    Real<S>* errors, Int* rank, double* bound) {
  using T = WithParts<S, double>;
  const Observed<S> a(givenA, w), b(givenB, w);
  const Index m = a.view.rows, n = a.view.cols;
  const Dense<T> solution(std::max<Index>(n, 1), b.view.cols, 0);
  *rank = 0, *bound = n == 0 ? 0 : kInfinity;
  if (m == 0) return Outcome::solved;
  if (n == 0) {
    const Dense<T> zeros(m, 1, 0);
    std::ranges::copy(LeastSquares<T>(zeros.view(), positiveWeights(w), kEps<S>).residualNorms(b.view, solution.data()),
                      norms);
    return Outcome::solved;
  }
  LeastSquares<T> problem(a.view, positiveWeights(w), kEps<S>);
  Length minimum{kInfinity, 0};
  const auto fit = problem.fit(tolerance, b.view, solution.data(), covariance ? &minimum : nullptr);
  *rank = fit.rank, *bound = roundSolution(solution, fit.errorBound, x);
  std::ranges::copy(fit.singularValues, sigma);
  const std::vector<double> residuals = problem.residualNorms(b.view, solution.data());
  std::ranges::copy(residuals, norms);
  if (!covariance || fit.rank < n || m == n || !problem.trusted()) return Outcome::solved;

  // Rounding x adds to the residual, much if the rows are heavy; but only the rounded x can fit exactly.
  if (residuals[0] <= shifted(minimum.fraction, minimum.exponent) / 2 || minimum.fraction == kInfinity)
    minimum = {residuals[0], 0};
  const Dense<T> matrix(n, n);
  std::vector<double> roots(n);
  problem.covariance({minimum.fraction / std::sqrt(static_cast<double>(m - n)), minimum.exponent}, matrix.data(),
                     roots.data());
  kernels::copy(matrix.view(), covariance, n);
  std::ranges::copy(roots, errors);
  return Outcome::withCovariance;
}

template <class S>
Int lstsq(char order, Int m, Int n, Int nrhs, Int weighted, Int spread, double tolerance, const S* a, const S* b,
          const double* w, S* x, Real<S>* sigma, Real<S>* norms, S* covariance, Real<S>* errors, Int* rank,
          double* bound, Int* row, Int* col, double* value) {
  try {
    return static_cast<Int>(fitObserved<S>(viewOf(a, order, m, n), viewOf(b, 'C', m, nrhs),
                                           {w, weighted ? std::size_t(m) : 0},
                                           tolerance < 0 ? std::nullopt : std::optional(tolerance), x, sigma, norms,
                                           spread ? covariance : nullptr, errors, rank, bound));
  } catch (const NonFinite&) {
    const Report report =
        reportOf([&] { return refuseNonFinite(viewOf(a, order, m, n), Status::nonFiniteA), Report{}; });
    *row = static_cast<Int>(report.fault.row), *col = static_cast<Int>(report.fault.col), *value = report.value;
    return static_cast<Int>(Outcome::nonFinite);
  } catch (const NoConvergence&) {
    return static_cast<Int>(Outcome::noConvergence);
  }
}

template <class S>
Int lsqkept(double handle, Int adjoint, Int m, Int n, Int nrhs, const S* b, S* x, double* bytes, double* rcond,
            double* bound, Int* row) {
  using T = WithParts<S, double>;
  const auto kept = std::static_pointer_cast<Kept>(handles::find(handle));
  const handles::Meter meter(*kept, bytes);
  const LeastSquares<T>& problem = kept->leastSquares<T>();
  const Dense<T> solution(n, nrhs);
  *bound = roundSolution(solution,
                         problem.solve(adjoint, Observed<S>(viewOf(b, 'C', m, nrhs), {}).view, solution.data()), x);
  *rcond = problem.rcond(), *row = 0;
  if (!problem.trusted()) {
    *row = kept->zeroPivot();
    return static_cast<Int>(*row > 0 ? Status::zeroPivot : Status::illConditioned);
  }
  if (*bound <= kOneDigit) return static_cast<Int>(Status::solved);
  return static_cast<Int>(isInRange(n, nrhs, x) ? Status::illScaled : Status::outOfRange);
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class S>(S, const std::string& letter) {
  provide(letter + "lstsq", &lstsq<S>);
  provide(letter + "lsqkept", &lsqkept<S>);
});

}  // namespace
}  // namespace lapack_native::solvers::least_squares
