// The dense kernels of one instruction set. Each file builds on those before it.

#if KERNELS_FUSED
// clang-format off
#include KERNELS_PACKS
#include "kernels/dense/elements.h"
#include "kernels/dense/updates.h"
#include "kernels/dense/panels.h"
#include "kernels/dense/substitution.h"
#include "kernels/dense/inverse.h"
// clang-format on

// The wider the vectors, the longer we keep ahead of the backend.
template <class T>
constexpr DenseKernels<T> kDense{
    kBlockOf<T>,  512 * Pack<double>::kLanes, subtractProduct<T>, subtractGram<T>,   solveUnitLower<T>,
    eliminate<T>, eliminateDefinite<T>,       substitute<T>,      subtractVector<T>, invertRows<T>,
    kStripOf<T>};
#else
template <class T>
constexpr DenseKernels<T> kDense{};
#endif
