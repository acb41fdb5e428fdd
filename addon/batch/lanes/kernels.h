// The batch kernels of one instruction set. Each file builds on those before it.

// clang-format off
#include "batch/lanes/numbers.h"
#include "batch/lanes/group.h"
#include "batch/lanes/product.h"
#include "batch/lanes/elimination.h"
#include "batch/lanes/solve.h"
#include "batch/lanes/scaling.h"
#include "batch/lanes/inverse.h"
#include "batch/lanes/determinant.h"
#include "batch/lanes/hermitian.h"
#include "batch/lanes/cholesky.h"
#include "batch/lanes/jacobi.h"
#include "batch/lanes/eigh.h"
#include "batch/lanes/svd.h"
// clang-format on

/** In the order of Operation. */
template <class E>
constexpr void (*kKernels[])(Group&) = {solve<E>, multiply<E>, invert<E>, determinant<E>, cholesky<E>, eigh<E>, svd<E>};

void run(Operation operation, const Batch& batch, Index first, Index end, const Int* places, double* work) {
  const auto kernel = (batch.complex ? kKernels<Complex> : kKernels<Vector>)[static_cast<int>(operation)];
  for (; first < end; first += kLanes) {
    Group group(batch, first, std::min(kLanes, end - first), places, work);
    kernel(group);
    if (batch.info) group.storeInfo();
  }
}
