#include "solvers/structure.h"

#include "kernels/buffer.h"
#include "kernels/products.h"

namespace lapack_native::solvers {

template <class T>
View<T> trimmed(const View<T>& a) {
  if (a.byRows) return trimmed(a.transposed()).transposed();
  Index below = 0, above = 0;
  for (Index j = 0; j < a.cols; j++) {
    const T* column = a.origin + j * a.stride;
    Index top = a.begin(j), bottom = a.end(j) - 1;
    while (top < j - above && column[top] == T(0)) top++;
    while (bottom > j + below && column[bottom] == T(0)) bottom--;
    above = std::max(above, j - top);
    below = std::max(below, bottom - j);
  }
  return a.within(below, above);
}

template <class T>
std::optional<Position> findAsymmetry(const View<T>& a, Mirror mirror, bool roughly) {
  const Index n = a.rows, reach = std::max(a.below, a.above);
  // Rounding errors in an entry are judged beside the sizes of its row and its column.
  Buffer<double> sizes(roughly ? n : 0);
  if (roughly) kernels::magnitudes(a, nullptr, sizes.data());
  const auto isRounding = [&](double gap, Index i, Index j) {
    return roughly && gap <= 64 * kEps<T> * std::sqrt(sizes[i]) * std::sqrt(sizes[j]);
  };
  constexpr Index kTile = 32;
  for (Index left = 0; left < n; left += kTile) {
    const Index right = std::min(n, left + kTile);
    for (Index top = left; top < std::min(n, right + reach); top += kTile) {
      for (Index j = left; j < right; j++) {
        for (Index i = std::max(j, top), end = std::min({n, top + kTile, j + reach + 1}); i < end; i++) {
          const T lower = a.at(i, j), upper = a.at(j, i);
          const T image = mirror == Mirror::hermitian ? conjugate(upper) : upper;
          if (lower != image && !isRounding(abs1(lower - image), i, j)) return Position{i, j};
        }
      }
    }
  }
  return std::nullopt;
}

#define INSTANTIATE(T)                      \
  template View<T> trimmed(const View<T>&); \
  template std::optional<Position> findAsymmetry(const View<T>&, Mirror, bool);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
