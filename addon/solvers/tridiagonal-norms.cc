// Eliminating without exchanges from both ends up to row j solves for column j of the inverse: its entry j is the
// reciprocal of what is left of the diagonal, and each other entry is a multiple of its inner neighbour. However large
// the multipliers are, that column is exact for a matrix whose entries differ from those of A by a few roundings. One
// sweep down and one sweep up serve all the columns, and all the rows.
#include "solvers/tridiagonal-norms.h"

#include "kernels/passes.h"
#include "solvers/compact/halves.h"

namespace lapack_native::solvers {
namespace {

using kernels::modulus;

/** What the rows on one side of row j contribute. */
template <class Wide>
struct Side {
  /** From the diagonal. */
  Wide taken = 0;
  /** To the sums of column j and of row j of the inverse, in units of its entry (j, j). */
  double col = 0, row = 0;
};

/** The side of row i + step, from that of row i. A pivot below `least` is raised to it. */
template <class T, class Wide>
inline Side<Wide> advance(const View<T>& a, Index i, Index step, const Side<Wide>& side, double least) {
  Wide pivot = Wide(entryOf(a, i, i)) - side.taken;
  if (abs1(pivot) < least) [[unlikely]]
    pivot = least;
  const Wide along = entryOf(a, i + step, i), across = entryOf(a, i, i + step), r = reciprocalOf(pivot);
  return {times(times(along, across), r), modulus(times(across, r)) * (1 + side.col),
          modulus(times(along, r)) * (1 + side.row)};
}

}  // namespace

template <class T>
std::optional<Guarantee> tridiagonalNorms(const View<T>& matrix, double norm1, double normInf) {
  using Wide = WithParts<T, double>;
  constexpr double u = kEps<double>;
  // Those few roundings change the norms by a few times u·κ.
  constexpr double kMostCondition = 0x1p-9 / u;
  const Index n = matrix.rows, middle = n / 2;
  if (matrix.below != 1 || matrix.above != 1) return std::nullopt;
  const double least = u * u * std::min(norm1, normInf);

  // Each sweep leaves its sides in its own half, and then meets those of the other sweep in the other half.
  const Buffer<Side<Wide>> sides(n);
  Side<Wide> reached[2];
  forHalves(n, middle, middle - 1, [&, a = matrix, least](const Half h) {
    Side<Wide> side;
    for (Index i = h.first; i != h.end; i += h.step) sides[i] = side, side = advance(a, i, h.step, side, least);
    reached[h.side] = side;
  });
  double cols[2], rows[2];
  forHalves(n, middle, middle - 1, [&, a = matrix, least](const Half h) {
    Side<Wide> side = reached[h.side];
    double col = 0, row = 0, total = 0;
    for (Index i = h.end, last = n - 1 - h.first;; i += h.step) {
      const Side<Wide> other = sides[i];
      const double size = 1 / modulus(Wide(entryOf(a, i, i)) - side.taken - other.taken);
      const double ofCol = size * (1 + side.col + other.col), ofRow = size * (1 + side.row + other.row);
      col = std::max(col, ofCol), row = std::max(row, ofRow), total += ofCol + ofRow;
      if (i == last) break;
      side = advance(a, i, h.step, side, least);
    }
    cols[h.side] = total == total ? col : kInfinity, rows[h.side] = row;
  });
  const Guarantee norms{std::max(cols[0], cols[1]), std::max(rows[0], rows[1]), kInfinity};
  if (std::max(norms.norm1 * norm1, norms.normInf * normInf) <= kMostCondition) return norms;
  return std::nullopt;
}

#define INSTANTIATE(T) template std::optional<Guarantee> tridiagonalNorms(const View<T>&, double, double);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
