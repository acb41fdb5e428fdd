#include "solvers/unpack.h"

#include <numeric>

#include "backend/function.h"
#include "kernels/copy.h"
#include "kernels/passes.h"
#include "kernels/submatrix.h"

namespace lapack_native::solvers {
namespace {

/** Copies the diagonals `shape` of the factors times 2^exponent, with zeros elsewhere. */
template <class T>
void copyDiagonals(const Factorization<T>& factors, const View<T>& shape, int exponent, Submatrix<T> out) {
  const int threads = kernels::threadsFor(static_cast<double>(out.rows) * out.cols * kParts<T>);
  kernels::forChunks(threads, out.cols, 16, [&](Index left, Index right) {
    for (Index j = left; j < right; j++) {
      T* column = out.data + j * out.ld;
      const Index end = std::clamp<Index>(shape.end(j), 0, out.rows), begin = std::min(shape.begin(j), end);
      std::fill(column, column + begin, T(0));
      std::fill(column + end, column + out.rows, T(0));
      if (shape.origin && exponent == 0) {
        std::copy(shape.origin + shape.offset(begin, j), shape.origin + shape.offset(end, j), column + begin);
      } else {
        for (Index i = begin; i < end; i++) column[i] = shifted(factors.entry(i, j), exponent);
      }
    }
  });
}

/** Moves the multipliers of a band's LU to the rows that later exchanges took them to. */
template <class T>
void placeMultipliers(const Factorization<T>& factors, Submatrix<T> l) {
  Buffer<Int> place(l.rows);
  std::iota(&place[0], &place[l.rows], 0);
  std::fill_n(l.data, Index{l.rows} * l.cols, T(0));
  for (Int j = l.rows - 1; j >= 0; j--) {
    for (Index i = j + 1; i < factors.packed().end(j); i++) l(place[i], j) = factors.entry(i, j);
    std::swap(place[j], place[factors.pivots()[j] - 1]);
  }
}

template <class T>
void unpackUnitLower(const Factorization<T>& factors, Submatrix<T> l) {
  factors.inBand() ? placeMultipliers(factors, l) : copyDiagonals(factors, factors.packed().within(l.rows, -1), 0, l);
  for (Int j = 0; j < l.cols; j++) l(j, j) = 1;
  if (factors.method() != Method::ldl) return;
  Buffer<T> subdiagonal(l.rows);
  lapack<T, "syconv">('L', 'C', l.rows, l.data, l.ld, factors.pivots(), subdiagonal.data());
}

template <class T>
void unpackBlockDiagonal(const Factorization<T>& factors, int exponent, Submatrix<T> d) {
  copyDiagonals(factors, factors.packed().within(0, 0), exponent, d);
  for (Int k = 0; k < d.rows; k += factors.pivots()[k] < 0 ? 2 : 1) {
    if (factors.pivots()[k] > 0) continue;
    const T below = d(k + 1, k) = shifted(factors.entry(k + 1, k), exponent);
    // Adding zero turns −0 into 0.
    d(k, k + 1) = factors.symmetry() == Mirror::hermitian ? conjugate(below) + T(0) : below;
  }
}

template <class T>
Int unpackRoutine(double handle, char part, Int m, Int n, T* f) {
  return unpack(static_cast<const KeptMatrix<T>*>(handles::find(handle).get()), part, m, n, f);
}

[[maybe_unused]] const bool provided =
    forEachPrecision([]<class T>(T, const std::string& letter) { provide(letter + "unpack", &unpackRoutine<T>); });

}  // namespace

template <class T>
Int unpack(const KeptMatrix<T>* kept, char part, Int m, Int n, T* f) {
  const Factorization<T>& factors = kept->factors();
  const Submatrix<T> out{f, m, n, m};
  const int exponent = -kept->exponent();
  if (m == 0 || n == 0) return 0;
  if (part == 'Q') {
    kept->formQ(out);
  } else if (part == 'U') {
    copyDiagonals(factors, factors.packed().triangle('U'), exponent, out);
  } else if (part == 'D') {
    unpackBlockDiagonal(factors, exponent, out);
  } else if (factors.method() == Method::cholesky) {
    copyDiagonals(factors, factors.packed().triangle('L'), exponent / 2, out);
  } else {
    unpackUnitLower(factors, out);
  }
  return kernels::largest(kParts<T> * m * n, partsOf(f)) < kInfinity ? 0 : 1;
}

#define INSTANTIATE(T) template Int unpack(const KeptMatrix<T>*, char, Int, Int, T*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
