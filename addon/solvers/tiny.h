#pragma once

#include "kernels/dispatch.h"
#include "kernels/view.h"

namespace lapack_native::solvers {

/** Solves a system of a few unknowns in registers, if there is a kernel for it. */
template <class T>
kernels::TinyResult solveTiny([[maybe_unused]] const View<T>& a, [[maybe_unused]] const T* b, [[maybe_unused]] T* x) {
  if constexpr (std::is_same_v<T, double>) {
    const Index n = a.rows;
    const bool contiguous = a.stride == n && a.below + a.above == 2 * (n - 1);
    const auto tiny = n <= kernels::kMostTinyOrder ? kernels::table().tiny.ofOrder[n] : nullptr;
    if (tiny && contiguous) return tiny(a.origin, a.byRows, b, x);
  }
  return {};
}

}  // namespace lapack_native::solvers
