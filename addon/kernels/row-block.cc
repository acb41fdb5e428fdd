#include "kernels/row-block.h"

#define KERNELS_FILE "kernels/row-block-tiles.h"
#include "kernels/each-target.h"

namespace lapack_native::kernels {

const RowBlockKernels& rowBlockKernels() { return FOR_THIS_CPU(kRowBlockKernels); }

}  // namespace lapack_native::kernels
