// What the solver says of a system.
#pragma once

#include <optional>

#include "kernels/view.h"

namespace lapack_native::solvers {

/** In the order in which lib/linalg/linear/solve/result.ts names them. */
enum class Method { diagonal, triangular, tridiagonal, banded, cholesky, ldl, lu, qr };

enum class Accuracy { fast, automatic, extra };

/** In the order in which lib/linalg/linear/solve/native.ts names them. The last three come with an x that has no digit.
 */
enum class Status {
  solved,
  nonFiniteA,
  nonFiniteB,
  misfit,
  notSymmetric,
  notPositiveDefinite,
  zeroPivot,
  /** Escalation has proved A singular, has found it so modulo a high power of a prime, or has reached a limit. */
  singular,
  presumedSingular,
  overLimit,
  /** No proof was found, or none in the storage of a band, or none is possible with this thread's arithmetic. */
  unproved,
  unprovedBand,
  unsafeArithmetic,
  outOfRange,
  /** A is singular to working precision. */
  illConditioned,
  /** The equilibrated A is not, but the scaling magnifies the error of x, or no factors are stable. */
  illScaled,
};

struct Position {
  Index row, col;
};

/** A fault of the input is thrown as one of these. */
struct Report {
  Status status = Status::solved;
  Method method = Method::diagonal;
  double rcond = 1;
  /** Infinite if nothing can be trusted. Like `rcond`, it means nothing under Accuracy::fast. */
  double errorBound = 0;
  /** The entry at fault; or in `row`, the pivot or the minor, counted from 1. */
  Position fault{};
  /** The part of that entry that is not finite, or its distance from its mirror image. */
  double value = 0;
};

/** The first stored entry, by columns, for which `test` holds. */
template <class T, class Test>
std::optional<Position> findEntry(const View<T>& a, const Test& test) {
  for (Index j = 0; j < a.cols; j++) {
    for (Index i = a.begin(j); i < a.end(j); i++) {
      if (test(a(i, j))) return Position{i, j};
    }
  }
  return std::nullopt;
}

/** Throws `status` at the first entry that is NaN or infinite, if there is one. */
template <class T>
void refuseNonFinite(const View<T>& a, Status status) {
  const auto place = findEntry(a, [](T x) { return !isFinite(x); });
  if (!place) return;
  const T x = a(place->row, place->col);
  throw Report{.status = status, .fault = *place, .value = std::isfinite(std::real(x)) ? std::imag(x) : std::real(x)};
}

}  // namespace lapack_native::solvers
