// Complex matrices are packed as real ones, in which each entry is the block [re −im; im re].
#include "kernels/tiled-residuals.h"

#include "kernels/buffer.h"
#include "kernels/parallel.h"
#include "kernels/target.h"

namespace lapack_native::kernels {
namespace {

/** Packed rows of this height stay in the second-level cache. */
constexpr Index kHeight = 32;

/** Packs one vector of each trial, in groups of kTileCols that are stored by rows. */
template <class T>
void packColumns(std::span<const Trial<T>> trials, const T* Trial<T>::* vector, Index length, double* packed) {
  const Index count = std::ssize(trials);
  forChunks(threadsFor(static_cast<double>(length) * count), count, kTileCols, [&](Index first, Index end) {
    for (Index k = first; k < first + kTileCols; k++) {
      const Real<T>* x = k < end ? partsOf(trials[k].*vector) : nullptr;
      for (Index j = 0; j < length; j++) packed[first * length + j * kTileCols + k - first] = x ? x[j] : 0;
    }
  });
}

/** Packs `height` real rows from `top`, in the columns from `left` to `right`. Rows beyond A are zeros. */
template <class T>
void packRows(const View<T>& a, Index top, Index height, Index left, Index right, double* packed) {
  constexpr Index parts = kParts<T>;
  // The hardware cannot foresee the next columns, which lie far apart.
  constexpr Index kAhead = 8;
  const Index first = top / parts, count = height / parts, step = a.byRows ? a.stride : 1;
  const auto pack = [&](const auto& entryAt) {
    for (Index i = 0, k = 0; i < count; i++, k += parts) {
      const WithParts<T, double> entry = entryAt(i);
      packed[k] = std::real(entry);
      if constexpr (kComplex<T>) {
        packed[k + 1] = entry.imag(), packed[height + k] = -entry.imag(), packed[height + k + 1] = entry.real();
      }
    }
  };
  for (Index j = left; j < right; j++, packed += parts * height) {
    if (first < a.begin(j) || first + count > a.end(j) || a.mirror != Mirror::none || a.conjugated) {
      pack([&](Index i) { return first + i < a.rows ? a.scaledAt(first + i, j) : 0; });
      continue;
    }
    const T* const column = a.origin + a.offset(first, j);
    for (Index i = 0; !a.byRows && i <= count; i += 64 / sizeof(T)) PREFETCH(column + i + kAhead * a.stride);
    const double* const factors = a.rowScale ? a.rowScale + first : nullptr;
    pack([=, c = a.colFactor(j)](Index i) {
      return WithParts<T, double>(column[i * step]) * (factors ? factors[i] * c : c);
    });
  }
}

/** The columns in which real rows `top` to `bottom` − 1 have entries. */
template <class T>
std::pair<Index, Index> columnsOf(const View<T>& a, Index top, Index bottom) {
  const Index mirrored = a.mirror == Mirror::none ? -a.cols : std::max(a.below, a.above);
  const Index left = std::clamp<Index>(top / kParts<T> - std::max(a.below, mirrored), 0, a.cols);
  return {left, std::clamp(bottom / kParts<T> + std::max(a.above, mirrored), left, a.cols)};
}

}  // namespace

template <class T>
void residualsByTiles(const View<T>& a, Precision precision, std::span<const Trial<T>> trials, T* r) {
  constexpr Index parts = kParts<T>;
  const Tiles& tiles = table().tiles;
  const auto addTile = precision == Precision::doubled && sizeof(Real<T>) == 8 ? tiles.doubled : tiles.plain;
  const Index m = parts * a.rows, n = parts * a.cols, count = std::ssize(trials);
  const Index size = n * ((count + kTileCols - 1) / kTileCols * kTileCols);
  const bool hasTails = std::any_of(trials.begin(), trials.end(), [](const Trial<T>& trial) { return trial.tail; });
  Buffer<double> heads(size), tails(hasTails ? size : 0);
  packColumns(trials, &Trial<T>::y, n, heads.data());
  if (hasTails) packColumns(trials, &Trial<T>::tail, n, tails.data());

  const int threads = threadsFor(static_cast<double>(m) * static_cast<double>(a.width()) * count);
  forChunks(threads, m, kHeight, [&](Index top, Index bottom) {
    const auto [left, right] = columnsOf(a, top, bottom);
    const Index depth = parts * (right - left), tileSize = tiles.rows * kTileCols;
    Buffer<double> packed(kHeight * depth), sums(2 * tileSize);
    for (Index i = top; i < bottom; i += tiles.rows)
      packRows(a, i, tiles.rows, left, right, &packed[(i - top) * depth]);
    for (Index first = 0; first < count; first += kTileCols) {
      for (Index i = top; i < bottom; i += tiles.rows) {
        const Pairs sum{sums.data(), sums.data() + tileSize};
        std::fill_n(sums.data(), 2 * tileSize, 0);
        for (Index j = 0; j < depth; j += kTileDepth) {
          const Index at = first * n + (parts * left + j) * kTileCols;
          const Pairs x{&heads[at], hasTails ? &tails[at] : nullptr};
          addTile(&packed[(i - top) * depth + j * tiles.rows], x, std::min(kTileDepth, depth - j), sum);
        }
        for (Index k = first; k < std::min(count, first + kTileCols); k++) {
          const Real<T>* b = partsOf(trials[k].b);
          for (Index row = i, at = (k - first) * tiles.rows; row < std::min(m, i + tiles.rows); row++, at++) {
            const Doubled<double> product{sum.head[at], sum.tail[at]};
            partsOf(r)[row + k * m] = static_cast<Real<T>>(product.takenFrom(b ? b[row] : 0));
          }
        }
      }
    }
  });
}

template <class T>
void tripledResiduals(const View<T>& a, std::span<const Trial<T>> trials, T* r) {
  constexpr Index parts = kParts<T>;
  const Index m = parts * a.rows;
  const int threads = threadsFor(8.0 * static_cast<double>(m) * static_cast<double>(a.width() * std::ssize(trials)));
  forChunks(threads, m, kHeight, [&](Index top, Index bottom) {
    const auto [left, right] = columnsOf(a, top, bottom);
    const Index depth = parts * (right - left), height = bottom - top;
    Buffer<double> packed(height * depth), negated(depth);
    packRows(a, top, height, left, right, packed.data());
    const Panel<double> panel{packed.data(), height, height, depth, height, depth, 1};
    for (Index k = 0; k < std::ssize(trials); k++) {
      double high[kHeight] = {}, middle[kHeight] = {}, low[kHeight] = {}, rounded[kHeight] = {};
      if (trials[k].b) std::copy_n(partsOf(trials[k].b) + top, height, high);
      for (const T* y : {trials[k].y, trials[k].tail}) {
        if (!y) continue;
        for (Index j = 0; j < depth; j++) negated[j] = -partsOf(y)[parts * left + j];
        table().threefold(panel, negated.data(), {high, middle, low, rounded});
      }
      for (Index i = 0; i < height; i++)
        partsOf(r)[top + i + k * m] = static_cast<Real<T>>(high[i] + middle[i] + low[i]);
    }
  });
}

#define INSTANTIATE(T)                                                                      \
  template void residualsByTiles(const View<T>&, Precision, std::span<const Trial<T>>, T*); \
  template void tripledResiduals(const View<T>&, std::span<const Trial<T>>, T*);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::kernels
