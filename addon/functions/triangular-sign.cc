// The sign U of an upper triangular T (Higham, Functions of Matrices, algorithm 5.5). An entry between eigenvalues of
// one sign comes from U·U = I, and any other from T·U = U·T, so no divisor is a difference of neighbours.
#include "backend/abort.h"
#include "backend/function.h"
#include "kernels/buffer.h"
#include "kernels/submatrix.h"

namespace lapack_native::functions {
namespace {

template <class T>
void trsign(Int n, T* t, T* u) {
  const Submatrix<T> S{t, n, n, n}, U{u, n, n, n};
  // The sums over i < k < j in entry (i, j) of U·U and of U·T − T·U.
  const Buffer<T> square(n), commutator(n);
  for (Int j = 0; j < n; ++j) {
    backend::throwIfAborted();
    const Real<T> sign = std::real(S(j, j)) < 0 ? -1 : 1;
    U(j, j) = sign;
    std::fill_n(square.data(), j, T{}), std::fill_n(commutator.data(), j, T{});
    for (Int k = j - 1; k >= 0; --k) {
      const T tkj = S(k, j);
      const T ukj = U(k, k) == sign ? square[k] / (-2 * sign) : (commutator[k] - 2 * sign * tkj) / (S(k, k) - S(j, j));
      if (ukj == T{} && tkj == T{}) continue;
      U(k, j) = ukj;
      for (Int i = 0; i < k; ++i) square[i] += U(i, k) * ukj, commutator[i] += U(i, k) * tkj - S(i, k) * ukj;
    }
  }
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "trsign", &trsign<T>); });

}  // namespace
}  // namespace lapack_native::functions
