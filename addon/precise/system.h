#pragma once

#include <tuple>

#include "kernels/view.h"
#include "solvers/inverse.h"

namespace lapack_native::precise {

/** The matrix op(A) of a system, and what solves with it. */
template <class T>
struct System {
  View<T> a;
  const solvers::Inverse<T>& inverse;
};

/** The right-hand sides B and their solutions X. */
template <class T>
struct Sides {
  using Parts = std::tuple<Int, T*, Int, T*, Int>;

  Int nrhs;
  T* b;
  Int ldb;
  T* x;
  Int ldx;
};

/** Calls `body` with the system of one of the kinds in storage.h. */
template <class Storage, class Body>
auto withSystem(const Storage& stored, const Body& body) {
  using T = typename Storage::Scalar;
  const auto factors = stored.inverse();
  const solvers::InverseOfOp<T> inverse(factors, stored.trans);
  return body(System<T>{stored.matrix().op(stored.trans), inverse});
}

}  // namespace lapack_native::precise
