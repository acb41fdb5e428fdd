#include "spectral/shifted-band.h"

#include <numeric>

namespace lapack_native::spectral {
namespace {

/** The most that one pivot may add to an entry. A definite matrix never passes 1. */
constexpr double kMostGrowth = 64;
/** A pivot is moved out to this size, far below the rounding errors, so that its reciprocal is in range. */
constexpr double kLeastPivot = 0x1p-70;
/** A product with at least this many entries in its second factor is worth a call of the BLAS. */
constexpr Index kLeastForBlas = 64;

template <class T>
Submatrix<T> shaped(std::vector<T>& room, Int rows, Int cols) {
  // The margin is for OpenBLAS's complex kernels, which read one column too far.
  if (std::ssize(room) < Index{rows} * (cols + 1) + 1) room.resize(Index{rows} * (cols + 1) + 1);
  return {room.data(), rows, cols, std::max(1, rows)};
}

/** C −= A·B, or A·Bᴴ. */
template <class T>
void subtractProduct(Submatrix<T> a, Submatrix<T> b, bool adjoint, Submatrix<T> c) {
  if (Index{b.rows} * b.cols >= kLeastForBlas) return multiplyRight<T>(-1, a, b, adjoint, 1, c);
  for (Int j = 0; j < c.cols; j++) {
    for (Int k = 0; k < a.cols; k++) addMultiple(c.rows, adjoint ? -conjugate(b(j, k)) : -b(k, j), &a(0, k), &c(0, j));
  }
}

template <class T>
bool isSafe(double pivot, Index count, const T* column, double growth) {
  const double limit = growth * std::max(std::fabs(pivot), kLeastPivot);
  return std::all_of(column, column + count, [&](T x) { return std::norm(x) <= limit; });
}

/** Puts the front's first columns of L·D in `ld` and those of L in `l`. False if a pivot is unsafe. */
template <class T>
bool eliminate(Submatrix<T> front, double growth, Submatrix<T> ld, Submatrix<T> l) {
  const Int order = front.rows;
  for (Int j = 0; j < l.cols; j++) {
    std::copy_n(&front(j, j), order - j, &ld(j, j));
    // The row of L is laid out above the diagonal, where there is room.
    for (Int k = 0; k < j; k++) ld(k, j) = conjugate(l(j, k));
    if (Index{order - j} * j >= 2 * kLeastForBlas) {
      multiply<T>(-1, ld.block(j, 0, order - j, j), false, ld.block(0, j, j, 1), 1, ld.block(j, j, order - j, 1));
    } else {
      for (Int k = 0; k < j; k++) addMultiple(order - j, -ld(k, j), &ld(j, k), &ld(j, j));
    }
    const double pivot = std::real(ld(j, j));
    if (!isSafe(pivot, order - j - 1, &ld(j, j) + 1, growth)) return false;
    const double reciprocal = 1 / (pivot > 0 ? std::max(pivot, kLeastPivot) : std::min(pivot, -kLeastPivot));
    l(j, j) = reciprocal;
    for (Int i = j + 1; i < order; i++) l(i, j) = ld(i, j) * reciprocal;
  }
  return true;
}

/** Diagonalises the front's leading block by Q, with the safe pivots first. Returns their number, or −1. */
template <class T>
Int rotateBlock(Submatrix<T> front, double growth, Submatrix<T> q) {
  const Int pivots = q.rows, rest = front.rows - pivots;
  std::vector<T> forVectors, forCoupling;
  std::vector<double> values(pivots);
  const Submatrix<T> vectors = shaped(forVectors, pivots, pivots), coupling = shaped(forCoupling, rest, pivots);
  for (Int j = 0; j < pivots; j++) std::copy_n(&front(j, j), pivots - j, &vectors(j, j));
  if (!diagonalize(vectors, values.data())) return -1;
  if (rest > 0) multiplyRight<T>(1, front.block(pivots, 0, rest, pivots), vectors, false, 0, coupling);
  std::vector<Int> order(pivots);
  std::iota(order.begin(), order.end(), 0);
  const auto safe = [&](Int k) { return isSafe(values[k], rest, coupling.data + Index{k} * rest, growth); };
  const auto unsafe = std::stable_partition(order.begin(), order.end(), safe);
  for (Int j = 0; j < pivots; j++) {
    std::copy_n(&vectors(0, order[j]), pivots, &q(0, j));
    std::fill_n(&front(j, j), pivots - j, T{});
    front(j, j) = values[order[j]];
    std::copy_n(coupling.data + Index{order[j]} * rest, rest, &front(0, j) + pivots);
  }
  return static_cast<Int>(unsafe - order.begin());
}

}  // namespace

/** The front starts with what the last step left, and goes on with new rows of the matrix. */
template <class T>
void ShiftedBand<T>::assemble(const BandPencil<T>& pencil, double shift, Int start, Submatrix<T> rest,
                              Submatrix<T> front) {
  const auto& [a, b, sizes] = pencil;
  for (Int j = 0; j < front.rows; j++) {
    if (j < rest.rows) std::copy_n(&rest(j, j), rest.rows - j, &front(j, j));
    const Index col = start + j, first = start + std::max(j, rest.rows), end = start + front.rows;
    T* column = &front(0, j);
    std::fill(column + (first - start), column + front.rows, T{});
    for (Index i = first; i < std::min(end, a.end(col)); i++) column[i - start] = a(i, col);
    for (Index i = first; i < std::min(end, b.end(col)); i++) column[i - start] -= b.origin ? shift * b(i, col) : shift;
    double sum = 0;
    for (Index i = first; i < end; i++) {
      if (column[i - start] != T{}) sum += abs1(column[i - start] *= scales_[i] * scales_[col]);
    }
    norm_ = std::max(norm_, sum);
  }
}

template <class T>
Submatrix<T> ShiftedBand<T>::stored(Submatrix<T> m) {
  const Index length = Index{m.rows} * m.cols;
  if (length > room_) free_ = chunks_.emplace_back(room_ = std::max(length, chunkLength_)).data();
  const Submatrix<T> copy{free_, m.rows, m.cols, m.ld};
  free_ = std::copy_n(m.data, length, free_);
  room_ -= length;
  return copy;
}

template <class T>
ShiftedBand<T>::ShiftedBand(const BandPencil<T>& pencil, double shift, bool keep) : scales_(pencil.a.rows) {
  const Int n = static_cast<Int>(pencil.a.rows), kd = static_cast<Int>(std::max(pencil.a.below, pencil.b.below));
  const Int block = std::clamp(kd, 4, 32);
  chunkLength_ = std::min(Index{n} * (kd + block), Index{1} << 21);
  for (Int i = 0; i < n; i++) scales_[i] = 1 / std::sqrt(pencil.sizes[i] + std::fabs(shift));

  std::vector<T> forFront, forRest, forLd, forL, forQ;
  Submatrix<T> rest{nullptr, 0, 0, 1};
  for (Int start = 0, summed = 0; start < n;) {
    // More directions than the band is wide can wait only if the shift is next to an eigenvalue of high multiplicity.
    const double growth = kMostGrowth * std::exp2(std::max(0, summed - start - kd - block));
    summed += std::min(block, n - summed);
    const Int pivots = summed - start, order = pivots + std::min(kd, n - summed);
    std::swap(forFront, forRest);
    const Submatrix<T> front = shaped(forFront, order, order);
    assemble(pencil, shift, start, rest, front);

    Submatrix<T> ld = shaped(forLd, order, pivots), l = shaped(forL, order, pivots), q{nullptr, 0, 0, 1};
    if (!eliminate(front, growth, ld, l)) {
      l.cols = rotateBlock(front, growth, q = shaped(forQ, pivots, pivots));
      if (l.cols < 0 || !eliminate(front, kInfinity, ld, l)) {
        below_ = -1;
        return;
      }
    }
    const Int done = l.cols, left = order - done;
    for (Int j = 0; j < done; j++) below_ += std::real(l(j, j)) < 0;
    rest = left > 0 ? front.block(done, done, left, left) : Submatrix<T>{nullptr, 0, 0, 1};
    // Strips of columns spare most of the work above the diagonal.
    constexpr Int kStrip = 64;
    for (Int j = 0; j < left && done > 0; j += kStrip) {
      const Int width = std::min(kStrip, left - j);
      subtractProduct(ld.block(done + j, 0, left - j, done), l.block(done + j, 0, width, done), true,
                      rest.block(j, j, left - j, width));
    }
    if (keep) steps_.push_back({start, stored(l), stored(q)});
    start += done;
  }
}

template <class T>
void ShiftedBand<T>::solve(Submatrix<T> w, double factor) const {
  const Int count = w.rows;
  std::vector<T> forCopy;
  const auto scale = [&](Int i, double by) { std::for_each_n(&w(0, i), count, [&](T& x) { x *= by; }); };
  const auto rotate = [&](const Step& step, bool adjoint) {
    if (step.q.rows == 0) return;
    const Submatrix<T> part = w.block(0, step.start, count, step.q.rows), copy = shaped(forCopy, count, part.cols);
    std::copy_n(part.data, Index{count} * part.cols, copy.data);
    multiplyRight<T>(1, copy, step.q, adjoint, 0, part);
  };
  // The factor is shared between the two scalings, so that neither leaves the range.
  const double root = std::sqrt(factor);
  Int scaled = 0;
  for (const Step& step : steps_) {
    const auto& [start, l, q] = step;
    const Int done = l.cols, left = l.rows - done;
    for (; scaled < start + l.rows; scaled++) scale(scaled, root * scales_[scaled]);
    rotate(step, false);
    for (Int j = 0; j < done; j++) {
      for (Int i = j + 1; i < done; i++) addMultiple(count, -conjugate(l(i, j)), &w(0, start + j), &w(0, start + i));
    }
    if (left > 0 && done > 0) {
      subtractProduct(w.block(0, start, count, done), l.block(done, 0, left, done), true,
                      w.block(0, start + done, count, left));
    }
    for (Int j = 0; j < done; j++) scale(start + j, std::real(l(j, j)));
  }
  for (auto step = steps_.rbegin(); step != steps_.rend(); step++) {
    const auto& [start, l, q] = *step;
    const Int done = l.cols, left = l.rows - done;
    for (; scaled > start + l.rows; scaled--) scale(scaled - 1, root * scales_[scaled - 1]);
    if (left > 0 && done > 0) {
      subtractProduct(w.block(0, start + done, count, left), l.block(done, 0, left, done), false,
                      w.block(0, start, count, done));
    }
    for (Int j = done - 1; j >= 0; j--) {
      for (Int i = j + 1; i < done; i++) addMultiple(count, -l(i, j), &w(0, start + i), &w(0, start + j));
    }
    rotate(*step, true);
  }
  for (; scaled > 0; scaled--) scale(scaled - 1, root * scales_[scaled - 1]);
}

#define INSTANTIATE(T) template class ShiftedBand<T>;
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::spectral
