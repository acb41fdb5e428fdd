// The inverse: straight from the factors where it proves to be good, and otherwise as the refined solution of A·X = I.
#include "kernels/copy.h"
#include "kernels/submatrix.h"
#include "solvers/condition.h"
#include "solvers/solve.h"
#include "solvers/source.h"
#include "solvers/tiny.h"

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

/** Returns whether x has become an inverse that can be trusted. */
template <class T>
bool invertDirectly(const Attempt<T>& attempt, T* x) {
  const Scaled<T>& scaled = attempt.scaled;
  const Int n = attempt.inverse->n;
  if (attempt.info != 0) return false;
  attempt.inverse->invert(x);
  if (attempt.method == Method::cholesky) {
    kernels::copy(View<T>::full(x, n, n, n).within(n, -1).transposed(), x, n);
    for (Index j = 0; kComplex<T> && j < n; j++) {
      std::transform(x + j * n, x + j * n + j, x + j * n, conjugate<T>);
      x[j + j * n] = std::real(x[j + j * n]);
    }
  }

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

template <class T>
Report invert(System<T>& system, T* x, bool escalates) {
  // Up to this order refinement costs microseconds, and gives every digit.
  constexpr Index kMostRefined = 8;
  const Index n = system.matrix().rows;
  if (n > kMostRefined && !escalates && invertDirectly(system.firstAttempt(), x)) return {};
  Buffer<T> identity(n * n, 0);
  for (Index i = 0; i < n; i++) identity[i * (n + 1)] = 1;
  return system.solve(View<T>::full(identity.data(), n, n, n), x, Accuracy::extra, escalates);
}

/** Returns whether the solver of tiny systems has given every column its last digit. */
template <class T>
bool invertTiny(const View<T>& a, T* x) {
  const Index n = a.rows;
  if (n > kernels::kMostTinyOrder) return false;
  for (Index j = 0; j < n; j++) {
    T unit[kernels::kMostTinyOrder] = {};
    unit[j] = 1;
    if (!solveTiny(a, unit, x + j * n).solved) return false;
  }
  return true;
}

template <class T>
Int invertRoutine(SOURCE_PARAMETERS, Int escalates, T* x, REPORT_PARAMETERS) {
  if (handle == 0 && invertTiny(viewOf(a, alayout, n, n, kl, ku), x)) return tell({}, REPORT_ARGUMENTS);
  return tell(Source<T>{SOURCE_ARGUMENTS}.use([&](System<T>& system) { return invert(system, x, escalates); }),
              REPORT_ARGUMENTS);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "invert", &invertRoutine<T>); });

}  // namespace

template <class T>
Report inverseOf(const View<T>& a, T* x) {
  if (invertTiny(a, x)) return {};
  return reportOf([&] {
    System<T> system(a, Use::once);
    return invert(system, x, false);
  });
}

#define INSTANTIATE(T) template Report inverseOf(const View<T>&, T*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
