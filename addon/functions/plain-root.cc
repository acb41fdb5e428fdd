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

/** How far the work has come. */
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

/** X := √A, by way of the Schur form T and its vectors Z, which are in block triangular order. */
template <class T>
Reached rootOf(Submatrix<T> a, Submatrix<T> t, Submatrix<T> z, T* x) {
  using namespace cblas;
  const Int n = a.rows;
  if (!isModerate<T>(norm1(a))) return kNothing;
  const Pattern pattern(a);
  if (pattern.uneven) return kNothing;
  const Jets<T> room(2, n);
  const Submatrix<T> u = room[0].value(), zu = room[1].value();
  const Frame frame(n, pattern);
  frame.enter(a.data, t.data);
  if (pattern.triangular) {
    if (!takeRoot(t, true, u)) return kNothing;
    frame.leave(u.data, x);
    return kRoot;
  }
  const bool hermitian = isHermitian(a);
  if (schurForm(t, hermitian, z) != 0) return kNothing;
  if (!takeRoot(t, false, u)) return kSchurForm;
  if (hermitian) {
    for (Int j = 0; j < n; ++j) {
      for (Int i = 0; i < n; ++i) zu(i, j) = z(i, j) * std::real(u(j, j));
    }
  } else {
    kernels::product(1, z, u, 0, zu);
  }
  const T one = 1, zero = 0;
  blas<T, "gemm">(trans('N'), trans(kAdjoint<T>), n, n, n, scalar(one), zu.data, n, z.data, n, scalar(zero), u.data, n);
  frame.leave(u.data, x);
  if (hermitian) makeHermitian<T>({x, n, n, n});
  return vanishes<T>(n, {{1, x, x}, {-1, a.data, nullptr}}) ? kRoot : kSchurForm;
}

template <class T>
Int plainroot(Int n, T* given, T* x, Int keeps, T* form) {
  const Jets<T> room(3, n);
  const Index size = Index{n} * n;
  std::copy_n(given, size, room[0].data);
  const Reached reached = rootOf(room[0].value(), room[1].value(), room[2].value(), x);
  if (reached != kRoot) std::copy_n(room[0].data, size, x);
  if (reached == kSchurForm && keeps) std::copy_n(room[1].data, 2 * size, form);
  return reached;
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "plainroot", &plainroot<T>); });

}  // namespace
}  // namespace lapack_native::functions
