#include "kernels/small-product.h"

#include "kernels/parallel.h"

namespace lapack_native::kernels {
namespace {

template <class T>
struct Product {
  Real<T> alpha, beta;
  Submatrix<T> a, b, c;
};

template <class T>
struct ProductKernel {
  /** The greatest order of A, in double precision, at which it keeps up with a tuned backend. Zero if there is none. */
  Index mostOrder;
  void (*run)(const Product<T>&);
};

}  // namespace
}  // namespace lapack_native::kernels

#define KERNELS_FILE "kernels/small-product-tiles.h"
#include "kernels/each-target.h"

namespace lapack_native::kernels {

template <class T>
void product(Real<T> alpha, Submatrix<T> a, Submatrix<T> b, Real<T> beta, Submatrix<T> c) {
  /** Each thread gets whole tiles, whose columns divide this. */
  constexpr Index kUnit = 8;
  static const ProductKernel<T> kernel = FOR_THIS_CPU(kProduct<T>);
  const double words = static_cast<double>(a.rows) * a.cols * sizeof(T) / sizeof(double);
  if (words >= static_cast<double>(kernel.mostOrder * kernel.mostOrder))
    return multiply<T>(alpha, a, false, b, beta, c);
  const int threads = threadsFor(words * kParts<T> * c.cols);
  if (threads == 1) return kernel.run({alpha, beta, a, b, c});
  forChunks(threads, c.cols, (c.cols / (kUnit * threads) + 1) * kUnit, [&](Index begin, Index end) {
    const Int left = static_cast<Int>(begin), width = static_cast<Int>(end - begin);
    kernel.run({alpha, beta, a, b.block(0, left, b.rows, width), c.block(0, left, c.rows, width)});
  });
}

#define INSTANTIATE(T) template void product(Real<T>, Submatrix<T>, Submatrix<T>, Real<T>, Submatrix<T>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
