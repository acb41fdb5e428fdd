// Scales a matrix by powers of two, so that elimination neither overflows nor loses a multiplier to underflow.
#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "backend/function.h"
#include "dense/submatrix.h"

namespace lapack_native::dense {
namespace {

/** Whether the rows are of one size, as partial pivoting needs, and no row or column is near the ends of the range. */
template <class T>
bool wellScaled(Submatrix<T> a, const std::vector<double>& rowSizes) {
  const double safe = powerOfTwo(std::numeric_limits<Real<T>>::max_exponent / 4);
  const auto [least, most] = std::minmax_element(rowSizes.begin(), rowSizes.end());
  if (*most > safe || *most / 1024 > *least) return false;
  for (Int j = 0; j < a.cols; ++j) {
    if (std::none_of(&a(0, j), &a(0, j) + a.rows, [safe](T z) { return largestPart(z) > 1 / safe; })) return false;
  }
  return true;
}

template <class T>
double detscale(Int n, T* a, Int lda) {
  const Submatrix<T> A{a, n, n, lda};
  std::vector<double> rowSizes(n);
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < n; ++i) rowSizes[i] = std::max(rowSizes[i], largestPart(A(i, j)));
  }
  if (n == 0 || wellScaled(A, rowSizes)) return 0;

  // Both scalings are found on exponents and applied at once: the rows' alone could flush a whole column to zero.
  double total = 0;
  std::vector<int> rowExponents(n);
  for (Int i = 0; i < n; ++i) total += rowExponents[i] = rowSizes[i] == 0 ? 0 : exponentOf(rowSizes[i]);
  for (Int j = 0; j < n; ++j) {
    constexpr int kNone = std::numeric_limits<int>::min();
    int exponent = kNone;
    for (Int i = 0; i < n; ++i) {
      if (A(i, j) != T{}) exponent = std::max(exponent, exponentOf(largestPart(A(i, j))) - rowExponents[i]);
    }
    if (exponent == kNone) continue;
    for (Int i = 0; i < n; ++i) A(i, j) = shifted(A(i, j), -rowExponents[i] - exponent);
    total += exponent;
  }
  return total;
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "detscale", &detscale<T>); });

}  // namespace
}  // namespace lapack_native::dense
