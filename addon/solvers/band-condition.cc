// The condition number of a band matrix, whose inverse is full and is never held.
#include "kernels/products.h"
#include "solvers/condition.h"
#include "solvers/source.h"

namespace lapack_native::solvers {
namespace {

/** Up to this order the norm of the inverse is computed, in n solves. Beyond it, the 1-norm and ∞-norm are estimated.
 */
constexpr Index kMostComputed = 8192;

/** The columns of the inverse at a time: enough for them not to be refined. */
constexpr Index kColumns = 16;

/** The solutions of a kept matrix, by every means that it has. They are infinite where none can be trusted. */
template <class T>
class Solved final : public Inverse<T> {
 public:
  /** It stands for the inverse of 2^−exponent·A. */
  Solved(Kept& kept, Int order, int exponent) : Inverse<T>(order), kept_(kept), exponent_(exponent) {}

  void apply(T* b, Int count, bool adjoint) const override {
    const Index n = this->n;
    Buffer<T> copy(n * count);
    std::transform(b, b + n * count, copy.data(), [&](T x) { return shifted(x, exponent_); });
    System<T>& system = kept_.system<T>(adjoint);
    const Report report =
        reportOf([&] { return system.solve(View<T>::full(copy.data(), n, count, n), b, Accuracy::automatic); });
    if (report.status != Status::solved) std::fill_n(b, n * count, std::numeric_limits<Real<T>>::infinity());
  }

 private:
  Kept& kept_;
  int exponent_;
};

/** Adds a column to a norm: the greatest sum of moduli, or for 'F' the sum of squares. */
template <class T>
void include(double& norm, char kind, Index count, const T* x, int exponent) {
  double sum = 0;
  for (Index i = 0; i < count; i++) {
    const double size = std::abs(shifted(WithParts<T, double>(x[i]), exponent));
    sum += kind == 'F' ? size * size : size;
  }
  norm = kind == 'F' ? norm + sum : std::max(norm, sum);
}

template <class T>
double conditionOf(KeptMatrix<T>& kept, char kind) {
  const View<T>& a = kept.matrix();
  const Index n = a.rows;
  if (n == 0) return 0;
  const double largest = kept.template system<T>(false).survey().cols.greatestMax;
  if (largest == 0) return kInfinity;
  // In units of the largest entry, both norms are in range if their product is.
  const int exponent = std::max(exponentOf(largest), std::numeric_limits<Real<T>>::min_exponent);
  double size = 0, inverseSize = 0;
  for (Index j = 0; j < n; j++)
    include(size, kind, a.end(j) - a.begin(j), a.origin + a.offset(a.begin(j), j), -exponent);
  const Solved<T> inverse(kept, static_cast<Int>(n), exponent);
  if (kind != 'F' && n > kMostComputed) return size * inverseNorm(inverse, '1');
  Buffer<T> x(n * kColumns);
  for (Index first = 0; first < n && inverseSize < kInfinity; first += kColumns) {
    const Index count = std::min(kColumns, n - first);
    std::fill_n(x.data(), n * count, T(0));
    for (Index k = 0; k < count; k++) x[first + k + k * n] = 1;
    inverse.apply(x.data(), static_cast<Int>(count), false);
    for (Index k = 0; k < count; k++) include(inverseSize, kind, n, &x[k * n], 0);
  }
  return kind == 'F' ? std::sqrt(size) * std::sqrt(inverseSize) : size * inverseSize;
}

template <class T>
Int bandCondition(char norm, Int n, Int kl, Int ku, const T* a, double* cond, REPORT_PARAMETERS) {
  const Report report = reportOf([&] {
    const View<T> band = viewOf(a, 'B', n, n, kl, ku);
    refuseNonFinite(band, Status::nonFiniteA);
    KeptMatrix<T> kept;
    kept.factor(band.op(norm == 'I' ? 'T' : 'N'), Method::lu, 'B', false);
    *cond = conditionOf(kept, norm);
    return Report{};
  });
  return tell(report, REPORT_ARGUMENTS);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "bandcond", &bandCondition<T>); });

}  // namespace
}  // namespace lapack_native::solvers
