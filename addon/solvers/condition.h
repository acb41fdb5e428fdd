// Estimates of the norm of an inverse, and the condition numbers that follow. All are infinite after an overflow.
#pragma once

#include "kernels/view.h"
#include "solvers/inverse.h"

namespace lapack_native::solvers {

/**
 * ‖diag(left)·F⁻¹·diag(right)‖ in the norm '1' or 'I', where null stands for ones. It is exact for a small order, and
 * otherwise a lower bound that is seldom off by a factor of 3.
 */
template <class T>
double inverseNorm(const Inverse<T>& inverse, char norm, const double* left = nullptr, const double* right = nullptr);

/**
 * The factor by which a step of refinement shrinks the error, measured on A·x = 0 from a random start. It is at least 1
 * for a singular matrix however its pivots were rounded, and large when pivot growth has spoilt the factors. The
 * measurement ends at the first ratio above `limit`.
 */
template <class T>
double contraction(const View<T>& a, const Inverse<T>& inverse, double limit);

/**
 * The sum of the sizes of that error over all steps, relative to the first, where component i counts in units of wᵢ.
 * It estimates how much larger A⁻¹ is than F⁻¹. It is infinite if more than two steps fail to halve the error.
 */
template <class T>
double amplification(const View<T>& a, const Inverse<T>& inverse, const double* w);

}  // namespace lapack_native::solvers
