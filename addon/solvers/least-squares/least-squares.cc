// Systems whose matrix has full rank and is not square. With C = diag(2^exponents), the tall S is A·C for a tall A,
// whose least-squares solution is wanted, and Aᴴ·C for a wide one, whose shortest solution is.
#include <climits>

#include "backend/function.h"
#include "kernels/submatrix.h"
#include "solvers/certify.h"
#include "solvers/condition.h"
#include "solvers/least-squares/augmented.h"
#include "solvers/least-squares/exact-residual.h"
#include "solvers/least-squares/vectors.h"

namespace lapack_native::solvers {
namespace {

/** A·x = b in terms of S. */
template <class T>
struct System {
  View<T> s;
  const Int* exponents;
  bool wide;

  /** The shape of A. */
  Index rows() const { return wide ? s.cols : s.rows; }
  Index cols() const { return wide ? s.rows : s.cols; }
  /** The exponents that scale a row and a column of A. */
  int row(Index i) const { return wide ? exponents[i] : 0; }
  int col(Index j) const { return wide ? 0 : exponents[j]; }
  View<T> scaled() const { return wide ? s.adjoint() : s; }

  struct Shift {
    int exponent;
    bool exact;
  };

  /** Scales b as the rows are, and as a whole. A large b is brought down no further than it must be. */
  Shift scaleRightHandSide(const T* b, T* target) const {
    constexpr int kLargest = sizeof(Real<T>) == 4 ? 40 : 600;
    int top = INT_MIN;
    for (Index i = 0; i < rows(); i++) {
      if (b[i] != T(0)) top = std::max(top, exponentOf(largestPart(b[i])) + row(i));
    }
    const int exponent = top == INT_MIN ? 0 : std::clamp(top, 0, kLargest) - top;
    if (!wide) return {exponent, shift(rows(), b, exponent, target)};
    for (Index i = 0; i < rows(); i++) target[i] = shifted(b[i], row(i) + exponent);
    return {exponent, false};
  }

  /** Undoes the scaling of a solution y whose error is at most `error`, and bounds the relative error of x. */
  double unscale(const T* y, int exponent, double error, T* x) const {
    const int largest = wide ? 0 : *std::max_element(exponents, exponents + s.cols);
    double yNorm = 0, xNorm = 0;
    for (Index j = 0; j < cols(); j++) {
      x[j] = shifted(y[j], col(j) - exponent);
      yNorm = std::max(yNorm, shifted(largestPart(y[j]), col(j) - largest));
      xNorm = std::max(xNorm, largestPart(x[j]));
    }
    if (error == 0 && maxAbs(cols(), y) == 0) return kLeastBound<T>;
    const double underflow = double{std::numeric_limits<Real<T>>::denorm_min()} / xNorm;
    const double bound = kEps<T> + (error == 0 ? 0 : error / yNorm) + underflow;
    return bound < 0.5 && xNorm < kInfinity ? std::max(kLeastBound<T>, bound / (1 - bound)) : kInfinity;
  }
};

/**
 * Noise hides that x is exactly zero, or that the component with the largest scale is. So y is tried with zeros for the
 * components that are within its error, and is replaced if exact arithmetic confirms that.
 */
template <class T>
bool proveExact(const View<T>& s, const T* b, double error, T* y) {
  Buffer<T> trial(s.cols);
  for (Index k = 0; k < kParts<T> * s.cols; k++) {
    partsOf(trial.data())[k] = std::fabs(partsOf(y)[k]) <= error ? 0 : partsOf(y)[k];
  }
  const bool zero = maxAbs(s.cols, trial.data()) == 0;
  if (!(zero ? solvesExactly<T>(s.adjoint(), b, nullptr) : solvesExactly(s, trial.data(), b))) return false;
  std::copy_n(trial.data(), s.cols, y);
  return true;
}

/** Solves for `count` columns, and returns the worst bound. `exact` says that S was scaled without underflow. */
template <class T>
double solveBatch(const System<T>& a, const Augmented<T>& augmented, const Verdict& verdict, bool exact, Int count,
                  const T* b, T* x) {
  const Index m = a.s.rows, n = a.s.cols;
  Buffer<T> right(a.rows() * count), u(2 * m * count, 0), y(2 * n * count, 0);
  Buffer<typename System<T>::Shift> shifts(count);
  Buffer<Iterate<T>> iterates(count);
  for (Index k = 0; k < count; k++) {
    T* scaled = &right[k * a.rows()];
    shifts[k] = a.scaleRightHandSide(b + k * a.rows(), scaled);
    iterates[k] = {{a.wide ? nullptr : scaled, &u[k * m], &u[(count + k) * m]},
                   {a.wide ? scaled : nullptr, &y[k * n], &y[(count + k) * n]}};
  }
  std::copy_n(right.data(), a.rows() * count, a.wide ? y.data() : u.data());
  augmented.solve(u.data(), y.data(), count);
  if (verdict.errorPerCorrection < kInfinity) augmented.refine(verdict, {&iterates[0], &iterates[count]});
  double worst = 0;
  for (Index k = 0; k < count; k++, x += a.cols()) {
    const Iterate<T>& it = iterates[k];
    double bound = a.unscale(a.wide ? it.u.head : it.y.head, shifts[k].exponent, it.error, x);
    const bool mayBeExact = bound > kGoodBound<T> && it.error < kInfinity && exact && shifts[k].exact;
    if (mayBeExact && proveExact(a.s, it.u.right, it.error, it.y.head)) {
      bound = a.unscale(it.y.head, shifts[k].exponent, 0, x);
    }
    worst = std::max(worst, bound);
  }
  return worst;
}

template <class T>
void lsqjudge(Int m, Int n, Int nb, Int weighted, const double* w, const T* s, const T* v, const T* t, const T* r,
              double* rcond, double* nu, double* gain) {
  const Verdict verdict = Augmented<T>(View<T>::full(s, m, n, m), {m, n, nb, v, t}, r, weighted ? w : nullptr).judge();
  *nu = verdict.inverseNorm, *gain = verdict.errorPerCorrection;
  const double norm1 = kernels::normInf(View<T>::full(r, n, n, n).triangle('U').transposed());
  const double condition = norm1 * inverseNorm(TriangularFactor<T>(n, {r, n}, 'U', 'N'), '1');
  *rcond = condition > 0 ? 1 / condition : 0;
}

template <class T>
double lsqsolve(Int wide, Int m, Int n, Int nb, Int weighted, const double* w, Int nrhs, const T* s,
                const Int* exponents, Int exact, const T* v, const T* t, const T* r, double nu, double gain, const T* b,
                T* x) {
  const System<T> a{View<T>::full(s, m, n, m), exponents, wide != 0};
  const Augmented<T> augmented(a.s, {m, n, nb, v, t}, r, weighted ? w : nullptr);
  // Enough columns at a time for the speed of matrix products, and few enough for their memory not to matter.
  const Index most = std::clamp((1 << 19) / m, 1, 256);
  double worst = 0;
  for (Index k = 0; k < nrhs; k += most) {
    const Int count = static_cast<Int>(std::min(most, nrhs - k));
    worst = std::max(
        worst, solveBatch(a, augmented, {nu, gain}, exact && !weighted, count, b + k * a.rows(), x + k * a.cols()));
  }
  return worst;
}

template <class T>
void lsqresid(Int wide, Int m, Int n, Int nrhs, const T* s, const Int* exponents, const T* b, const T* x,
              Real<T>* norms) {
  const System<T> a{View<T>::full(s, m, n, m), exponents, wide != 0};
  const Index rows = a.rows(), cols = a.cols(), most = std::clamp(std::min((1 << 19) / m, nrhs), 1, 256);
  Buffer<T> right(rows * most), y(cols * most), r(rows * most);
  Buffer<WithParts<T, double>> unscaled(rows);
  Buffer<int> shifts(most);
  Buffer<kernels::Trial<T>> trials(most);
  for (Index first = 0; first < nrhs; first += most) {
    const Index count = std::min(most, nrhs - first);
    for (Index k = 0; k < count; k++, b += rows, x += cols) {
      shifts[k] = a.scaleRightHandSide(b, &right[k * rows]).exponent;
      for (Index j = 0; j < cols; j++) y[j + k * cols] = shifted(x[j], shifts[k] - a.col(j));
      trials[k] = {&right[k * rows], &y[k * cols]};
    }
    kernels::residuals<T>(a.scaled(), kernels::Precision::doubled, {&trials[0], &trials[count]}, r.data());
    for (Index k = 0; k < count; k++) {
      for (Index i = 0; i < rows; i++)
        unscaled[i] = shifted<WithParts<T, double>>(r[i + k * rows], -a.row(i) - shifts[k]);
      norms[first + k] = static_cast<Real<T>>(norm2(rows, unscaled.data()));
    }
  }
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "lsqjudge", &lsqjudge<T>);
  provide(letter + "lsqsolve", &lsqsolve<T>);
  provide(letter + "lsqresid", &lsqresid<T>);
});

}  // namespace
}  // namespace lapack_native::solvers
