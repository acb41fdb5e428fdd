// Solves many systems of one order. Elimination does nearly all of them, and marks those that may be singular, badly
// scaled, out of range or spoilt by pivot growth for `solve` to settle.
#include "solvers/solve.h"

#include "backend/function.h"
#include "batch/problems.h"
#include "solvers/factorization.h"

namespace lapack_native::batch {
namespace {

/** The lanes' rule of doubt, for factors in the precision of T. */
template <class T>
bool isDoubtful(const View<T>& u, const T* b, const T* x) {
  const Index n = u.rows;
  constexpr bool kSingle = sizeof(Real<T>) == 4;
  constexpr double kRange = kSingle ? 0x1p50 : kernels::kPivotRange;
  constexpr double kCancellation = kSingle ? 0x1p-13 : kernels::kCancellation;
  for (Index k = 0; k < n; k++) {
    const double pivot = abs1(u(k, k)), above = maxAbs(k, u.origin + u.offset(0, k));
    if (!(pivot > 1 / kRange && pivot < kRange && pivot > kCancellation * above)) return true;
  }
  const double sizeOfB = maxAbs(n, b);
  return (sizeOfB > 0 && sizeOfB < 1 / kRange) || maxAbs(n, x) == kInfinity;
}

/** Their test of the residual r = b − A·x, which also finds any entry of A that is not finite. */
template <class T>
bool hasLargeResidual(const View<T>& a, const T* b, const T* x, const double* sizes, T* r) {
  const Index n = a.rows;
  const Buffer<double> terms(n, 0);
  std::copy_n(b, n, r);
  for (Index j = 0; j < n; j++) {
    const T *column = a.origin + j * n, xj = x[j];
    const double size = sizes[j];
    for (Index i = 0; i < n; i++) r[i] -= column[i] * xj;
    for (Index i = 0; i < n; i++) terms[i] += abs1(column[i]) * size;
  }
  const double tolerance = kernels::usualBackwardError(n) * kEps<T>;
  for (Index i = 0; i < n; i++) {
    if (!(isFinite(r[i]) && abs1(r[i]) <= tolerance * terms[i])) return true;
  }
  return false;
}

/** What the lanes do, for an order that is too large for them. Returns whether x can be trusted. */
template <class T>
bool eliminateAlone(const Problems<T>& systems, Index k, const T* b, T* x) {
  const Index n = systems.n;
  Buffer<T> storage, r(n);
  const Buffer<double> sizes(n);
  const View<T> a = systems.copy(k, storage);
  solvers::Factorization<T> lu;
  if (lu.factor(solvers::Method::lu, a, Mirror::none) != 0) return false;
  const auto substitute = [&](T* y) { lu.inverse().apply(y, 1, false); };
  substitute(std::copy_n(b, n, x) - n);
  if (isDoubtful(lu.packed(), b, x)) return false;
  std::transform(x, x + n, sizes.data(), abs1<T>);
  if (!hasLargeResidual(a, b, x, sizes.data(), r.data())) return true;
  substitute(r.data());
  for (Index i = 0; i < n; i++) x[i] += r[i];
  const double largest = maxAbs(n, x);
  for (Index i = 0; i < n; i++) sizes[i] = std::max(std::min(sizes[i], largest), abs1(x[i]));
  return !hasLargeResidual(a, b, x, sizes.data(), r.data());
}

/** Solves a finite system as `solve` does in double precision, and returns its `info`. */
template <class T>
Index settle(const Problems<T>& systems, Index k, const T* given, T* solution) {
  using namespace solvers;
  using Wide = WithParts<T, double>;
  const Index n = systems.n;
  Buffer<Wide> a, b(n), x(n);
  std::copy_n(given, n, b.data());
  const Report report =
      solve(systems.copy(k, a), View<Wide>::full(b.data(), n, 1, n), x.data(), Accuracy::extra, Method::lu);
  if (report.status == Status::zeroPivot) return report.fault.row;
  if (report.status == Status::illConditioned || report.status == Status::illScaled) return n;
  std::transform(&x[0], &x[n], solution, [](Wide value) { return static_cast<T>(value); });
  return 0;
}

/** Returns 0, or the number from 1 of the first system that is not finite. Then `place` and `value` tell the entry. */
template <class T>
Int solveBatch(char order, Int rows, Int count, const T* a, const T* b, T* x, Int* info, Int* place, double* value) {
  const Index n = rows;
  Problems<T> systems(order, n, count, a, info);
  systems.b = b, systems.results[0] = x;
  const bool eliminated = suitsLanes(Operation::solve, n);
  Int faulty = 0;
  *place = 0, *value = 0;
  systems.run(Operation::solve, [&](Index k) -> Index {
    if (faulty != 0 || (!eliminated && eliminateAlone(systems, k, b + k * n, x + k * n))) return 0;
    for (Index p = 0; p < n * (n + 1); p++) {
      const T entry = p < n * n ? systems.entries(k)[p] : b[k * n + p - n * n];
      if (isFinite(entry)) continue;
      *place = static_cast<Int>(p), *value = std::isfinite(std::real(entry)) ? std::imag(entry) : std::real(entry);
      faulty = static_cast<Int>(k + 1);
      return 0;
    }
    return settle(systems, k, b + k * n, x + k * n);
  });
  systems.blankFailures(x, n);
  return faulty;
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "solvebatch", &solveBatch<T>); });

}  // namespace
}  // namespace lapack_native::batch
