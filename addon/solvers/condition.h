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
 * measurement ends at the first ratio above `limit`. Component i counts in units of wᵢ, or of 1 if `w` is null.
 */
template <class T>
double contraction(const View<T>& a, const Inverse<T>& inverse, double limit, const double* w = nullptr);

}  // namespace lapack_native::solvers
