// The order of the work in substitution and inversion.
#include <numeric>

#include "kernels/buffer.h"
#include "kernels/dense/dense.h"
#include "kernels/dense/pipeline.h"

namespace lapack_native::kernels {

template <class T>
void substitute(const TriangleOf<T>& t, bool adjoint, T* b, Index count) {
  // A smaller triangle stays in one core's cache. A larger one is cut on one thread too, for the same rounding.
  constexpr double kLeastBytes = 2 << 20;
  constexpr Index kPanel = 1024 / sizeof(T);
  const DenseKernels<T>& kernels = denseKernels<T>();
  const Index n = t.order, steps = (n + kPanel - 1) / kPanel;
  const double bytes = static_cast<double>(n * n) / 2 * sizeof(T);
  if (bytes < kLeastBytes) return kernels.substitute(t, adjoint, b, count);

  const auto startOf = [&](Index step) { return (t.upper == adjoint ? step : steps - 1 - step) * kPanel; };
  const auto sizeFrom = [n, most = kPanel](Index start) { return std::min(most, n - start); };
  const auto update = [&](Index done, Index step) {
    const Index known = startOf(done), own = startOf(step), i = adjoint ? known : own, j = adjoint ? own : known;
    for (T* x = b; x < b + count * n; x += n) {
      kernels.subtractVector(t.origin + i + j * t.stride, t.stride, sizeFrom(i), sizeFrom(j), adjoint, x + known,
                             x + own);
    }
  };
  const auto finish = [&](Index step) {
    const Index j = startOf(step);
    const TriangleOf<T> corner{t.origin + j + j * t.stride, t.stride, sizeFrom(j), t.upper, t.unit};
    for (T* x = b; x < b + count * n; x += n) kernels.substitute(corner, adjoint, x + j, 1);
    return true;
  };
  inPipeline(threadsFor(bytes / sizeof(float)), steps, update, finish);
}

template <class T>
void invertLu(const T* lu, Index ld, Index n, const Int* ipiv, T* y) {
  const DenseKernels<T>& kernels = denseKernels<T>();
  const Index height = kernels.strip;
  // Column j of U⁻¹·L⁻¹ is column rows[j] of the inverse.
  Buffer<Int> rows(n);
  std::iota(&rows[0], &rows[0] + n, 0);
  for (Index i = 0; i < n; i++) std::swap(rows[i], rows[ipiv[i] - 1]);
  forChunks(threadsForProducts<T>(2.0 / 3 * static_cast<double>(n * n * n)), n, height, [&](Index top, Index bottom) {
    Buffer<T> strip(height * n, 0);
    for (Index i = top; i < bottom; i++) strip[i - top + i * height] = 1;
    kernels.invertRows(lu, ld, n, top, strip.data());
    // Adding zero turns −0 into 0.
    for (Index j = 0; j < n; j++) {
      std::transform(&strip[j * height], &strip[j * height] + (bottom - top), y + top + rows[j] * n,
                     [](T x) { return x + T(0); });
    }
  });
}

#define INSTANTIATE(T)                                             \
  template void substitute(const TriangleOf<T>&, bool, T*, Index); \
  template void invertLu(const T*, Index, Index, const Int*, T*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
