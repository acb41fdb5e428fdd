// The residuals of many right-hand sides, at the speed of a matrix product.
#pragma once

#include "kernels/dispatch.h"
#include "kernels/products.h"

namespace lapack_native::kernels {

/** Tiles of this depth stay in the first-level cache. */
inline constexpr Index kTileDepth = 128;

/** Packing A must be shared by enough columns, and is not for a narrow band. */
template <class T>
bool suitsTiles(const View<T>& a, Index count) {
  return count >= kTileCols && a.width() >= 16 && table().tiles.rows > 0;
}

template <class T>
void residualsByTiles(const View<T>& a, Precision precision, std::span<const Trial<T>> trials, T* r);

/** In threefold precision, from the same packed rows. */
template <class T>
void tripledResiduals(const View<T>& a, std::span<const Trial<T>> trials, T* r);

}  // namespace lapack_native::kernels
