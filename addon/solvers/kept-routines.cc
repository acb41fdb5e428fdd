// The routines that make a KeptMatrix, and that give its rcond.
#include "solvers/least-squares/tall.h"
#include "solvers/source.h"
#include "solvers/unpack.h"

namespace lapack_native::solvers {
namespace {

/** The order of the rows, from 0, after the exchanges of LU or LDLᴴ; or that of QR's columns. */
template <class T>
void permutationOf(const KeptMatrix<T>& kept, Index length, Int* order) {
  const Factorization<T>& factors = kept.factors();
  const Index count = std::min(kept.matrix().rows, kept.matrix().cols);
  const Int* pivots = count > 0 ? factors.pivots() : nullptr;
  const bool ofColumns = pivots && factors.method() == Method::qr;
  for (Index i = 0; i < length; i++) order[i] = ofColumns ? pivots[i] - 1 : static_cast<Int>(i);
  for (Index k = 0; pivots && !ofColumns && k < count; k++) {
    // Both rows of a 2×2 block are marked with the negated partner of the second. The first is not exchanged.
    if (pivots[k] < 0) k++;
    std::swap(order[k], order[std::abs(pivots[k]) - 1]);
  }
}

template <class T>
Int factorRoutine(double handle, Int structure, char uplo, Int pivot, Int thin, char alayout, Int m, Int n, Int kl,
                  Int ku, const T* a, Int length, Int* p, double* bytes, REPORT_PARAMETERS) {
  const auto kept = thin ? least_squares::keptForThinQr<T>() : std::make_shared<KeptMatrix<T>>();
  const Report report = reportOf([&] {
    const handles::Meter meter(*kept, bytes);
    kept->factor(viewOf(a, alayout, m, n, kl, ku), static_cast<Method>(structure), uplo, pivot);
    permutationOf(*kept, length, p);
    handles::store(handle, kept);
    return Report{};
  });
  return tell(report, REPORT_ARGUMENTS);
}

template <class T>
Int factorSmall(Int structure, char uplo, Int pivot, char alayout, Int m, Int n, const T* a, T* left, T* right,
                Int* p) {
  const auto method = static_cast<Method>(structure);
  KeptMatrix<T> kept;
  try {
    kept.factor(viewOf(a, alayout, m, n), method, uplo, pivot);
  } catch (const Report&) {
    return 1;
  }
  const Int k = std::min(m, n), overflows = unpack(&kept, method == Method::qr ? 'Q' : 'L', m, k, left);
  if (overflows || method == Method::cholesky) return overflows;
  permutationOf(kept, method == Method::qr ? n : m, p);
  return unpack(&kept, method == Method::ldl ? 'D' : 'U', k, n, right);
}

template <class T>
Int rcondRoutine(SOURCE_PARAMETERS, REPORT_PARAMETERS) {
  const Source<T> source{SOURCE_ARGUMENTS};
  return tell(source.use([](System<T>& system) { return Report{.rcond = system.rcond()}; }), REPORT_ARGUMENTS);
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "factor", &factorRoutine<T>);
  provide(letter + "factorsmall", &factorSmall<T>);
  provide(letter + "rcond", &rcondRoutine<T>);
});

}  // namespace
}  // namespace lapack_native::solvers
