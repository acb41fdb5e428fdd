// The inverse: straight from the factors where it proves to be good, and otherwise as the refined solution of A·X = I.
#include "backend/function.h"
#include "backend/lapack.h"
#include "kernels/copy.h"
#include "kernels/submatrix.h"
#include "solvers/condition.h"
#include "solvers/matching.h"
#include "solvers/reweigh.h"
#include "solvers/scaling.h"
#include "solvers/solve.h"

namespace lapack_native::solvers {
namespace {

/** An explicit inverse, whose own errors are then what `contraction` measures. */
template <class T>
class Explicit final : public Inverse<T> {
 public:
  Explicit(Int order, T* y) : Inverse<T>(order), y_{y, order, order, order} {}

  void apply(T* b, Int count, bool adjoint) const override {
    const Int n = this->n;
    Buffer<T> copy(Index{n} * count);
    std::copy_n(b, Index{n} * count, copy.data());
    multiply<T>(1, y_, adjoint, {copy.data(), n, count, n}, 0, {b, n, count, n});
  }

 private:
  Submatrix<T> y_;
};

// Each of these writes A⁻¹ to y, which holds zeros, and returns false at a pivot that rules its method out.

template <class T>
bool invertTriangle(const View<T>& a, T* y) {
  const Int n = static_cast<Int>(a.rows);
  kernels::copy(a, y, n);
  return lapack<T, "trtri">(a.below > 0 ? 'L' : 'U', 'N', n, y, n) == 0;
}

template <class T>
bool invertDefinite(const View<T>& a, T* y) {
  const Int n = static_cast<Int>(a.rows);
  kernels::copy(a.triangle('L'), y, n);
  if (lapack<T, "potrf">('L', n, y, n) != 0 || lapack<T, "potri">('L', n, y, n) != 0) return false;
  kernels::copy(View<T>::full(y, n, n, n).within(n, -1).transposed(), y, n);
  for (Index j = 0; kComplex<T> && j < n; j++) std::transform(y + j * n, y + j * n + j, y + j * n, conjugate<T>);
  return true;
}

/** A⁻¹ = U⁻¹·L⁻¹·Pᵀ, as getri has it, but with one large triangular solve in place of many thin ones. */
template <class T>
bool invertGeneral(const View<T>& a, T* y) {
  constexpr Int kRight = cblas::kLeft + 1;
  const Int n = static_cast<Int>(a.rows);
  Buffer<T> lu(Index{n} * n);
  Buffer<Int> ipiv(n);
  if (a.below + a.above < 2 * (n - 1)) std::fill_n(lu.data(), Index{n} * n, T(0));
  kernels::copy(a, lu.data(), n);
  if (lapack<T, "getrf">(n, n, lu.data(), n, ipiv.data()) != 0) return false;
  if (!invertTriangle(View<T>::full(lu.data(), n, n, n).triangle('U'), y)) return false;
  const T one = 1;
  blas<T, "trsm">(kRight, cblas::uplo('L'), cblas::trans('N'), cblas::diag('U'), n, n, cblas::scalar(one), lu.data(), n,
                  y, n);
  for (Index j = n - 1; j >= 0; j--) {
    if (ipiv[j] - 1 != j) std::swap_ranges(y + j * n, y + (j + 1) * n, y + Index{ipiv[j] - 1} * n);
  }
  return true;
}

/** Inverts A, as `scaled` comes to scale it, if it is Hermitian and positive definite. Otherwise y stays zero. */
template <class T>
bool invertIfDefinite(const View<T>& a, Scaled<T>& scaled, T* y) {
  if (a.below != a.above || a.below == 0) return false;
  for (Index i = 0; i < a.rows; i++) {
    if (!(std::real(a(i, i)) > 0)) return false;
  }
  if (findAsymmetry(a, Mirror::hermitian, false)) return false;
  scaled.equilibrateSymmetric(true);
  if (invertDefinite(scaled.view(), y)) return true;
  std::fill_n(y, a.rows * a.rows, T(0));
  return false;
}

/** Returns whether x, which holds zeros, has become an inverse that can be trusted. */
template <class T>
bool invertDirectly(const View<T>& a, T* x) {
  const Int n = static_cast<Int>(a.rows);
  const kernels::Survey survey = kernels::survey(a);
  if (survey.cols.norm == kInfinity) return false;
  Scaled<T> symmetric(a, survey), general(a, survey);
  const bool definite = invertIfDefinite(a, symmetric, x);
  if (!definite) {
    general.equilibrate();
    if (!(a.below == 0 || a.above == 0 ? invertTriangle<T> : invertGeneral<T>)(general.view(), x)) return false;
  }
  const Scaled<T>& scaled = definite ? symmetric : general;

  // ‖I − Y·A‖ bounds the relative error of Y, and is at least 1 for a singular A however its pivots were rounded.
  // Refinement takes ten times as long, so only a small inverse gets it for the sake of more digits.
  const double mostError = n <= 100 ? std::sqrt(kEps<T>) : 1.0 / 64;
  const double error = std::max<double>(kEps<T>, contraction(scaled.view(), Explicit<T>(n, x), mostError));
  if (error > mostError) return false;
  if (!scaled.rows()) return true;

  // X = C·Y·R can magnify the errors of Y: most of all where Y has a zero that the scaling makes the largest entry.
  const int rows = *std::max_element(scaled.rows(), scaled.rows() + n);
  const int cols = *std::max_element(scaled.cols(), scaled.cols() + n);
  const double yNorm = maxAbs(Index{n} * n, x);
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < n; i++) x[i + j * n] = shifted(x[i + j * n], scaled.col(i) + scaled.row(j));
  }
  const double xNorm = maxAbs(Index{n} * n, x);
  if (xNorm == kInfinity || xNorm < std::numeric_limits<Real<T>>::min()) return false;
  const double magnification = shifted(1.0, exponentOf(yNorm) + rows + cols - exponentOf(xNorm));
  const double tolerated = std::max(std::min(256 * error, mostError), std::pow(double{kEps<T>}, 0.75));
  return error * magnification <= tolerated;
}

/** Equilibration can stall on a sparse matrix that is scaled to the extremes, which a matching never does. */
template <class T>
bool solveAfterMatching(const View<T>& a, const View<T>& identity, T* x) {
  Scaled<T> scaled(a, kernels::survey(a));
  scaled.equilibrate();
  const int unevenness = spread(a.rows, scaled.rows()) + spread(a.rows, scaled.cols());
  Buffer<int> cols(a.rows);
  if (unevenness < std::numeric_limits<Real<T>>::digits / 4 || !matchColumns(a, cols.data())) return false;
  scaled.weigh(cols.data());
  Factorization<T> factorization;
  if (factorization.factor(Method::lu, scaled.view(), Mirror::none) != 0) return false;
  Certifier<T> certifier(scaled, factorization.inverse());
  Solutions<T> solutions(identity, x);
  certifier.solve(solutions, 0, a.rows, true);
  reweigh(a, scaled, factorization.inverse(), solutions, kGoodBound<T>, &factorization, Method::lu);
  return solutions.worstBound() <= kOneDigit;
}

template <class T>
Int invert(char layout, Int n, const T* data, T* x, double* rcond, double* bound, Int* row, Int* col, double* value) {
  // Up to this order refinement costs microseconds, and gives every digit.
  constexpr Int kMostRefined = 8;
  const View<T> stored = View<T>::full(data, n, n, n), a = layout == 'R' ? stored.transposed() : stored;
  Report report;
  if (n <= kMostRefined || !invertDirectly(trimmed(a), x)) {
    Buffer<T> identity(Index{n} * n, 0);
    for (Index i = 0; i < n; i++) identity[i * (n + 1)] = 1;
    const View<T> b = View<T>::full(identity.data(), n, n, n);
    report = solve(a, b, x, Accuracy::extra, std::nullopt);
    const bool singular =
        report.status == Status::zeroPivot || (report.status == Status::solved && report.errorBound > kOneDigit);
    if (singular && solveAfterMatching(a, b, x)) report = {};
  }
  *rcond = report.rcond, *bound = report.errorBound;
  *row = static_cast<Int>(report.fault.row), *col = static_cast<Int>(report.fault.col);
  const T entry = report.status == Status::nonFiniteA ? a(*row, *col) : 0;
  *value = std::isfinite(std::real(entry)) ? std::imag(entry) : std::real(entry);
  return static_cast<Int>(report.status);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "invert", &invert<T>); });

}  // namespace
}  // namespace lapack_native::solvers
