// The square root of a matrix that needs no care: it is well scaled, and has no eigenvalue near 0 or the branch cut. A
// real one stays real throughout. lib/linalg/functions/principal-root.ts goes on from wherever this stops.
#include <cmath>

#include "backend/function.h"
#include "functions/frame.h"
#include "functions/jet.h"
#include "functions/outcome.h"
#include "functions/probe.h"
#include "functions/schur-form.h"
#include "functions/triangular.h"

namespace lapack_native::functions {
namespace {

/** What X holds in the end. */
enum Reached : Int { kRoot, kSchurForm, kNothing };

/** The widest of the angles below the cut in which branch-cut.ts looks for a scattered eigenvalue. */
constexpr double kNearCut = 0x1p-5;
/** Where eps·‖U‖²/‖T‖ is larger, principal-root.ts may refuse the root. */
constexpr double kWorstResidual = 0x1p-7;

/** Whether no square of an entry comes near an end of the range. */
template <class T>
bool isModerate(double norm) {
  const double limit = powerOfTwo(std::numeric_limits<Real<T>>::max_exponent / 4);
  return norm < limit && norm * limit > 1;
}

/** The Frobenius norm of a Schur form. */
template <class T>
double sizeOf(Submatrix<T> t) {
  double squares = 0;
  for (Int j = 0; j < t.cols; ++j) {
    for (Int i = 0; i < std::min(j + 2, t.rows); ++i) squares += std::norm(WithParts<T, double>(t(i, j)));
  }
  return std::sqrt(squares);
}

/** U := √T, unless the result would be in doubt. */
template <class T>
bool takeRoot(Submatrix<T> t, bool exact, Submatrix<T> u) {
  const double size = sizeOf(t), noise = exact ? 0 : 8 * kEps<T> * size;
  for (Int k = 0; k < t.rows; ++k) {
    const std::complex<double> lambda = eigenvalueAt(t, k);
    if (lambda.real() <= noise && std::fabs(lambda.imag()) <= std::max(noise, -lambda.real() * kNearCut)) return false;
  }
  std::copy_n(t.data, Index{t.rows} * t.cols, u.data);
  squareRoot(u);
  const double rootSize = sizeOf(u);
  return kEps<T> * rootSize * rootSize < kWorstResidual * size;
}

template <class T>
Int plainroot(Int n, T* given, T* x, T* z) {
  using namespace cblas;
  const Jets<T> room(4, n);
  const Submatrix<T> a = room[0].value(), t = room[1].value(), u = room[2].value(), zu = room[3].value(), Z{z, n, n, n};
  std::copy_n(given, Index{n} * n, a.data);
  if (!isModerate<T>(norm1(a))) return kNothing;
  const Pattern pattern(a);
  const bool hermitian = isHermitian(a);
  if (pattern.uneven || (pattern.blocks > 1 && !pattern.triangular)) return kNothing;
  const Frame frame(n, pattern);
  frame.enter(a.data, t.data);
  if (pattern.triangular) {
    if (!takeRoot(t, true, u)) return kNothing;
    frame.leave(u.data, x);
    return kRoot;
  }
  if (schurForm(t, hermitian, Z) != 0) return kNothing;
  if (takeRoot(t, false, u)) {
    if (hermitian) {
      for (Int j = 0; j < n; ++j) {
        for (Int i = 0; i < n; ++i) zu(i, j) = Z(i, j) * std::real(u(j, j));
      }
    } else {
      multiply<T>(1, Z, false, u, 0, zu);
    }
    const T one = 1, zero = 0;
    blas<T, "gemm">(trans('N'), trans(kAdjoint<T>), n, n, n, scalar(one), zu.data, n, z, n, scalar(zero), x, n);
    if (hermitian) makeHermitian<T>({x, n, n, n});
    if (vanishes<T>(n, {{1, x, x}, {-1, a.data, nullptr}})) return kRoot;
  }
  std::copy_n(t.data, Index{n} * n, x);
  return kSchurForm;
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "plainroot", &plainroot<T>); });

}  // namespace
}  // namespace lapack_native::functions
