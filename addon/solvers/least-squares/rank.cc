// The rank, and the method that suits it.
#include "solvers/least-squares/least-squares.h"
#include "solvers/least-squares/minimum-norm.h"

namespace lapack_native::solvers::least_squares {

/** It grows with the size for the errors of a factorization, but in single precision not until it drops plain data. */
template <class T>
double LeastSquares<T>::defaultTolerance() const {
  constexpr double kMostTolerance = 0x1p-13;
  return std::min(2 * eps_ * static_cast<double>(tall().rows), kMostTolerance);
}

/** Those of W^½·A times 2^`exponent`, from the factor R of a matrix whose columns were scaled by 2^`cols`. */
template <class T>
std::vector<double> LeastSquares<T>::singularValues(const Dense<T>& r, std::vector<int> cols, int& exponent) const {
  for (Index j = 0; j < r.cols && wide_; j++) cols[j] -= weights_.exponent(j);
  exponent = std::ranges::min(cols);
  const Dense<T> given = unscaled(r, cols);
  for (Index k = 0; k < given.size() && wide_ && !weights_.roots.empty(); k++)
    given.data()[k] *= weights_.roots[k / r.rows];
  // From this order on they are most of the work, and single precision halves it.
  constexpr Int kLeastInSingle = 128;
  if (eps_ > kEps<T> && r.cols >= kLeastInSingle) return svdOf(Dense<WithParts<T, float>>(given.view()), false).values;
  return svdOf(given, false).values;
}

template <class T>
auto LeastSquares<T>::fit(std::optional<double> given, const View<T>& b, T* x, Length* minimum) -> Fit {
  const Int n = static_cast<Int>(a_.cols), k = first_.r.cols;
  const double tolerance = given.value_or(defaultTolerance());
  int exponent;
  std::vector<double> sigma = singularValues(first_.r, first_.a.cols, exponent), deciding = sigma;

  // Scaling the columns makes the condition number at most 4·√n times as large. In a wide matrix it also shows whether
  // long columns hide short ones, so that an x with small errors could still fit badly.
  std::optional<Equilibrated<T>> scaled;
  if (!given && rankAt(sigma, std::max(4 * std::sqrt(n) * tolerance, wide_ ? std::sqrt(eps_) : 0)) < k) {
    if (wide_) weights_.applyRoots(scaled.emplace(a_, weights_).s);
    const auto [least, most] = std::ranges::minmax(wide_ ? scaled->cols : first_.a.cols);
    if (most > least + 1) deciding = svdOf(wide_ ? scaled->s : first_.r, false).values;
  }
  Int rank = rankAt(deciding, tolerance);
  // A singular value can come out as 0 and not be so.
  if (given == 0.0 && rank < k && trusted()) rank = k;
  bool hidden = !given && rank > 0 && rank < n && 16 * sigma[rank - 1] / sigma[0] < deciding[rank - 1] / deciding[0];

  // Heavy rows hide light ones likewise.
  std::vector<Int> basis;
  auto graded = !given && rank < k ? PivotedQr<T>::ofGradedRows(a_, weights_, tolerance) : nullptr;
  if (graded && graded->rank > rank) {
    const PivotedQr<T>& qr = *graded;
    if (qr.rank < k) {
      weights_.applyRoots(scaled.emplace(a_, weights_, qr.a.cols).s);
      rank = qr.rank, hidden = true, basis.assign(qr.pivots.begin(), qr.pivots.begin() + rank);
    } else {
      if (!wide_ && !first_.trusted()) prepareSecond(graded);
      if (trusted()) rank = k, hidden = false;
    }
    if (a_.rows > a_.cols && rank == qr.rank) {
      std::vector<int> cols(n);
      for (Int j = 0; j < n; j++) cols[j] = qr.a.cols[qr.pivots[j]];
      sigma = singularValues(qr.r, cols, exponent);
    }
  }

  // Weights that are given apart cannot change the true rank, so it is enough that the fit can be found.
  if (!given && rank < k && !wide_ && !weights_.roots.empty()) {
    const Preconditioner<T> unweighted(Equilibrated<T>(a_, {}));
    if (rankAt(svdOf(unweighted.r, false).values, tolerance) == k && trusted()) rank = k, hidden = false;
  }

  Fit fit{rank, sigma};
  for (double& value : fit.singularValues) value = shifted(value, -exponent);
  if (rank == k && !hidden && trusted()) {
    const double bound = solve(false, b, x, minimum);
    if (!wide_) fit.errorBound = bound;
    return fit;
  }
  if (!scaled) weights_.applyRoots(scaled.emplace(a_, weights_).s);
  if (hidden && basis.empty()) basis = chooseBasis(*scaled, rank, tolerance, eps_);
  hidden ? solveByBasis(*scaled, basis, tolerance, b, x) : solveByTruncation(*scaled, rank, b, x);
  return fit;
}

#define INSTANTIATE(T)                                       \
  template double LeastSquares<T>::defaultTolerance() const; \
  template auto LeastSquares<T>::fit(std::optional<double>, const View<T>&, T*, Length*) -> Fit;
FOR_EACH_WIDE(INSTANTIATE)

}  // namespace lapack_native::solvers::least_squares
