// What the routines of lib/routines/internal/batch.decl share: the lanes take what they can, and the rest goes to the
// single-problem code.
#pragma once

#include "backend/abort.h"
#include "batch/lanes.h"
#include "kernels/buffer.h"
#include "kernels/copy.h"

namespace lapack_native::batch {

using kernels::kInDoubt;
using kernels::Operation;

/** Whether the lanes are the faster way at this order. It does not depend on the count, so neither does a result. */
bool suitsLanes(Operation operation, Index n);

/** Runs the kernels on several threads if they suit, and tells whether they did. */
bool tryAcrossLanes(Operation operation, const kernels::Batch& batch);

/** A batch whose matrices have elements of type T. */
template <class T>
struct Problems : kernels::Batch {
  Problems(char order, Index rows, Index problems, const T* matrices, Int* infos) {
    n = rows, count = problems, a = matrices, info = infos;
    complex = kComplex<T>, single = sizeof(Real<T>) == 4, byRows = order == 'R';
  }

  /** Matrix k as it is stored. */
  const T* entries(Index k) const { return static_cast<const T*>(a) + k * n * n; }

  View<T> matrix(Index k) const { return inLayout(entries(k)); }

  /** Copies matrix k by columns. */
  template <class U>
  View<U> copy(Index k, Buffer<U>& storage) const {
    kernels::copy(matrix(k), storage.reserve(n * n), n);
    return View<U>::full(storage.data(), n, n, n);
  }

  /** Stores a matrix that is given by columns as result k. */
  void put(const T* columns, Index k, T* target) const { kernels::copy(inLayout(columns), target + k * n * n, n); }

  bool isFinite(Index k) const { return maxAbs(kParts<T> * n * n, partsOf(entries(k))) < kInfinity; }

  /** Fills in `info`: by the lanes, and by `settle(k)` for each problem that they leave. */
  template <class Settle>
  void run(Operation operation, const Settle& settle) const {
    if (!tryAcrossLanes(operation, *this)) std::fill_n(info, count, n == 0 ? 0 : kInDoubt);
    for (Index k = 0; k < count; k++) {
      if (info[k] != kInDoubt) continue;
      backend::throwIfAborted();
      info[k] = static_cast<Int>(settle(k));
    }
  }

  /** Fills the `size` elements that each failed problem has in a result with NaN. */
  template <class U>
  void blankFailures(U* result, Index size) const {
    for (Index k = 0; k < count; k++) {
      if (info[k] <= 0) continue;
      std::fill_n(partsOf(result + k * size), kParts<U> * size, std::numeric_limits<Real<U>>::quiet_NaN());
    }
  }

 private:
  View<T> inLayout(const T* data) const {
    const View<T> stored = View<T>::full(data, n, n, n);
    return byRows ? stored.transposed() : stored;
  }
};

}  // namespace lapack_native::batch
