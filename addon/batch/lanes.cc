#include "batch/lanes.h"

#define KERNELS_FILE "batch/lanes/elimination.h"
#include "kernels/each-target.h"

namespace lapack_native::kernels {

const Batches& batches() { return FOR_THIS_CPU(kBatches); }

}  // namespace lapack_native::kernels
