// The whole of `solve`: from finding the structure of A to the bound on the error of X.
#pragma once

#include <optional>

#include "solvers/factorization.h"
#include "solvers/structure.h"

namespace lapack_native::solvers {

enum class Accuracy { fast, automatic, extra };

/** In the order in which lib/linalg/linear/solve/native.ts names them. */
enum class Status { solved, nonFiniteA, nonFiniteB, misfit, notSymmetric, notPositiveDefinite, zeroPivot, outOfRange };

struct Report {
  Status status = Status::solved;
  Method method = Method::diagonal;
  double rcond = 1;
  /** Infinite if nothing can be trusted. Like `rcond`, it means nothing under Accuracy::fast. */
  double errorBound = 0;
  /** The entry at fault; or in `row`, the pivot or the minor, counted from 1. */
  Position fault{};
};

/** Solves A·X = B into the contiguous columns of x, by `method` if one is given. */
template <class T>
Report solve(const View<T>& a, const View<T>& b, T* x, Accuracy accuracy, std::optional<Method> method);

}  // namespace lapack_native::solvers
