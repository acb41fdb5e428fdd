// The projection of an eigenproblem on its approximate eigenvectors, with every rounding error accounted for.
#include "verified/spectra/eigenproblem.h"

namespace lapack_native::verified {
namespace {

/** One slice gives the product of two columns of this length to about 2⁻⁵⁶ of their norms. */
constexpr Index kMostRowsForOneSlice = 1 << 14;

/** About X⁻ᴴ. Solving with Xᴴ makes Yᴴ·X − I small. It is not finite if X is singular. */
template <class T>
Ball<T> dualBasis(const Ball<T>& x) {
  const Int n = static_cast<Int>(x.rows);
  const Scratch<T> lu(x.count());
  const Scratch<Int> pivots(n);
  Ball<T> y(n, n);
  std::copy_n(x.head.data(), x.count(), lu.data());
  const bool singular =
      maxAbs(x.count(), lu.data()) == kInfinity || lapack<T, "getrf">(n, n, lu.data(), n, pivots.data()) != 0;
  std::fill_n(y.head.data(), y.count(), T(singular ? kInfinity : 0));
  if (singular) return y;
  for (Int i = 0; i < n; i++) y.heads()(i, i) = 1;
  lapack<T, "getrs">(kAdjoint<T>, n, n, lu.data(), n, pivots.data(), y.head.data(), n);
  return y;
}

template <class T>
Projection<T> projectionOf(const Eigenproblem<T>& problem, const Ball<T>& x, const T* d, Effort effort) {
  using Kind = Eigenproblem<T>::Kind;
  Ball<T> ax = product(problem.adjointOfA, x, effort);
  if (problem.kind == Kind::gram) {
    // Aᴴ·A is never formed: the errors of (A·X)ᴴ·(A·X) are relative to the singular values of each pair of columns.
    const Effort relative{ax.rows <= kMostRowsForOneSlice ? 1 : 2, effort.componentwise};
    Ball<T> n = product(x, x, relative);
    ax = product(ax, ax, relative);
    return {residual(ax, n, d), std::move(n), {}};
  }
  const Ball<T> scaled = problem.b ? product(*problem.b, x, effort) : Ball<T>();
  const Ball<T>& bx = problem.b ? scaled : x;
  ax = residual(ax, bx, d);
  if (problem.kind == Kind::hermitian) return {product(x, ax, effort.plain()), product(x, bx, effort.plain()), {}};
  const Ball<T> y = dualBasis(x);
  return {product(y, ax, effort.plain()), product(y, bx, effort.componentwise ? effort : effort.plain()), {}};
}

}  // namespace

template <class T>
Projection<T> project(const Eigenproblem<T>& problem, const Eigenpairs<T>& pairs, Effort effort) {
  return withShifts(projectionOf(problem, pairs.x, pairs.d.data(), effort), problem.isHermitian());
}

template <class T>
Projection<T> withShifts(Projection<T> p, bool hermitian) {
  for (Index k = 0; k < p.e.count(); k += p.e.rows + 1) {
    const T shift = p.e.head[k] / p.n.head[k];
    p.shifts.push_back(hermitian ? std::real(shift) : shift);
  }
  return p;
}

/** With the centres C = D + Δ, the pencil is (E − N·Δ) + N·(C − μ·I), and E − N·Δ = (E − Δ) − G·Δ. */
template <class T>
Majorants majorantsOf(const Projection<T>& p, const std::vector<T>& d) {
  const Index n = p.e.rows;
  Majorants m{{}, Scratch<double>(n * n), Scratch<double>(n * n)};
  const auto bound = [&](Index i, Index j, T ofE, T ofN) {
    const Index k = i + j * n;
    const double g = above(abs1(p.n.head[k] - ofN) + abs1(p.n.tailAt(k)) + p.n.radius[k], 4);
    m.g[i * n + j] = g;
    m.e[i * n + j] = above(abs1(p.e.head[k] - ofE) + p.e.radius[k] + g * abs1(p.shifts[j]), 4);
  };
  constexpr Index kTile = 8;
  for (Index left = 0; left < n; left += kTile) {
    for (Index i = 0; i < n; i++) {
      for (Index j = left; j < std::min(left + kTile, n); j++) bound(i, j, 0, 0);
    }
  }
  for (Index j = 0; j < n; j++) {
    bound(j, j, p.shifts[j], 1);
    m.centres.push_back(Doubled<Complex>::sum(d[j], p.shifts[j]));
  }
  return m;
}

#define INSTANTIATE(T)                                                                  \
  template Projection<T> project(const Eigenproblem<T>&, const Eigenpairs<T>&, Effort); \
  template Projection<T> withShifts(Projection<T>, bool);                               \
  template Majorants majorantsOf(const Projection<T>&, const std::vector<T>&);
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
