// The proof for a band, whose inverse is full. If Aᴴ·A − σ²·I = L·Lᴴ + E with ‖E‖ ≤ σ²/2, no singular value of A is
// below σ/√2. Aᴴ·A squares the condition number, so the Cholesky factor L has doubled precision where it needs it.
#include "verified/proof.h"

namespace lapack_native::verified {
namespace {

using namespace solvers;

/** Finds L a column at a time, and bounds the column of E that it leaves. */
template <class T>
class ShiftedCholesky {
 public:
  ShiftedCholesky(const View<T>& a, bool doubled)
      : a_(a),
        n_(a.rows),
        w_(std::min(a.below + a.above, n_ - 1)),
        doubled_(doubled),
        adjoint_(n_ * (a.below + a.above + 1)),
        heads_(n_ * (w_ + 1)),
        tails_(doubled ? n_ * (w_ + 1) : 0),
        x_(w_ + 1),
        sums_(w_ + 1),
        rowSums_(n_) {
    for (Index j = 0; j < n_; j++) {
      for (Index i = a.begin(j); i < a.end(j); i++)
        adjoint_[a.below + j + i * (a.below + a.above)] = conjugate(a(i, j));
    }
  }

  /** Whether it proves that the least eigenvalue of Aᴴ·A is at least shift / 2. */
  bool run(double shift) {
    std::fill_n(rowSums_.data(), n_, 0);
    for (Index j = 0; j < n_; j++) {
      const Index m = std::min(w_ + 1, n_ - j);
      reduce(j, m, shift);
      if (!divide(j, m)) return false;
      for (Index i = 0; i < m; i++) {
        const double size = abs1(sums_.high()[i]) + sums_.radius(i) + kTiny;
        rowSums_[j] += size;
        if (i > 0) rowSums_[j + i] += size;
      }
      // E is Hermitian, so its ∞-norm bounds its 2-norm.
      if (!(above(rowSums_[j], 2 * w_ + 4) <= shift / 2)) return false;
    }
    return true;
  }

 private:
  /** Makes the sums rows j to j + m − 1 of column j of Aᴴ·A − shift·I − L·Lᴴ, with the columns of L so far. */
  void reduce(Index j, Index m, double shift) {
    std::fill_n(x_.data(), m, T(0));
    x_[0] = -shift;
    sums_.reset(m, x_.data());
    const Index top = a_.begin(j), height = a_.end(j) - top, left = std::max<Index>(0, j - w_);
    const auto adjoint = View<T>::band(adjoint_.data(), n_, n_, a_.above, a_.below, a_.below + a_.above + 1);
    for (Index i = 0; i < height; i++) x_[i] = -a_(top + i, j);
    sums_.subtract(adjoint.block(j, top, m, height), x_.data());
    const View<T> parts[] = {factor(heads_), factor(tails_)};
    for (int p = 0; p <= doubled_ && left < j; p++) {
      for (Index k = left; k < j; k++) x_[k - left] = conjugate(parts[p](j, k));
      for (int q = 0; q <= doubled_; q++) sums_.subtract(parts[q].block(j, left, m, j - left), x_.data());
    }
    sums_.distil();
  }

  /** Finds column j of L, and takes its share from the sums. Returns false if the pivot is not positive. */
  bool divide(Index j, Index m) {
    const double square = std::real(sums_.high()[0]);
    if (!(square > 0)) return false;
    const auto subtract = [&](const T* l, T d) { sums_.subtract(View<T>::full(l, m, 1, m), &d); };
    const double d = std::sqrt(square);
    T* head = &heads_[j * (w_ + 1)];
    for (Index i = 0; i < m; i++) head[i] = i == 0 ? d : sums_.high()[i] / d;
    subtract(head, d);
    sums_.distil();
    if (!doubled_) return true;
    // One step of Newton's method gives the tails.
    const double e = std::real(sums_.high()[0]) / (2 * d);
    T* tail = &tails_[j * (w_ + 1)];
    for (Index i = 0; i < m; i++) tail[i] = i == 0 ? e : (sums_.high()[i] - head[i] * e) / d;
    subtract(head, e), subtract(tail, d), subtract(tail, e);
    sums_.distil();
    return true;
  }

  View<T> factor(const Buffer<T>& l) const { return View<T>::band(l.data(), n_, n_, w_, 0, w_ + 1); }

  const View<T> a_;
  const Index n_, w_;
  const bool doubled_;
  Buffer<T> adjoint_, heads_, tails_, x_;
  Sums<T> sums_;
  Buffer<double> rowSums_;
};

template <class T>
class BySingularValue final : public Proof<T> {
 public:
  explicit BySingularValue(const View<T>& a) : a_(a), n_(a.rows) {}

  bool prove(const View<T>& model, Method method) {
    if (factors_.factor(method, model, Mirror::none, Storage::band) != 0) return false;
    const double estimate = leastSingularValue(), norms = kernels::normInf(a_) * kernels::normInf(a_.transposed());
    // Far below this nothing can succeed, and above it the error that underflow left in A is nothing beside σ.
    if (!(estimate > 0x1p-100 && estimate < kInfinity)) return false;
    ShiftedCholesky<T> cholesky(a_, estimate * estimate < 0x1p14 * kUnit * norms * static_cast<double>(a_.width()));
    for (const int below : {1, 4}) {
      sigma_ = powerOfTwo(exponentOf(estimate) - below);
      if (cholesky.run(sigma_ * sigma_)) return true;
    }
    return false;
  }

  void solve(const Sums<T>& r, T* z, double* bound) const override {
    std::copy_n(r.high(), n_, z);
    factors_.inverse().apply(z, 1, false);
    double norm1 = 0;
    for (Index i = 0; i < n_; i++) norm1 += abs1(r.high()[i]) + r.radius(i);
    std::fill_n(bound, n_, above(norm1, n_ + 2) * 2 / sigma_);
  }

 private:
  /** An estimate from above, by inverse iteration. */
  double leastSingularValue() const {
    constexpr int kSteps = 6;
    Buffer<T> x(n_);
    std::uint64_t state = 1;
    for (Index i = 0; i < n_; i++) {
      state = state * 6364136223846793005u + 1442695040888963407u;
      x[i] = static_cast<double>(state >> 11) * 0x1p-52 - 1;
    }
    double growth = 0;
    for (int step = 0; step <= kSteps; step++) {
      if (step > 0) factors_.inverse().apply(x.data(), 1, step % 2 == 0);
      double squares = 0;
      for (Index i = 0; i < n_; i++) squares += std::norm(x[i]);
      growth = std::sqrt(squares);
      for (Index i = 0; i < n_; i++) x[i] /= growth;
    }
    return 1 / growth;
  }

  const View<T> a_;
  const Index n_;
  Factorization<T> factors_;
  double sigma_ = 0;
};

}  // namespace

template <class T>
std::unique_ptr<Proof<T>> proveBySingularValue(const View<T>& a, const View<T>& model, Method method) {
  auto proof = std::make_unique<BySingularValue<T>>(a);
  if (!proof->prove(model, method)) return nullptr;
  return proof;
}

#define INSTANTIATE(T) template std::unique_ptr<Proof<T>> proveBySingularValue(const View<T>&, const View<T>&, Method);
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
