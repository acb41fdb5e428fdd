// What the Hermitian eigensolvers share. They work in double precision, to which single precision is widened.
#pragma once

#include <vector>

#include "kernels/submatrix.h"
#include "kernels/view.h"

/** Expands `X(T)` for the two element types in double precision. */
#define FOR_EACH_DOUBLE(X) X(double) X(std::complex<double>)

namespace lapack_native::spectral {

/** As `forEachPrecision`, for those two. */
template <class Provider>
bool forEachDouble(Provider provideAll) {
  provideAll(double{}, std::string("d"));
  provideAll(std::complex<double>{}, std::string("z"));
  return true;
}

/** The Hermitian matrix with the entries (i, j) = a[i + j·stride] for 0 ≤ i − j ≤ kd: a full one, or a band. */
template <class T>
View<T> hermitianView(const T* a, Index n, Index kd, Index stride) {
  return View<T>{a, stride, n, n, kd, kd}.triangle('L', Mirror::hermitian);
}

/**
 * The sizes s of A's rows, with |aᵢⱼ| ≲ sqrt(sᵢ·sⱼ): the diagonal if A is definite, and about D² if A = D·H·D for a
 * well-scaled H. A row of zeros gets the least of the others.
 */
template <class T>
std::vector<double> rowSizes(const View<T>& a);

/** Replaces the lower triangle of A by its eigenvectors, and gives its eigenvalues in `w`. False if LAPACK fails. */
template <class T>
bool diagonalize(Submatrix<T> a, double* w);

/** A·X for `count` contiguous columns, computed in doubled precision and rounded once. */
template <class T>
void preciseProduct(const View<T>& a, const T* x, Index count, T* product);

/**
 * Replaces each estimate in `w` by the Rayleigh quotient of its column of X, given B·X, and puts the pair's residual
 * A·x − w·B·x in `r`. As a correction to the estimate, the quotient comes out exact where a number holds it.
 */
template <class T>
void rayleighQuotients(const View<T>& a, const T* x, const T* bx, Index count, double* w, T* r);

/** The real part of xᴴ·y. */
template <class T>
double realDot(Index n, const T* x, const T* y) {
  Doubled<double> sum{0, 0};
  for (Index i = 0; i < n * kParts<T>; i++) {
    const auto next = Doubled<double>::sum(sum.head, partsOf(x)[i] * partsOf(y)[i]);
    sum = {next.head, sum.tail + next.tail};
  }
  return sum.head + sum.tail;
}

/** C := alpha·A·B + beta·C, or the same with Bᴴ for B. */
template <class T>
void multiplyRight(T alpha, Submatrix<T> a, Submatrix<T> b, bool adjoint, T beta, Submatrix<T> c) {
  using namespace cblas;
  blas<T, "gemm">(trans('N'), trans(adjoint ? kAdjoint<T> : 'N'), c.rows, c.cols, a.cols, scalar(alpha), a.data, a.ld,
                  b.data, b.ld, scalar(beta), c.data, c.ld);
}

/** y += alpha·x, for vectors too short to be worth a call. A complex product is spelled out so that it vectorises. */
template <class T>
void addMultiple(Index n, T alpha, const T* __restrict x, T* __restrict y) {
  if (alpha == T{}) return;
  for (Index i = 0; i < n; i++) {
    if constexpr (kComplex<T>) {
      y[i] += T{alpha.real() * x[i].real() - alpha.imag() * x[i].imag(),
                alpha.real() * x[i].imag() + alpha.imag() * x[i].real()};
    } else {
      y[i] += alpha * x[i];
    }
  }
}

}  // namespace lapack_native::spectral
