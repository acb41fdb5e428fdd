// The proof of Rump, Ogita and Oishi. With G ≥ |I − R·A| and G·v ≤ α·v for some v > 0 and α < 1, A is nonsingular and
// |A⁻¹·r| ≤ δ + max(δ/v) / (1 − α)·G·v for any δ ≥ |R·r|. The inverse is kept as X = Rᴴ.
#include <vector>

#include "backend/lapack.h"
#include "verified/proof.h"

namespace lapack_native::verified {
namespace {

using namespace solvers;

/** Splits each column of A into `high`, whole multiples of one power of two up to 2^bits of it, and `low`, the rest. */
template <class T>
void split(Index n, const T* a, int bits, T* high, T* low) {
  const Index length = kParts<T> * n;
  for (Index first = 0; first < n * length; first += length) {
    const double* column = partsOf(a) + first;
    double largest = 0;
    for (Index i = 0; i < length; i++) largest = std::max(largest, std::fabs(column[i]));
    const double sigma = largest > 0 ? std::ldexp(1.5, exponentOf(largest) + 53 - bits) : 0;
    for (Index i = 0; i < length; i++) {
      const double rounded = (column[i] + sigma) - sigma;
      partsOf(high)[first + i] = rounded, partsOf(low)[first + i] = column[i] - rounded;
    }
  }
}

template <class T>
class ByInverse final : public Proof<T> {
 public:
  explicit ByInverse(const View<T>& a) : n_(a.rows), a_(a.origin), x_(n_ * n_), v_(n_, 1), gv_(n_) {}

  /** Solving with Aᴴ makes each row of R backward stable, and so I − R·A small. */
  bool invert(const View<T>& model, Method method) {
    Factorization<T> factors;
    if (factors.factor(method, model, Mirror::none) != 0) return false;
    std::fill_n(x_.data(), n_ * n_, T(0));
    for (Index i = 0; i < n_; i++) x_[i * (n_ + 1)] = 1;
    factors.inverse().apply(x_.data(), static_cast<Int>(n_), true);
    return true;
  }

  bool prove() {
    const Index terms = kParts<T> * n_;
    Buffer<T> c(n_ * n_);
    // The bound on the rounding errors of R·A tells beforehand whether the plain product can do.
    Majorant g{nullptr, 1 + gamma(4), gamma(terms), {{x_.data(), a_}}};
    if (contraction(g, 0x1p-3) < 0x1p-2) {
      multiply(x_.data(), a_, 0, c.data());
      subtractIdentity(c.data());
      g.c = c.data();
      if (contraction(g, 0x1p-3) < 1) return true;
    }
    if (maxAbs(n_ * n_, x_.data()) == kInfinity) return false;

    // R₁·A₁ is exact, and the rest of R·A is smaller by a factor of 2^bits.
    const int bits = (53 - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(terms - 1)))) / 2;
    Buffer<T> x1(n_ * n_), x2(n_ * n_), a1(n_ * n_), a2(n_ * n_);
    split(n_, x_.data(), bits, x1.data(), x2.data());
    split(n_, a_, bits, a1.data(), a2.data());
    multiply(x1.data(), a1.data(), 0, c.data());
    subtractIdentity(c.data());
    multiply(x1.data(), a2.data(), 1, c.data());
    multiply(x2.data(), a_, 1, c.data());
    const double error = gamma(2 * terms + 2);
    g = {c.data(), 1 + 2 * error, 3 * error, {{x1.data(), a2.data()}, {x2.data(), a_}}};
    std::fill_n(v_.data(), n_, 1);
    return contraction(g, 0x1p-3) < 1;
  }

  void solve(const Sums<T>& r, T* z, double* bound) const override {
    const Int n = static_cast<Int>(n_);
    const T one = 1, zero = 0;
    blas<T, "gemv">(cblas::trans(kAdjoint<T>), n, n, cblas::scalar(one), x_.data(), n, r.high(), Int{1},
                    cblas::scalar(zero), z, Int{1});
    Buffer<double> slack(n_);
    for (Index i = 0; i < n_; i++) slack[i] = above(gamma(kParts<T> * n_) * abs1(r.high()[i]) + r.radius(i), 3);
    productAbove(full(x_.data()).transposed(), slack.data(), bound);
    for (Index i = 0; i < n_; i++) bound[i] = above(bound[i] + abs1(z[i]), 2), slack[i] = bound[i] / v_[i];
    const double scale = above(maxAbs(n_, slack.data()) / (1 - alpha_), 3);
    for (Index i = 0; i < n_; i++) bound[i] = above(bound[i] + scale * gv_[i], 2);
  }

 private:
  /** G = ofC·|C| + ofProducts·Σ|Xᴴ|·|Y| over the pairs (X, Y), which is never formed. A null C is zero. */
  struct Majorant {
    const T* c;
    double ofC, ofProducts;
    std::vector<std::pair<const T*, const T*>> products;
  };

  View<T> full(const T* a) const { return View<T>::full(a, n_, n_, n_); }

  /** C = Xᴴ·Y + β·C. */
  void multiply(const T* x, const T* y, T beta, T* c) const {
    const Int n = static_cast<Int>(n_);
    const T one = 1;
    blas<T, "gemm">(cblas::trans(kAdjoint<T>), cblas::trans('N'), n, n, n, cblas::scalar(one), x, n, y, n,
                    cblas::scalar(beta), c, n);
  }

  void subtractIdentity(T* c) const {
    for (Index i = 0; i < n_; i++) c[i * (n_ + 1)] -= 1;
  }

  /** Makes `gv_` at least G·v. */
  void apply(const Majorant& g) {
    Buffer<double> inner(n_), outer(n_, 0);
    if (g.c) productAbove(full(g.c), v_.data(), outer.data());
    for (Index i = 0; i < n_; i++) gv_[i] = above(g.ofC * outer[i], 2);
    for (const auto& [x, y] : g.products) {
      productAbove(full(y), v_.data(), inner.data());
      productAbove(full(x).transposed(), inner.data(), outer.data());
      for (Index i = 0; i < n_; i++) gv_[i] = above(gv_[i] + g.ofProducts * outer[i], 3);
    }
  }

  /** Returns α, after taking v towards the Perron vector of G, for which it is least, until it is at most `enough`. */
  double contraction(const Majorant& g, double enough) {
    constexpr int kMostSteps = 6;
    Buffer<double> ratios(n_);
    for (int step = 1;; step++) {
      apply(g);
      for (Index i = 0; i < n_; i++) ratios[i] = gv_[i] / v_[i];
      alpha_ = above(maxAbs(n_, ratios.data()), 1);
      if (alpha_ <= enough || alpha_ == kInfinity || step == kMostSteps) return alpha_;
      // The least ratio is a lower bound on every α.
      if (*std::min_element(&ratios[0], &ratios[n_]) > alpha_ * 0.9) return alpha_;
      const double largest = maxAbs(n_, gv_.data());
      for (Index i = 0; i < n_; i++) v_[i] = std::max(gv_[i] / largest, 0x1p-700);
    }
  }

  const Index n_;
  const T* const a_;
  Buffer<T> x_;
  Buffer<double> v_, gv_;
  double alpha_ = kInfinity;
};

}  // namespace

template <class T>
std::unique_ptr<Proof<T>> proveByInverse(const View<T>& a, const View<T>& model, Method method) {
  auto proof = std::make_unique<ByInverse<T>>(a);
  if (!proof->invert(model, method) || !proof->prove()) return nullptr;
  return proof;
}

#define INSTANTIATE(T) template std::unique_ptr<Proof<T>> proveByInverse(const View<T>&, const View<T>&, Method);
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
