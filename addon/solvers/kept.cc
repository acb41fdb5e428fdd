// Solves a square system with factors that JavaScript keeps between calls, on the engine of `solve`.
#include <cstring>
#include <optional>

#include "backend/function.h"
#include "kernels/submatrix.h"
#include "solvers/reflectors.h"
#include "solvers/rescaled.h"
#include "solvers/reweigh.h"
#include "solvers/solve.h"

namespace lapack_native::solvers {
namespace {

template <class T>
class BlockQrFactors final : public Inverse<T> {
 public:
  explicit BlockQrFactors(const Reflectors<T>& q) : Inverse<T>(q.m), q_(q), r_(q.m, {q.v, q.m}, 'U', 'N') {}

  void apply(T* b, Int count, bool adjoint) const override {
    if (adjoint) r_.apply(b, count, true);
    q_.apply(b, count, !adjoint);
    if (!adjoint) r_.apply(b, count, false);
  }

 private:
  Reflectors<T> q_;
  TriangularFactor<T> r_;
};

template <class T>
std::unique_ptr<Inverse<T>> inverseOf(Int method, Int hermitian, Int n, Int nb, const T* f, const Int* ipiv,
                                      const T* t) {
  const Array<T> array{f, n};
  switch (static_cast<Method>(method)) {
    case Method::cholesky:
      return std::make_unique<CholeskyFactor<T>>(n, array, 'L');
    case Method::ldl:
      return std::make_unique<LdlFactors<T>>(n, array, ipiv, 'L', hermitian ? Mirror::hermitian : Mirror::symmetric);
    case Method::lu:
      return std::make_unique<LuFactors<T>>(n, array, ipiv);
    default:
      return std::make_unique<BlockQrFactors<T>>(Reflectors<T>{n, n, nb, f, t});
  }
}

/** What every solve would otherwise have to find out again. JavaScript keeps its bytes. */
template <class T>
struct Memo {
  kernels::Survey survey;
  bool scaled;
  double norm1, normInf;
  typename Certifier<T>::Judgement judgement;
};

/** The length of `memo` in lib/routines/internal/factors.decl. */
constexpr std::size_t kMemoLength = 32;

/** The inverse of the scaled A, from factors that are of A itself unless they are `equilibrated`. */
template <class T>
class Adapted {
 public:
  Adapted(const Inverse<T>& inverse, bool equilibrated, const View<T>& a, const Scaled<T>& scaled) : given_(inverse) {
    if (scaled.rows() && !equilibrated) rescaled_.emplace(inverse, Scaled<T>(a, {}), scaled);
  }
  const Inverse<T>& inverse() const { return rescaled_ ? *rescaled_ : given_; }

 private:
  const Inverse<T>& given_;
  std::optional<Rescaled<T>> rescaled_;
};

template <class T>
Int keptplain(Int method, Int hermitian, Int n, Int nb, const T* f, const Int* ipiv, const T* t, Int nrhs, const T* b,
              T* x) {
  std::copy_n(b, Index{n} * nrhs, x);
  if (nrhs > 0) inverseOf(method, hermitian, n, nb, f, ipiv, t)->apply(x, nrhs, false);
  return maxAbs(Index{n} * nrhs, x) < kInfinity ? 0 : 1;
}

template <class T>
void keptjudge(Int method, Int hermitian, Int n, Int nb, const T* f, const Int* ipiv, const T* t, Int equilibrated,
               const T* data, Int symmetric, Int definite, Int* rows, Int* cols, double* bytes, Int* uneven, Int* sound,
               double* growth) {
  const View<T> a = View<T>::full(data, n, n, n);
  const kernels::Survey survey = kernels::survey(a);
  Scaled<T> scaled(a, survey);
  symmetric ? scaled.equilibrateSymmetric(definite) : scaled.equilibrate();
  for (Index i = 0; i < n; i++) rows[i] = scaled.row(i), cols[i] = scaled.col(i);
  const auto inverse = inverseOf(method, hermitian, n, nb, f, ipiv, t);
  const Adapted<T> adapted(*inverse, equilibrated, a, scaled);
  Certifier<T> certifier(scaled, adapted.inverse());
  const Memo<T> memo{survey, scaled.rows() != nullptr, scaled.norm1(), scaled.normInf(), certifier.judgement()};
  static_assert(sizeof memo <= kMemoLength * sizeof(double));
  std::memcpy(bytes, &memo, sizeof memo);
  *uneven = memo.scaled;
  // Stable factors make refinement converge as fast as the condition number allows.
  *sound = certifier.trusted() && memo.judgement.contraction * certifier.rcond() <= (8 + std::sqrt(n)) * kEps<T>;
  // U can grow, and so can D, which lies on the diagonal and the one below it.
  const View<T> all = View<T>::full(f, n, n, n);
  const bool isLu = static_cast<Method>(method) == Method::lu,
             canGrow = isLu || static_cast<Method>(method) == Method::ldl;
  const View<T> grown = isLu ? all.triangle('U') : all.within(1, 0);
  *growth = canGrow && !*sound ? kernels::normInf(grown.transposed()) / memo.norm1 : 0;
}

template <class T>
Int keptsolve(Int method, Int hermitian, Int n, Int nb, const T* f, const Int* ipiv, const T* t, Int equilibrated,
              const T* data, const Int* rows, const Int* cols, const double* bytes, Int refined, Int nrhs, const T* b,
              T* x, Int* used, double* rcond, double* bound) {
  Memo<T> memo;
  std::memcpy(static_cast<void*>(&memo), bytes, sizeof memo);
  const View<T> a = View<T>::full(data, n, n, n);
  Scaled<T> scaled(a, memo.survey);
  if (memo.scaled) scaled.restore(rows, cols, memo.norm1, memo.normInf);
  const auto inverse = inverseOf(method, hermitian, n, nb, f, ipiv, t);
  const Adapted<T> adapted(*inverse, equilibrated, a, scaled);
  Certifier<T> certifier(scaled, adapted.inverse(), memo.judgement);
  Solutions<T> solutions(View<T>::full(b, n, nrhs, n), x);
  *used = method;
  if (!refined) certifier.solve(solutions, 0, nrhs, false);
  if (refined || solutions.worstBound() > kOneDigit) {
    certifier.solve(solutions, 0, nrhs, true);
    // Weights that fit one solution are of no use for the next, so factors that are made for them are not kept.
    Factorization<T> another;
    const Method again = static_cast<Method>(method) == Method::qr ? Method::qr : Method::lu;
    if (reweigh(a, scaled, adapted.inverse(), solutions, kGoodBound<T>, &another, again))
      *used = static_cast<Int>(again);
  }
  *rcond = certifier.rcond();
  *bound = solutions.worstBound();
  return static_cast<Int>(*bound > kOneDigit && solutions.outOfRange ? Status::outOfRange : Status::solved);
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "keptplain", &keptplain<T>);
  provide(letter + "keptjudge", &keptjudge<T>);
  provide(letter + "keptsolve", &keptsolve<T>);
});

}  // namespace
}  // namespace lapack_native::solvers
