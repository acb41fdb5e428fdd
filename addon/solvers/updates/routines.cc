// The routines of lib/routines/internal/updates.decl, and the solvers that an Updated makes for them.
#include <stdexcept>

#include "solvers/least-squares/least-squares.h"
#include "solvers/source.h"
#include "solvers/updates/sum-solver.h"
#include "solvers/updates/updated.h"

namespace lapack_native::solvers::updates {

template <class T>
template <class U>
void Updated<T>::prepareForSum(Variant<U>& variant, bool adjoint) const {
  if constexpr (sizeof(Real<U>) < sizeof(Real<T>) || (kComplex<T> && !kComplex<U>)) {
    throw std::logic_error("the type of b does not hold that of A");
  } else {
    using X = WithParts<U, double>;
    const RunningSum<X>& whole = [this]() -> const RunningSum<X>& {
      if constexpr (std::is_same_v<X, Wide>) {
        return *sum();
      } else {
        return complexSum_ ? *complexSum_ : complexSum_.emplace(*sum(), Terms<X>());
      }
    }();
    const View<X> head = whole.head.op(adjoint ? 'C' : 'N');
    View<U> view{};
    if constexpr (std::is_same_v<U, X>) {
      view = head;
      if (rows_ != cols_) {
        // The bounds assume that R is as good as Householder's, so it is made afresh.
        const auto rest = whole.template isExactIn<double>()
                              ? std::nullopt
                              : std::optional(least_squares::Rest<X>{whole.tail, whole.lost});
        variant.leastSquares = std::make_shared<least_squares::LeastSquares<U>>(view, least_squares::Weights(), kEps<U>,
                                                                                std::nullopt, rest);
        return;
      }
    }
    if (!std::is_same_v<U, X> || head.conjugated) view = converted(head, variant.copy, head.below, head.above).view;
    if constexpr (std::is_same_v<T, U>) {
      const Factorization<T>& factors = this->factors();
      // The factors are those of the mean of the two triangles, so a band's guarantee must not reach the System.
      const bool adapted = adjoint || factors.inBand();
      if (adapted) variant.adapter = std::make_unique<InverseOfOp<T>>(factors.inverse(), adjoint ? 'C' : 'N');
      variant.given = {recipe_.method,     adapted ? variant.adapter.get() : &factors.inverse(),
                       this->exponent(),   factors.info(),
                       [] { return 0.0; }, adjoint ? nullptr : &factors};
    }
    variant.system.emplace(view, Use::repeatedly, std::nullopt, variant.given ? &*variant.given : nullptr);
    variant.sumSolver = std::make_shared<SumSolver<U>>(whole, adjoint, *variant.system);
  }
}

namespace {

template <class Object>
std::shared_ptr<Object> find(double handle) {
  return std::static_pointer_cast<Object>(handles::find(handle));
}

/** The matrix of a factorization whose elements have the type S, as a sum for the type T. */
template <class T, class S>
std::shared_ptr<const typename Updated<T>::Sum> sumOf(double handle, bool updated) {
  using Sum = typename Updated<T>::Sum;
  if constexpr (kComplex<S> && !kComplex<T>) {
    throw std::logic_error("the type of the update does not hold that of A");
  } else {
    if (updated) return std::make_shared<const Sum>(*find<Updated<S>>(handle)->sum(), Terms<WithParts<T, double>>());
    return std::make_shared<const Sum>(find<KeptMatrix<S>>(handle)->matrix());
  }
}

template <class T>
void resumeRoutine(double handle, double from, char type, Int updated, Int structure, Int pivot, Int k, double* bytes) {
  const auto kept = std::make_shared<Updated<T>>();
  const handles::Meter meter(*kept, bytes);
  const auto sum = type == 'S'   ? sumOf<T, float>(from, updated)
                   : type == 'D' ? sumOf<T, double>(from, updated)
                   : type == 'C' ? sumOf<T, std::complex<float>>(from, updated)
                                 : sumOf<T, std::complex<double>>(from, updated);
  const auto factored = type - 'A' == kPrecision<T> - 'a' ? find<KeptMatrix<T>>(from) : nullptr;
  kept->resume(sum, factored.get(), {static_cast<Method>(structure), pivot != 0, k});
  handles::store(handle, kept);
}

template <class T>
Int updateRoutine(double handle, double from, Int subtracts, Int, Int, const T* u, const T* v, Int length, Int* p,
                  double* bytes, Int* row) {
  const auto kept = std::make_shared<Updated<T>>();
  const Report report = reportOf([&] {
    const handles::Meter meter(*kept, bytes);
    kept->update(*find<Updated<T>>(from), u, v, subtracts);
    const Int* pivots = kept->factors().pivots();
    for (Int j = 0; j < length; j++) p[j] = pivots ? pivots[j] - 1 : j;
    handles::store(handle, kept);
    return Report{};
  });
  *row = static_cast<Int>(report.fault.row);
  return static_cast<Int>(report.status);
}

template <class T>
void exactSumRoutine(double handle, Int* exact, double* bytes) {
  const auto kept = find<Updated<T>>(handle);
  const handles::Meter meter(*kept, bytes);
  *exact = kept->isExact();
}

template <class T>
Int solveSumRoutine(double handle, Int adjoint, Int n, Int nrhs, const T* b, T* x, double* bytes, REPORT_PARAMETERS) {
  const auto kept = find<Kept>(handle);
  const handles::Meter meter(*kept, bytes);
  return tell(reportOf([&] { return kept->sumSolver<T>(adjoint).solve(viewOf(b, 'C', n, nrhs), x); }),
              REPORT_ARGUMENTS);
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "resume", &resumeRoutine<T>);
  provide(letter + "update", &updateRoutine<T>);
  provide(letter + "exactsum", &exactSumRoutine<T>);
  provide(letter + "solvesum", &solveSumRoutine<T>);
});

}  // namespace
}  // namespace lapack_native::solvers::updates
