// A matrix that a backend's routine is about to overwrite, and may get wrong.
#pragma once

#include <algorithm>
#include <new>
#include <utility>

#include "kernels/arithmetic.h"
#include "memory/scratch.h"

namespace lapack_native::repairs {

template <class T>
struct Columns {
  T* data;
  Index rows, cols, ld;

  T& operator()(Index i, Index j) const { return data[i + j * ld]; }

  void copyTo(const Columns& other) const {
    if (ld == rows && other.ld == rows) return void(std::copy_n(data, rows * cols, other.data));
    for (Index j = 0; j < cols; j++) std::copy_n(data + j * ld, rows, other.data + j * other.ld);
  }

  void swapRows(Index i, Index k) const {
    for (Index j = 0; j < cols; j++) std::swap((*this)(i, j), (*this)(k, j));
  }

  /**
   * Runs `tuned`, which overwrites this matrix, and returns true if `serves` then holds. Otherwise the matrix is as it
   * was. Nothing may be thrown through the backend, so without memory for the copy `tuned` is not tried.
   */
  template <class Tuned, class Test>
  bool attempt(Tuned tuned, Test serves) const {
    constexpr Index kOnStack = 8192 / sizeof(T);
    Real<T> small[kOnStack * kParts<T>];
    Scratch<T> large;
    try {
      if (rows * cols > kOnStack) large = Scratch<T>(static_cast<std::size_t>(rows * cols));
    } catch (const std::bad_alloc&) {
      return false;
    }
    const Columns saved{large.data() ? large.data() : reinterpret_cast<T*>(small), rows, cols, rows};
    copyTo(saved);
    tuned();
    if (serves()) return true;
    saved.copyTo(*this);
    return false;
  }
};

}  // namespace lapack_native::repairs
