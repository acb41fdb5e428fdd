// Sums, differences, products and quotients of two matrices, entry by entry.
#include "arithmetic/entrywise.h"

#include <utility>

#include "backend/function.h"
#include "kernels/parallel.h"

#define KERNELS_FILE "arithmetic/entrywise-kernels.h"
#include "kernels/each-target.h"

namespace lapack_native::arithmetic {

std::complex<double> scaledQuotient(std::complex<double> x, std::complex<double> y) {
  if (std::isnan(abs1(x) + abs1(y))) return {std::nan(""), std::nan("")};
  if (y.imag() == 0) return {x.real() / y.real(), x.imag() / y.real()};
  if (y.real() == 0) return {x.imag() / y.imag(), -x.real() / y.imag()};
  if (!isFinite(y)) return isFinite(x) ? std::complex<double>() : std::complex(std::nan(""), std::nan(""));
  const int above = isFinite(x) && x != 0.0 ? exponentOf(largestPart(x)) : 0, below = exponentOf(largestPart(y));
  x = shifted(x, -above);
  y = shifted(y, -below);
  const double p = x.real(), q = x.imag(), r = y.real(), s = y.imag(), square = r * r + s * s;
  return shifted(std::complex((p * r + q * s) / square, (q * r - p * s) / square), above - below);
}

namespace {

/** A tile of a transposed operand takes whole cache lines from each of this many rows. */
constexpr Index kTransposedRows = 128;
/** A thread takes this many tiles at a time, which keeps its reads and writes in long runs. */
constexpr Index kTilesAtOnce = 32;
/** A result of this size is beyond the second-level cache. */
constexpr Index kLeastStreamedBytes = 2 << 20;

template <class R>
void entrywise(char op, Int m, Int n, const R* a, Int aWidth, Int aDown, Int aAcross, const R* b, Int bWidth, Int bDown,
               Int bAcross, R* c) {
  Entrywise<R> e{op, m, n, {a, aWidth, aDown, aAcross}, {b, bWidth, bDown, bAcross}, c};
  if (e.m == 1) {
    std::swap(e.m, e.n);
    e.a.down = e.a.across;
    e.b.down = e.b.across;
  } else if (e.a.across == e.m * e.a.down && e.b.across == e.m * e.b.down) {
    e.m *= std::exchange(e.n, 1);
  }
  const Index width = std::max(aWidth, bWidth), entries = kTileSize / width;
  const bool transposes = e.a.down > 1 || e.b.down > 1;
  // The columns of a transposing tile are too short to be streamed.
  e.streams = !transposes && e.m * e.n * width * Index{sizeof(R)} >= kLeastStreamedBytes;
  e.tileRows = std::min(e.m, transposes ? kTransposedRows : entries);
  e.tileCols = entries / e.tileRows;
  const auto combine = FOR_THIS_CPU(combineTiles<R>);
  const int threads = kernels::threadsFor(static_cast<double>(e.m * e.n * width));
  kernels::forChunks(threads, e.tiles(), kTilesAtOnce, [&](Index begin, Index end) { combine(e, begin, end); });
}

[[maybe_unused]] const bool provided = [] {
  provide("sentrywise", &entrywise<float>);
  provide("dentrywise", &entrywise<double>);
  return true;
}();

}  // namespace
}  // namespace lapack_native::arithmetic
