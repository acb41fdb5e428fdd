// Better eigenpairs X·C from the projection, after Ogita and Aishima. They are proposals: no proof rests on this file.
#include "verified/spectra/eigenproblem.h"

namespace lapack_native::verified {
namespace {

/** A correction up to this size leaves a square below eps. A pair that needs more belongs to a cluster. */
constexpr double kLargestCorrection = 0x1p-27;

/** Up to this size Newton's method still converges fast. */
constexpr double kLargestStep = 0x1p-6;

/** Replaces S by the eigenvectors of the pencil (S, N), or of S alone if it is not Hermitian. Returns whether it could.
 */
template <class T>
bool diagonalize(bool hermitian, Int m, T* s, T* n, T* values) {
  const Index count = Index{m} * m, room = 2 * count + 66 * Index{m} + 1;
  if (room > std::numeric_limits<Int>::max() || maxAbs(count, s) + maxAbs(count, n) == kInfinity) return false;
  const Int lwork = static_cast<Int>(room), liwork = 5 * m + 3;
  const Scratch<T> work(room);
  const Scratch<double> w(m), rwork(kComplex<T> ? room : 0);
  const Scratch<Int> iwork(liwork);
  Int info;
  if constexpr (kComplex<T>) {
    if (!hermitian) {
      info = lapack<T, "geev">('N', 'V', m, s, m, values, n, m, n, m, work.data(), lwork, rwork.data());
      std::copy_n(n, count, s);
      return info == 0;
    }
    info = lapack<T, "hegvd">(Int{1}, 'V', 'L', m, s, m, n, m, w.data(), work.data(), lwork, rwork.data(), lwork,
                              iwork.data(), liwork);
  } else {
    info = lapack<T, "sygvd">(Int{1}, 'V', 'L', m, s, m, n, m, w.data(), work.data(), lwork, iwork.data(), liwork);
  }
  if (info == 0) std::copy_n(w.data(), m, values);
  return info == 0;
}

template <class T>
class Refinement {
 public:
  Refinement(const std::vector<T>& d, const Projection<T>& projection, bool hermitian)
      : n_(std::ssize(d)), d_(d), p_(projection), hermitian_(hermitian), clusters_(n_), c_(n_, n_), values_(n_) {}

  /** C and the new eigenvalues. */
  Eigenpairs<T> run() {
    for (Index j = 0; j < n_; j++) values_[j] = d_[j] + p_.shifts[j];
    for (Index j = 0; j < n_; j++) {
      for (Index i = 0; i < j; i++) correct(i, j);
      c(j, j) = hermitian_ ? 1 / std::sqrt(std::real(n(j, j))) : 1;
    }
    for (Index j = 0; j < n_; j++) {
      if (clusters_.find(j) == j) rotate(clusters_.members(j));
    }
    return {std::move(c_), std::move(values_)};
  }

 private:
  T& c(Index i, Index j) const { return c_.head[i + j * n_]; }
  T e(Index i, Index j) const { return p_.e.head[i + j * n_]; }
  T n(Index i, Index j) const { return p_.n.head[i + j * n_]; }

  /** How much of vector i to add to vector j. What may be all error is left alone. */
  T newton(Index i, Index j) const {
    if (abs1(e(i, j)) <= p_.e.radius[i + j * n_]) return 0;
    return (e(i, j) - n(i, j) * p_.shifts[j]) / ((d_[j] - d_[i]) + (p_.shifts[j] - p_.shifts[i]));
  }

  void correct(Index i, Index j) {
    // The vector of the smaller eigenvalue needs the better correction, and the other is kept orthogonal to it.
    if (abs1(values_[i]) < abs1(values_[j])) std::swap(i, j);
    c(i, j) = newton(i, j);
    c(j, i) = hermitian_ ? -n(j, i) - conjugate(c(i, j)) : newton(j, i);
    // A larger step does no harm to vectors that are far from orthogonal, and keeps a grading that a cluster would
    // lose.
    const double most =
        hermitian_ ? std::clamp(std::sqrt(abs1(n(i, j))) / 4, kLargestCorrection, kLargestStep) : kLargestCorrection;
    if (!(abs1(c(i, j)) + abs1(c(j, i)) <= most)) clusters_.join(i, j), c(i, j) = c(j, i) = 0;
  }

  /** The shift to one of its members spreads a cluster's eigenvalues over the whole working precision. */
  void rotate(const std::vector<Index>& cluster) {
    const Int m = static_cast<Int>(cluster.size());
    if (m == 1) return;
    const T origin = values_[*std::min_element(cluster.begin(), cluster.end(),
                                               [&](Index i, Index j) { return abs1(values_[i]) < abs1(values_[j]); })];
    const Ball<T> s(m, m), gram(m, m), before(n_, m), after(n_, m);
    for (Int q = 0; q < m; q++) {
      const Index j = cluster[q];
      std::copy_n(&c(0, j), n_, &before.head[q * n_]);
      for (Int p = 0; p < m; p++) {
        const Index i = cluster[p];
        gram.heads()(p, q) = hermitian_ ? n(i, j) : T(p == q);
        s.heads()(p, q) = e(i, j) + gram.heads()(p, q) * (d_[j] - origin);
        before.head[i + q * n_] = p == q;
      }
    }
    std::vector<T> offsets(m);
    if (!diagonalize(hermitian_, m, s.head.data(), gram.head.data(), offsets.data())) return;
    multiply<T>(1, before.heads(), false, s.heads(), 0, after.heads());
    for (Int q = 0; q < m; q++) {
      std::copy_n(&after.head[q * n_], n_, &c(0, cluster[q]));
      values_[cluster[q]] = origin + offsets[q];
    }
  }

  const Index n_;
  const std::vector<T>& d_;
  const Projection<T>& p_;
  const bool hermitian_;
  Partition clusters_;
  Ball<T> c_;
  std::vector<T> values_;
};

}  // namespace

template <class T>
Eigenpairs<T> refined(const Eigenpairs<T>& pairs, const Projection<T>& projection, bool hermitian, int slices) {
  Eigenpairs<T> next = Refinement<T>(pairs.d, projection, hermitian).run();
  next.x = product(adjoint(pairs.x), next.x, {slices});
  // Any basis will do, so this one is exact by definition.
  next.x.radius = {};
  return next;
}

#define INSTANTIATE(T) template Eigenpairs<T> refined(const Eigenpairs<T>&, const Projection<T>&, bool, int);
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
