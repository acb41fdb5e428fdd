// Jacobi's method for a graded Hermitian matrix. A rotation errs by little next to the rows that it touches, so small
// eigenvalues keep their digits (Demmel and Veselić). LAPACK first solves each group of rows of like size, which leaves
// few sweeps to do.
#include <numeric>

#include "backend/abort.h"
#include "backend/function.h"
#include "memory/scratch.h"
#include "spectral/hermitian.h"

namespace lapack_native::spectral {
namespace {

/** The sizes in a group span at most this factor, within which LAPACK finds half the digits of each eigenvalue. */
constexpr double kGroupSpan = 0x1p26;
constexpr int kMostSweeps = 60;

/** The ends of the groups of descending `sizes`. A group that must end does so at the widest gap in its lower half. */
std::vector<Int> groupEnds(const std::vector<double>& sizes) {
  const Int n = static_cast<Int>(sizes.size());
  const auto gap = [&](Int end) { return end == n ? kInfinity : sizes[end - 1] / sizes[end]; };
  std::vector<Int> ends;
  for (Int top = 0; top < n; top = ends.back()) {
    Int best = 0;
    for (Int end = top + 1; end <= n && sizes[end - 1] >= sizes[top] / kGroupSpan; end++) {
      const bool low = end == n || sizes[end] < sizes[top] / std::sqrt(kGroupSpan);
      if (low && (best == 0 || gap(end) >= gap(best))) best = end;
    }
    ends.push_back(best);
  }
  return ends;
}

/** A is held in full. Each operation replaces it by Qᴴ·A·Q, and V by V·Q. */
template <class T>
struct Jacobi {
  Submatrix<T> a, v;

  void mirrorColumn(Int j) const {
    for (Int i = 0; i < a.rows; i++) a(j, i) = conjugate(a(i, j));
  }

  /** Annihilates entry (q, p), and leaves row p to be mirrored. */
  void rotate(Int p, Int q) const {
    static auto* const rot = backend::require<void(Int, double*, Int, double*, Int, double, double)>("cblas_drot");
    const double first = std::real(a(p, p)), second = std::real(a(q, q)), half = second / 2 - first / 2;
    double off = std::real(a(q, p));
    if constexpr (kComplex<T>) {
      // A phase on column q makes the entry real. A subnormal one is scaled, or the phase would not have modulus 1.
      const T direction = shifted(a(q, p), -exponentOf(largestPart(a(q, p)))), phase = direction / std::abs(direction);
      static auto* const scal = backend::require<void(Int, const T*, T*, Int)>("cblas_zscal");
      off = std::abs(a(q, p));
      for (const auto& m : {a, v}) scal(m.rows, &phase, &m(0, q), 1);
    }
    const double tangent = off / (half + std::copysign(std::hypot(half, off), half));
    const double cosine = 1 / std::sqrt(1 + tangent * tangent);
    for (const auto& m : {a, v}) {
      rot(m.rows * static_cast<Int>(kParts<T>), partsOf(&m(0, p)), 1, partsOf(&m(0, q)), 1, cosine, -tangent * cosine);
    }
    a(p, p) = first - tangent * off;
    a(q, q) = second + tangent * off;
    a(p, q) = a(q, p) = 0;
    mirrorColumn(q);
  }

  /**
   * Rotates the pairs (p, q) with q ≥ from(p), and tells whether any needed it. An entry is measured by the smaller of
   * its diagonal entries, and not by their mean, so that the tiny components of the eigenvectors come out right too.
   */
  template <class From>
  bool sweep(const From& from) const {
    const double tolerance = kEps<T> * std::sqrt(a.rows);
    bool any = false;
    for (Int p = 0; p < a.rows; p++) {
      backend::throwIfAborted();
      bool rotated = false;
      for (Int q = from(p); q < a.rows; q++) {
        if (largestPart(a(q, p)) <= tolerance * std::min(largestPart(a(p, p)), largestPart(a(q, q)))) continue;
        rotate(p, q);
        rotated = any = true;
      }
      if (rotated) mirrorColumn(p);
    }
    return any;
  }

  /** The block is multiplied out, not set to LAPACK's eigenvalues, whose errors are those of its largest entries. */
  void solveGroup(Int top, Int order) const {
    const Int n = a.rows;
    const Scratch<T> vectors(Index{order} * order), columns(Index{n} * order);
    const Scratch<double> values(order);
    const Submatrix<T> q{vectors.data(), order, order, order}, copy{columns.data(), n, order, n};
    for (Int j = 0; j < order; j++) std::copy_n(&a(top, top + j), order, &q(0, j));
    if (!diagonalize(q, values.data())) return;
    // The largest goes first, in which order the sweeps converge soonest.
    if (values[order - 1] > -values[0]) {
      for (Int j = 0; j < order / 2; j++) std::swap_ranges(&q(0, j), &q(0, j) + order, &q(0, order - 1 - j));
    }
    for (const auto& m : {v, a}) {
      multiply<T>(1, m.block(0, top, n, order), false, q, 0, copy);
      for (Int j = 0; j < order; j++) std::copy_n(&copy(0, j), n, &m(0, top + j));
    }
    multiply<T>(1, q, true, copy.block(top, 0, order, order), 0, a.block(top, top, order, order));
    // Of an entry and its mirror image, the one in the column of the smaller eigenvalue has the smaller error.
    for (Int j = top + order - 1; j >= top; j--) {
      a(j, j) = std::real(a(j, j));
      mirrorColumn(j);
    }
  }
};

template <class T>
Int hejacobi(Int n, T* a, double* w) {
  const View<T> given = hermitianView(a, n, n - 1, n);
  auto sizes = rowSizes(given);
  std::vector<Int> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](Int i, Int j) { return sizes[i] > sizes[j]; });
  std::ranges::sort(sizes, std::greater{});

  // An odd number of cache lines between columns spreads a row over the whole cache.
  const Int ld = (n + 15) / 16 * 16 + 8;
  const Scratch<T> sorted(Index{ld} * n);
  const Jacobi<T> jacobi{{sorted.data(), n, n, ld}, {a, n, n, n}};
  for (Int j = 0; j < n; j++) {
    for (Int i = 0; i < n; i++) jacobi.a(i, j) = given.at(order[i], order[j]);
  }
  std::fill_n(a, Index{n} * n, T{});
  for (Int j = 0; j < n; j++) jacobi.v(order[j], j) = 1;

  // Across a wide gap, one sweep between the groups turns each into its Schur complement.
  const std::vector<Int> ends = groupEnds(sizes);
  jacobi.sweep([&](Int p) { return *std::ranges::upper_bound(ends, p); });
  for (Int top = 0; const Int end : ends) {
    if (end - top > 2) jacobi.solveGroup(top, end - top);
    top = end;
  }
  for (int sweeps = 0; jacobi.sweep([](Int p) { return p + 1; }); sweeps++) {
    if (sweeps == kMostSweeps) return 1;
  }
  for (Int j = 0; j < n; j++) w[j] = std::real(jacobi.a(j, j));
  return 0;
}

[[maybe_unused]] const bool provided =
    forEachDouble([]<class T>(T, const std::string& letter) { provide(letter + "hejacobi", &hejacobi<T>); });

}  // namespace
}  // namespace lapack_native::spectral
