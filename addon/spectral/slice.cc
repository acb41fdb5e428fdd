// The eigenpairs of a band pencil in a slice of its spectrum, which are those nearest to the slice's middle σ. This is
// Rutishauser's subspace iteration, with Chebyshev polynomials in T = radius·(A − σ·B)⁻¹·B.
#include <numeric>
#include <random>

#include "backend/abort.h"
#include "backend/function.h"
#include "spectral/shifted-band.h"
#include "spectral/subspace.h"

namespace lapack_native::spectral {
namespace {

/** A slice that needs more products with T than this is cheaper to halve. */
constexpr int kMostProducts = 64;
/** A polynomial may stretch one direction this much more than another, which Cholesky QR can still undo. */
constexpr double kMostStretch = 0x1p24;
/** A vector with this error has a Rayleigh quotient with every digit. */
constexpr double kVectorTolerance = 0x1p-30;
/** Backward errors, in units of eps·‖A‖: one that is good, and the most that a solve's rounding errors explain. */
constexpr double kGoodResidual = 16, kStalledResidual = 4096;
/** Each correction takes about two thirds off what those errors have left. */
constexpr int kMostCorrections = 3;

template <class T>
class Slice {
 public:
  Slice(const BandPencil<T>& pencil, const ShiftedBand<T>& factors, double radius, Int count)
      : pencil_(pencil),
        factors_(factors),
        radius_(radius),
        unit_(kEps<T> * factors.norm()),
        n_(static_cast<Int>(pencil.a.rows)),
        count_(count),
        p_(count + std::max(4, 2 + count / 2)),
        w_(p_, n_),
        y_(p_, n_),
        spare_(p_, n_) {}

  /** Iterates, clear of the `locked` eigenvectors, and tells whether the subspace has converged. */
  bool iterate(std::span<const Submatrix<T>> locked, std::uint32_t seed) {
    std::minstd_rand random(seed);
    std::generate_n(partsOf(w_.data), w_.length() * kParts<T>, [&] { return random() * 0x1p-30 - 1; });
    Progress last{kInfinity, kInfinity, 0, 0, 0};
    for (int products = 1; products < 2 * kMostProducts; products++) {
      backend::throwIfAborted();
      if (!orthonormalize<T>(w_, pencil_.b, locked, spare_) || !takeRitzVectors()) return false;
      const Progress now = progress();
      const bool stalled = now.residual > last.residual / 2 && now.error > last.error / 2;
      const double distance = std::max(now.residual / 2, now.error / kVectorTolerance);
      if (products > 1 && (distance <= 1 || (stalled && now.residual <= kStalledResidual))) return true;
      const double needed = std::log(2 * distance) / std::acosh(std::max(1.0, now.least / now.bound));
      if (products > 6 && !(products + needed <= kMostProducts)) return now.residual <= kGoodResidual;
      const double allowed = std::log(kMostStretch) / std::log(2 * now.greatest / now.bound);
      const double degree = products == 1 ? 1 : std::min({needed + 1, allowed, 2.0 * products});
      products += filter(degree >= 2 ? static_cast<int>(degree) : 1, now.bound) - 1;
      last = now;
    }
    return false;
  }

  /**
   * Solves the pencil as given on the subspace, with A's product in doubled precision, and gives the worst backward
   * error in units of eps·‖A‖. An eigenvalue outside the slice counts as an error too.
   */
  double extract(std::span<const Submatrix<T>> locked, double shift, Submatrix<T> x, double* values) {
    const Submatrix<T> w{w_.data, count_, n_, count_}, wb{spare_.data, count_, n_, count_};
    const Submatrix<T> ax{y_.data, n_, count_, n_};
    for (Int i = 0; i < n_; i++) std::copy_n(&y_(0, i), count_, &w(0, i));
    const Owned<T> projected(count_, count_);
    for (int corrections = 0;; corrections++) {
      if (!orthonormalize(w, pencil_.b, locked, wb)) return kInfinity;
      copyAdjoint(w, x);
      preciseProduct(pencil_.a, x.data, count_, ax.data);
      multiply<T>(1, x, true, ax, 0, projected);
      if (!diagonalize<T>(projected, values)) return kInfinity;
      transform<T>(projected, true, w);
      transform<T>(projected, true, wb);
      // B·X takes the place of A·X, and the residuals take that of W·B.
      const Submatrix<T> bx = ax, r{spare_.data, n_, count_, n_};
      copyAdjoint(w, x);
      copyAdjoint(wb, bx);
      rayleighQuotients(pencil_.a, x.data, bx.data, count_, values, r.data);
      double worst = 0;
      for (Int k = 0; k < count_; k++) {
        worst = std::max(worst, backwardError(&x(0, k), &r(0, k), std::fabs(values[k] - shift) - radius_));
      }
      if (worst <= kGoodResidual || worst > kStalledResidual || corrections == kMostCorrections) return worst;
      // One more product with T, written as a correction, removes what the growth of the factors has added.
      const Submatrix<T> correction{y_.data, count_, n_, count_};
      copyAdjoint(r, correction);
      factors_.solve(correction, 1);
      addMultiple<T>(Index{count_} * n_, -1, correction.data, w.data);
    }
  }

 private:
  struct Progress {
    /** Of the worst vector that is wanted: its backward error in units, and its residual with T over its θ. */
    double residual, error;
    /** The range of the wanted |θ|, and an estimate of the largest |θ| beyond the block. */
    double least, greatest, bound;
  };

  double backwardError(const T* x, const T* residual, double outside) const {
    double error = 0, size = 0;
    for (Int i = 0; i < n_; i++) {
      error += std::norm(residual[i] * factors_.scales()[i]);
      size += std::norm(x[i] / factors_.scales()[i]);
    }
    error = std::max(std::sqrt(error / size), outside / size) / unit_;
    return std::isfinite(error) ? error : kInfinity;
  }

  /** Turns W, whose product with B is in `spare_`, into T's Ritz vectors by descending |θ|, and sets Y = T·W. */
  bool takeRitzVectors() {
    std::copy_n(spare_.data, spare_.length(), y_.data);
    factors_.solve(y_, radius_);
    const Owned<T> projected(p_, p_), q(p_, p_);
    multiplyRight<T>(1, y_, spare_, true, 0, projected);
    std::vector<double> values(p_);
    if (!diagonalize<T>(projected, values.data())) return false;
    theta_.clear();
    for (Int low = 0, high = p_ - 1; low <= high;) {
      const Int k = -values[low] > values[high] ? low++ : high--;
      std::copy_n(&projected(0, k), p_, &q(0, static_cast<Int>(theta_.size())));
      theta_.push_back(values[k]);
    }
    transform<T>(q, true, w_);
    transform<T>(q, true, y_);
    return true;
  }

  /** Also gives back to Y the spare vectors that T all but annihilates, which would come out dependent. */
  Progress progress() {
    std::vector<double> length(p_), residual(p_), scaledLength(p_), scaledResidual(p_);
    for (Int i = 0; i < n_; i++) {
      const double weight = radius_ * factors_.scales()[i] * factors_.scales()[i], inverse = 1 / factors_.scales()[i];
      for (Int k = 0; k < p_; k++) {
        const double square = std::norm(y_(k, i) - theta_[k] * w_(k, i));
        length[k] += std::norm(w_(k, i));
        residual[k] += square;
        scaledLength[k] += std::norm(y_(k, i) / theta_[k] * inverse);
        scaledResidual[k] += square * weight;
      }
    }
    Progress result{0, 0, std::fabs(theta_[count_ - 1]), std::fabs(theta_[0]), 1};
    for (Int k = 0; k < p_; k++) {
      const double off = std::sqrt(residual[k] / length[k]), theta = std::fabs(theta_[k]);
      result.bound = std::min(result.bound, std::hypot(theta, off));
      if (k >= count_ && std::hypot(theta, off) * kMostStretch < 1) {
        for (Int i = 0; i < n_; i++) y_(k, i) = w_(k, i);
      }
      if (k >= count_) continue;
      // (A − λ·B)·y = −radius·B·r/θ, for y = T·w = θ·w + r.
      const double backward = std::sqrt(scaledResidual[k] * (radius_ / scaledLength[k])) / (theta * theta * unit_);
      result.residual = backward <= result.residual ? result.residual : backward;
      result.error = std::max(result.error, off / theta);
    }
    return result;
  }

  /** Sets W to the Chebyshev polynomial of T/bound, times W. Returns its degree. */
  int filter(int degree, double bound) {
    if (degree > 1) std::for_each_n(y_.data, y_.length(), [&](T& y) { y *= 1 / bound; });
    for (int k = 1; k < degree; k++) {
      timesBand<T>(y_, pencil_.b, spare_);
      factors_.solve(spare_, 2 * radius_ / bound);
      for (Index i = 0; i < w_.length(); i++) w_.data[i] = spare_.data[i] - w_.data[i];
      std::swap(w_, y_);
    }
    std::swap(w_, y_);
    return degree;
  }

  const BandPencil<T>& pencil_;
  const ShiftedBand<T>& factors_;
  const double radius_, unit_;
  /** The order, the number of vectors that are wanted, and that of the block, whose further vectors speed them up. */
  const Int n_, count_, p_;
  Owned<T> w_, y_, spare_;
  std::vector<double> theta_;
};

template <class T>
void hbslice(Int n, Int ka, T* a, Int kb, T* b, double* sizes, double shift, double radius, Int count, Int found,
             double* known, T* z, double* w, T* x, double* residual, Int* below) {
  const BandPencil<T> pencil{hermitianView(a, n, ka, ka),
                             hermitianView<T>(kb < 0 ? nullptr : b, n, std::max(0, kb), kb), sizes};
  const ShiftedBand<T> factors(pencil, shift, count > 0);
  *residual = kInfinity;
  *below = factors.below();
  if (count == 0 || *below < 0) return;

  // Only an eigenvector from just beyond an end could be taken for one of the slice's own.
  const Submatrix<T> all{z, n, found, n};
  std::vector<Submatrix<T>> near;
  for (Int k = 0; k < found; k++) {
    if (std::fabs(known[k] - shift) > 2 * radius + kStalledResidual * kEps<T> * std::fabs(shift)) continue;
    if (!near.empty() && near.back().data + Index{near.back().cols} * n == &all(0, k)) {
      near.back().cols++;
    } else {
      near.push_back(all.block(0, k, n, 1));
    }
  }
  Slice<T> slice(pencil, factors, radius, count);
  const std::size_t blocks = found > 0;
  if (slice.iterate(near, found + 1)) *residual = slice.extract({&all, blocks}, shift, {x, n, count, n}, w);
}

[[maybe_unused]] const bool provided =
    forEachDouble([]<class T>(T, const std::string& letter) { provide(letter + "hbslice", &hbslice<T>); });

}  // namespace
}  // namespace lapack_native::spectral
