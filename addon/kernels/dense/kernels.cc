#include "kernels/dense/dense.h"

#define KERNELS_FILE "kernels/dense/entries.h"
#include "kernels/each-target.h"

namespace lapack_native::kernels {

template <class T>
const DenseKernels<T>& denseKernels() {
  static const DenseKernels<T>& chosen = FOR_THIS_CPU(kDense<T>);
  return chosen;
}

#define INSTANTIATE(T) template const DenseKernels<T>& denseKernels();
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
