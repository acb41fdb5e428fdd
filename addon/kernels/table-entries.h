// The table of one instruction set. Each file builds on those before it.

// clang-format off
#include "kernels/sweeps.h"
#include "kernels/threefold.h"
#if KERNELS_FUSED
#include "kernels/tiles.h"
#include "kernels/tiny.h"
// clang-format on

constexpr Table kTable{kKernels<float>, kKernels<double>, kTiles, addThreefold, kTinySolvers};
#else
constexpr Table kTable{kKernels<float>, kKernels<double>, {}, addThreefold, {}};
#endif
