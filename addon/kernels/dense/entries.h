// The dense kernels of one instruction set. Each file builds on those before it.

#if KERNELS_FUSED
// clang-format off
#include KERNELS_PACKS
#include "kernels/dense/elements.h"
#include "kernels/dense/updates.h"
#include "kernels/dense/panels.h"
#include "kernels/dense/substitution.h"
#include "kernels/dense/inverse.h"
#include "kernels/dense/mirror.h"
#include "kernels/dense/reflection.h"
// clang-format on

// The wider the vectors, the longer we keep ahead of the backend.
template <class T>
constexpr DenseKernels<T> kDense{
    .block = kBlockOf<T>,
    .mostOrder = 512 * Pack<double>::kLanes,
    .subtractProduct = subtractProduct<T>,
    .subtractGram = subtractGram<T>,
    .solveUnitLower = solveUnitLower<T>,
    .eliminate = eliminate<T>,
    .eliminateDefinite = eliminateDefinite<T>,
    .substitute = substitute<T>,
    .subtractVector = subtractVector<T>,
    .invertRows = invertRows<T>,
    .strip = kStripOf<T>,
    .areMirrored = areMirrored<T>,
    .reflect = reflect<T>,
    .mostReflected = 24 * Pack<double>::kLanes,
};
#else
template <class T>
constexpr DenseKernels<T> kDense{};
#endif
