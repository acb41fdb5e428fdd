// Finds the structure of a matrix, and the method that suits it. Each search ends early on a matrix that has none.
#pragma once

#include <optional>

#include "solvers/report.h"

namespace lapack_native::solvers {

/** A band matrix beyond this order is never expanded to a full one. */
inline constexpr Index kMostExpanded = 4096;

/**
 * Where factors are kept: in a full array, in one of single precision, or in a band. Those of a `compact` band only
 * solve and are never read, so they need not be LAPACK's.
 */
enum class Storage { full, single, band, compact };

struct Structure {
  /** The factorization, which is never `tridiagonal` or `banded`. */
  Method method;
  /** What takes over if that is Cholesky's and A proves indefinite. It is Cholesky's again if the user insists. */
  Method ifIndefinite;
  /** What the user is told, for a band. */
  std::optional<Method> name;
  Storage storage = Storage::full;
  Mirror symmetry = Mirror::none;
};

/** For a finite, trimmed, square A. It throws a Report if A does not fit the method that is `forced`. */
template <class T>
Structure findStructure(const View<T>& a, std::optional<Method> forced);

/** A without its outer diagonals of zeros. */
template <class T>
View<T> trimmed(const View<T>& a);

/** Whether a square matrix is narrow enough for band storage to pay, with the fill of an LU factorization. */
template <class T>
bool isNarrow(const View<T>& a) {
  return a.rows == a.cols && 2 * (2 * a.below + a.above + 1) <= a.rows;
}

/** An entry that differs from the mirror image of its opposite by more than `tolerance` of the scale of their lines. */
template <class T>
std::optional<Position> findAsymmetry(const View<T>& a, Mirror mirror, double tolerance = 0);

/** Whether A is Hermitian or, for LDLᵀ, complex symmetric, within `tolerance`. It throws a Report if it is neither. */
template <class T>
Mirror symmetryFor(Method method, const View<T>& a, double tolerance);

}  // namespace lapack_native::solvers
