// All the kernels of an instruction set with fused multiply-add, which includes this after defining Vector.
#pragma once

#include "kernels/lane.h"

inline Lane mulAdd(Lane a, Lane b, Lane c) { return {std::fma(a.v, b.v, c.v)}; }
inline Lane productError(Lane a, Lane b, Lane p) { return {std::fma(a.v, b.v, -p.v)}; }

// Each builds on those before it.
// clang-format off
#include "kernels/sweeps.h"
#include "kernels/systems.h"
#include "kernels/threefold.h"
#include "kernels/tiles.h"
#include "kernels/in-cache.h"
#include "kernels/tiny.h"
// clang-format on
