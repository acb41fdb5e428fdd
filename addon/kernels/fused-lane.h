// A Lane on a CPU with fused multiply-add.
#pragma once

#include "kernels/lane.h"

inline Lane mulAdd(Lane a, Lane b, Lane c) { return {std::fma(a.v, b.v, c.v)}; }
inline Lane productError(Lane a, Lane b, Lane p) { return {std::fma(a.v, b.v, -p.v)}; }
