// Chooses columns of a matrix that span its range, by Gram–Schmidt with pivoting on its right singular vectors (Golub,
// Klema and Stewart).
#include "backend/function.h"
#include "kernels/buffer.h"
#include "kernels/submatrix.h"
#include "solvers/least-squares/vectors.h"

namespace lapack_native::solvers {
namespace {

template <class T>
void pickbasis(Int rank, Int n, T* vt, Int ldvt, const Int* exponents, double threshold, Int* basis) {
  const Submatrix<T> v{vt, rank, n, ldvt};
  Buffer<double> lengths(n);
  Buffer<T> direction(rank), shares(n);
  for (Int k = 0; k < rank; k++) {
    for (Int j = 0; j < n; j++) lengths[j] = norm2(rank, &v(0, j));
    Int best = static_cast<Int>(std::max_element(&lengths[0], &lengths[n]) - &lengths[0]);
    const double least = threshold * lengths[best];
    for (Int j = 0; j < n; j++) {
      if (lengths[j] >= least && shifted(lengths[j], exponents[best] - exponents[j]) > lengths[best]) best = j;
    }
    basis[k] = best;
    for (Int i = 0; i < rank; i++) direction[i] = v(i, best) / static_cast<Real<T>>(lengths[best]);
    const Submatrix<T> q{direction.data(), rank, 1, rank};
    multiply<T>(1, v, true, q, 0, {shares.data(), n, 1, n});
    std::transform(&shares[0], &shares[n], &shares[0], conjugate<T>);
    multiply<T>(-1, q, false, {shares.data(), 1, n, 1}, 1, v);
    std::fill_n(&v(0, best), rank, T(0));
  }
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "pickbasis", &pickbasis<T>); });

}  // namespace
}  // namespace lapack_native::solvers
