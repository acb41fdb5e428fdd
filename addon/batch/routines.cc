// The batches of products, inverses, determinants, Cholesky factors, eigenpairs and singular triplets.
#include "backend/function.h"
#include "batch/problems.h"
#include "kernels/submatrix.h"
#include "solvers/solve.h"
#include "solvers/source.h"

namespace lapack_native::batch {
namespace {

using solvers::Report;
using solvers::Status;

/** The `info` of a problem of which the single-problem code has said this. */
Index infoOf(const Report& report, Index n) {
  switch (report.status) {
    case Status::solved:
      return 0;
    case Status::zeroPivot:
    case Status::notPositiveDefinite:
      return report.fault.row;
    case Status::nonFiniteA:
      return n + kernels::kNotFinite;
    case Status::notSymmetric:
      return n + kernels::kNotSymmetric;
    case Status::outOfRange:
      return n + kernels::kOutOfReach;
    default:
      return n;
  }
}

template <class T>
void matmulBatch(char order, Int n, Int count, T* a, T* b, T* c) {
  Problems<T> problems(order, n, count, a, nullptr);
  problems.b = b, problems.results[0] = c;
  if (n == 0 || tryAcrossLanes(Operation::multiply, problems)) return;
  // Stored by rows, each is the product of the transposes in the other order.
  if (problems.byRows) std::swap(a, b);
  for (Index k = 0; k < count; k++) {
    backend::throwIfAborted();
    const Index at = k * n * n;
    multiply<T>(1, {a + at, n, n, n}, false, {b + at, n, n, n}, 0, {c + at, n, n, n});
  }
}

template <class T>
void invBatch(char order, Int n, Int count, const T* a, T* inverse, Int* info) {
  Problems<T> problems(order, n, count, a, info);
  problems.results[0] = inverse;
  Buffer<T> matrix, x;
  problems.run(Operation::invert, [&](Index k) {
    const Report report = solvers::inverseOf(problems.copy(k, matrix), x.reserve(Index{n} * n));
    if (report.status == Status::solved) problems.put(x.data(), k, inverse);
    return infoOf(report, n);
  });
  problems.blankFailures(inverse, Index{n} * n);
}

template <class T>
void detBatch(char order, Int n, Int count, const T* a, T* det) {
  const Buffer<Int> info(count);
  Problems<T> problems(order, n, count, a, info.data());
  problems.results[0] = det;
  if (n == 0) std::fill_n(det, count, T(1));
  problems.run(Operation::determinant, [&](Index k) -> Index {
    if (!problems.isFinite(k)) return n + kernels::kNotFinite;
    // Adding zero turns −0 into 0.
    const auto value = solvers::determinantOf(problems.matrix(k)) + std::complex<double>();
    partsOf(det + k)[0] = static_cast<Real<T>>(value.real());
    if constexpr (kComplex<T>) det[k].imag(static_cast<Real<T>>(value.imag()));
    return 0;
  });
  problems.blankFailures(det, 1);
}

template <class T>
Report factorAlone(const Problems<T>& problems, Index k, T* l) {
  const Index n = problems.n;
  solvers::KeptMatrix<T> kept;
  kept.factor(problems.matrix(k), solvers::Method::cholesky, problems.uplo, false);
  const solvers::Factorization<T>& factors = kept.factors();
  const Real<T> unit = shifted(Real<T>(1), -kept.exponent() / 2);
  const Index down = problems.byRows ? n : 1, across = problems.byRows ? 1 : n;
  std::fill_n(l, n * n, T(0));
  for (Index j = 0; j < n; j++) {
    for (Index i = j, end = factors.packed().end(j); i < end; i++)
      l[i * down + j * across] = factors.entry(i, j) * unit;
  }
  return {};
}

template <class T>
void choleskyBatch(char order, Int n, Int count, const T* a, char uplo, T* l, Int* info) {
  Problems<T> problems(order, n, count, a, info);
  problems.uplo = uplo, problems.results[0] = l;
  problems.run(Operation::cholesky, [&](Index k) {
    return infoOf(solvers::reportOf([&] { return factorAlone(problems, k, l + k * n * n); }), n);
  });
  problems.blankFailures(l, Index{n} * n);
}

/** `eigh` and `svd` are written in TypeScript, which finds the matrix of a problem in doubt in the place of a result.
 */
template <class T>
void leaveDoubtsIn(T* result, Operation operation, const Problems<T>& problems) {
  const Index size = problems.n * problems.n;
  problems.run(operation, [&](Index k) {
    std::copy_n(problems.entries(k), size, result + k * size);
    return kInDoubt;
  });
  problems.blankFailures(result, size);
}

template <class T>
void eighBatch(char order, Int n, Int count, const T* a, char uplo, Real<T>* values, T* vectors, Int* info) {
  Problems<T> problems(order, n, count, a, info);
  problems.uplo = uplo, problems.results[0] = values, problems.results[1] = vectors;
  leaveDoubtsIn(vectors, Operation::eigh, problems);
  problems.blankFailures(values, n);
}

template <class T>
void svdBatch(char order, Int n, Int count, const T* a, T* u, Real<T>* s, T* vt, Int* info) {
  Problems<T> problems(order, n, count, a, info);
  problems.results[0] = u, problems.results[1] = s, problems.results[2] = vt;
  leaveDoubtsIn(u, Operation::svd, problems);
  problems.blankFailures(s, n);
  problems.blankFailures(vt, Index{n} * n);
}

[[maybe_unused]] const bool provided = forEachPrecision([]<class T>(T, const std::string& letter) {
  provide(letter + "matmulbatch", &matmulBatch<T>);
  provide(letter + "invbatch", &invBatch<T>);
  provide(letter + "detbatch", &detBatch<T>);
  provide(letter + "choleskybatch", &choleskyBatch<T>);
  provide(letter + "eighbatch", &eighBatch<T>);
  provide(letter + "svdbatch", &svdBatch<T>);
});

}  // namespace
}  // namespace lapack_native::batch
