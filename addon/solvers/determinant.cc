// A determinant as a power of two times n factors, none of which has overflowed or underflowed on the way.
#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "backend/function.h"
#include "kernels/copy.h"
#include "kernels/submatrix.h"
#include "kernels/survey.h"
#include "memory/scratch.h"

namespace lapack_native::solvers {
namespace {

/** Whether the rows are of one size, as partial pivoting needs, and no row or column is near the ends of the range. */
template <class T>
bool wellScaled(const kernels::Survey& survey) {
  const double safe = powerOfTwo(std::numeric_limits<Real<T>>::max_exponent / 4);
  const auto& [rows, cols] = survey;
  return rows.greatestMax <= safe && rows.greatestMax / 1024 <= rows.leastMax && cols.leastMax > 1 / safe;
}

/** Scales the rows and columns by powers of two, and returns the e for which that divides the determinant by 2ᵉ. */
template <class T>
double equilibrate(Submatrix<T> a) {
  const Int n = a.rows;
  std::vector<double> rowSizes(n);
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < n; ++i) rowSizes[i] = std::max(rowSizes[i], largestPart(a(i, j)));
  }
  // Both scalings are found on exponents and applied at once: the rows' alone could flush a whole column to zero.
  double total = 0;
  std::vector<int> rowExponents(n);
  for (Int i = 0; i < n; ++i) total += rowExponents[i] = rowSizes[i] == 0 ? 0 : exponentOf(rowSizes[i]);
  for (Int j = 0; j < n; ++j) {
    constexpr int kNone = std::numeric_limits<int>::min();
    int exponent = kNone;
    for (Int i = 0; i < n; ++i) {
      if (a(i, j) != T{}) exponent = std::max(exponent, exponentOf(largestPart(a(i, j))) - rowExponents[i]);
    }
    if (exponent == kNone) continue;
    for (Int i = 0; i < n; ++i) a(i, j) = shifted(a(i, j), -rowExponents[i] - exponent);
    total += exponent;
  }
  return total;
}

/**
 * The pivots, each negated if it needed an exchange. A column can grow like 2ⁿ from its `sizeOfColumn`, and the result
 * is false if that has overflowed, or if its rounding errors swamp a pivot that has not grown with it.
 */
template <class T>
bool byElimination(Submatrix<T> a, T* factors, auto sizeOfColumn) {
  Scratch<Int> ipiv(a.rows);
  lapack<T, "getrf">(a.rows, a.cols, a.data, a.ld, ipiv.data());
  for (Int i = 0; i < a.rows; ++i) factors[i] = ipiv[i] == i + 1 ? a(i, i) : -a(i, i);
  for (Int j = 0; j < a.rows; ++j) {
    const double excess = maxAbs(j, &a(0, j)) / (16.0 * a.rows);
    if (!isFinite(factors[j]) || (excess > largestPart(factors[j]) && excess > sizeOfColumn(j))) return false;
  }
  return true;
}

/** R's diagonal, which cannot grow. A reflector I − τ·v·vᴴ has the determinant −τ/τ̄. */
template <class T>
void byReflection(Submatrix<T> a, T* factors) {
  const Int lwork = 64 * a.rows;
  Scratch<T> tau(a.rows), work(lwork);
  lapack<T, "geqrf">(a.rows, a.cols, a.data, a.ld, tau.data(), work.data(), lwork);
  for (Int i = 0; i < a.rows; ++i) factors[i] = tau[i] == T{} ? a(i, i) : a(i, i) * (-tau[i] / conjugate(tau[i]));
}

template <class T>
void detfactors(Int n, T* a, Int lda, T* factors, double* exponent, double* fault, double* value) {
  *exponent = *value = 0;
  *fault = -1;
  if (n == 0) return;
  const auto given = View<T>::full(a, n, n, lda);
  const kernels::Survey survey = kernels::survey(given);
  for (Index j = 0; j < n && survey.cols.norm == kInfinity; ++j) {
    const Real<T>* column = partsOf(a + j * lda);
    const Index k = std::find_if_not(column, column + n * kParts<T>, isFinite<Real<T>>) - column;
    if (k == n * kParts<T>) continue;
    *fault = static_cast<double>(k + j * n * kParts<T>);
    *value = column[k];
    return;
  }
  Scratch<T> scratch(static_cast<std::size_t>(n) * n);
  const auto scaledCopy = [&] {
    const Submatrix<T> copy{scratch.data(), n, n, n};
    kernels::copy(given, copy.data, n);
    if (!wellScaled<T>(survey)) *exponent = equilibrate(copy);
    return copy;
  };
  const auto sizeOfColumn = [&](Index j) { return wellScaled<T>(survey) ? maxAbs(n, a + j * lda) : 1.0; };
  if (!byElimination(scaledCopy(), factors, sizeOfColumn)) byReflection(scaledCopy(), factors);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "detfactors", &detfactors<T>); });

}  // namespace
}  // namespace lapack_native::solvers
