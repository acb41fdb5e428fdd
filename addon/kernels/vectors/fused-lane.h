// A lane of an instruction set with fused multiply-add.

#include "kernels/vectors/lane.h"

inline Lane mulAdd(Lane a, Lane b, Lane c) { return {std::fma(a.v, b.v, c.v)}; }
inline Lane negMulAdd(Lane a, Lane b, Lane c) { return {std::fma(-a.v, b.v, c.v)}; }
inline Lane productError(Lane a, Lane b, Lane p) { return {std::fma(a.v, b.v, -p.v)}; }
