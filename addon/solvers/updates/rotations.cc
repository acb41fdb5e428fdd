#include "solvers/updates/rotations.h"

#include <vector>

#include "kernels/buffer.h"
#include "solvers/least-squares/vectors.h"

namespace lapack_native {
namespace {

/** The operator of std::complex looks for NaN, which keeps a loop out of vector registers. */
template <class T>
T times(T x, T y) {
  if constexpr (kComplex<T>) {
    return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
  } else {
    return x * y;
  }
}

}  // namespace
}  // namespace lapack_native

#define KERNELS_FILE "solvers/updates/rotation-kernel.h"
#include "kernels/each-target.h"

namespace lapack_native::solvers::updates {
namespace {

/** The matrix [c s; −s̄ c]. */
template <class T>
struct Rotation {
  Real<T> c = 1;
  T s = 0;

  /** The one that takes (f, g) to (r, 0). It is the identity if g is 0. */
  static Rotation zeroing(T f, T g) {
    using Wide = WithParts<T, double>;
    // The square of a smaller f would underflow.
    constexpr double kNegligible = 0x1p-400;
    if (g == T(0) || !isFinite(f) || !isFinite(g)) return {};
    const int exponent = exponentOf(std::max(largestPart(f), largestPart(g)));
    const Wide x = shifted(Wide(f), -exponent), y = shifted(Wide(g), -exponent);
    const double size = std::sqrt(std::norm(x)), r = std::sqrt(std::norm(x) + std::norm(y));
    const Wide sign = size > kNegligible ? x / size : Wide(1);
    return {static_cast<Real<T>>(size / r), static_cast<T>(times(sign, conjugate(y)) / r)};
  }

  void apply(Index n, T* x, T* y) const {
    static const auto rotate = FOR_THIS_CPU(rotate<T>);
    rotate(n, c, s, x, y);
  }
};

/**
 * Finds w = Qᴴ·u. If Q is not square, w gets one more entry, and u becomes the next column of Q: the direction of what
 * Q leaves of it. A remainder that a second projection halves again is only rounding errors, and counts as 0.
 */
template <class T>
void project(Submatrix<T> q, T* u, T* w) {
  const Int m = q.rows, k = q.cols;
  const Buffer<T> again(k + 1);
  const Submatrix<T> rest{u, m, 1, m}, first{w, k, 1, k}, second{again.data(), k, 1, k};
  multiply<T>(1, q, true, rest, 0, first);
  if (k == m) return;
  multiply<T>(-1, q, false, first, 1, rest);
  const double before = norm2(m, u);
  multiply<T>(1, q, true, rest, 0, second), multiply<T>(-1, q, false, second, 1, rest);
  for (Int j = 0; j < k; j++) w[j] += again[j];
  const double length = norm2(m, u);
  const bool isNew = length > before / 2 && length > std::numeric_limits<Real<T>>::min() / kEps<T>;
  w[k] = isNew ? static_cast<Real<T>>(length) : 0;
  for (Int i = 0; i < m; i++) u[i] = isNew ? u[i] / std::real(w[k]) : T(0);
}

}  // namespace

template <class T>
bool rotateCholesky(const View<T>& l, const T* v, bool subtracts, Submatrix<T> out) {
  const Int n = out.rows;
  std::vector<T> rest(v, v + n);
  for (Int k = 0; k < n; k++) {
    T *column = &out(k, k), *x = &rest[k];
    std::copy_n(l.origin + l.offset(k, k), n - k, column);
    const double pivot = std::real(*column), size = std::abs(WithParts<T, double>(*x));
    if (size == 0) continue;
    if (!subtracts) {
      Rotation<T>::zeroing(*column, *x).apply(n - k, column, x);
      *column = std::real(*column);
      continue;
    }
    if (!(size < pivot)) return false;
    const double root = std::sqrt((pivot - size) * (pivot + size));
    const Real<T> c = static_cast<Real<T>>(root / pivot), secant = static_cast<Real<T>>(pivot / root);
    const T s = *x / std::real(*column);
    *column = static_cast<Real<T>>(root);
    for (Int i = 1; i < n - k; i++) {
      const T entry = (column[i] - times(conjugate(s), x[i])) * secant;
      column[i] = entry, x[i] = c * x[i] - times(s, entry);
    }
  }
  return true;
}

template <class T>
void rotateQr(Submatrix<T> q, const View<T>& r, const T* u, const T* v, Submatrix<T> newQ, Submatrix<T> newR) {
  const Int m = q.rows, n = newR.cols, k = newQ.cols;
  // Either of u and v can be near an end of the range where their product is not.
  const double largest = maxAbs(kParts<T> * m, partsOf(u));
  const int exponent = largest > 0 ? exponentOf(largest) : 0;
  const Buffer<T> direction(m + 1), w(k + 1);
  shift(m, u, -exponent, direction.data());
  project(q, direction.data(), w.data());

  // The first rotations take w to a multiple of e₁ and make R a Hessenberg matrix. The second make it triangular again.
  std::vector<Rotation<T>> up(k - 1), down(std::min(k - 1, n));
  for (Int i = k - 2; i >= 0; i--) (up[i] = Rotation<T>::zeroing(w[i], w[i + 1])).apply(1, &w[i], &w[i + 1]);
  // A panel of columns is turned to lie by rows. A width that is no power of two uses all the sets of the cache.
  constexpr Int kPanel = 40;
  const Buffer<T> storage(Index{kPanel} * newR.rows);
  const Submatrix<T> byRows{storage.data(), kPanel, newR.rows, kPanel};
  for (Int left = 0; left < n; left += kPanel) {
    const Int width = std::min(kPanel, n - left), count = std::min(left + width, newR.rows - 1);
    for (Int j = 0; j < width; j++) {
      const T* column = r.origin + r.offset(0, left + j);
      const Int end = static_cast<Int>(r.end(left + j));
      for (Int i = 0; i <= count; i++) byRows(j, i) = i < end ? column[i] : T(0);
    }
    for (Int i = count - 1; i >= 0; i--) up[i].apply(width, &byRows(0, i), &byRows(0, i + 1));
    for (Int j = 0; j < width; j++)
      byRows(j, 0) += shifted(times(w[0], shifted(conjugate(v[left + j]), exponent / 2)), exponent - exponent / 2);
    for (Int i = 0; i < count; i++) {
      if (i >= left) down[i] = Rotation<T>::zeroing(byRows(i - left, i), byRows(i - left, i + 1));
      down[i].apply(width, &byRows(0, i), &byRows(0, i + 1));
    }
    for (Int j = 0; j < width; j++) {
      for (Int i = 0; i <= std::min(left + j, count); i++) newR(i, left + j) = byRows(j, i);
    }
  }

  constexpr Index kStrip = 512;
  kernels::forChunks(threadsForCopy(m, k), m, kStrip, [&](Index top, Index bottom) {
    const auto fetch = [&](Int j) {
      std::copy_n((j < q.cols ? &q(0, j) : direction.data()) + top, bottom - top, &newQ(0, j) + top);
    };
    const auto rotateColumns = [&](const Rotation<T>& g, Int j) {
      Rotation<T>{g.c, conjugate(g.s)}.apply(bottom - top, &newQ(0, j) + top, &newQ(0, j + 1) + top);
    };
    fetch(k - 1);
    for (Int j = k - 2; j >= 0; j--) fetch(j), rotateColumns(up[j], j);
    for (Int j = 0; j < std::ssize(down); j++) rotateColumns(down[j], j);
  });
}

#define INSTANTIATE(T)                                                        \
  template bool rotateCholesky(const View<T>&, const T*, bool, Submatrix<T>); \
  template void rotateQr(Submatrix<T>, const View<T>&, const T*, const T*, Submatrix<T>, Submatrix<T>);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers::updates
