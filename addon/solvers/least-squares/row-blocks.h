// Passes over a tall matrix of any type and layout, by blocks of rows that stay in the cache. A block is real and in
// double precision: a complex column becomes two, and an entry of a small complex matrix a real matrix of order 2.
#pragma once

#include <span>

#include "solvers/least-squares/dense.h"

namespace lapack_native::solvers::least_squares {

/** Up to so many real columns our own kernels serve, and a row of A·R⁻¹ is rounded alike in every pass. */
inline constexpr Index kMostOwnColumns = 512;

template <class S>
using DenseFor = Dense<WithParts<S, double>>;

/** The upper triangle of Bᴴ·B for B = diag(`roots`)·A·R⁻¹, with zeros below it. No roots are ones, and no R is I. */
template <class S>
DenseFor<S> gram(const View<S>& a, std::span<const double> roots, const DenseFor<S>* r = nullptr);

/**
 * Writes (A·R⁻¹)·W, or its adjoint, by contiguous columns. W is `second`, or its inverse if it `divides`, and then
 * triangular like R with a real diagonal. A has no more than kMostOwnColumns.
 */
template <class S>
void transform(const View<S>& a, const DenseFor<S>& r, const DenseFor<S>& second, bool divides, S* out, bool adjoint);

}  // namespace lapack_native::solvers::least_squares
