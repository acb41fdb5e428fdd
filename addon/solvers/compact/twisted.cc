// The twisted factorization A = L·D·U of a tridiagonal matrix. Each row i but the middle one is eliminated from its
// neighbour on the inner side, `next`. So L has lᵢ at (next, i), U has uᵢ at (i, next), and both have a unit diagonal.
#include "kernels/passes.h"
#include "solvers/compact/compact.h"
#include "solvers/compact/halves.h"
#include "solvers/compact/pivots.h"

namespace lapack_native::solvers {
namespace {

using kernels::modulus;

/**
 * Factoring, solving and rounding the right-hand side together change an entry of |L|·|D|·|U| by fewer than this many
 * eps. A complex operation errs by up to 4 times as much, and abs1 overstates a modulus by √2 at two places.
 */
template <class T>
constexpr double kRoundings = kComplex<T> ? 128 : 16;

template <class T>
class TwistedFactors final : public Inverse<T> {
 public:
  TwistedFactors(Index order, bool definite)
      : Inverse<T>(static_cast<Int>(order)),
        middle_(order / 2),
        definite_(definite),
        storage_((definite && !kComplex<T> ? 2 : 3) * order),
        reciprocals_(storage_.data()),
        l_(reciprocals_ + order),
        u_(definite && !kComplex<T> ? l_ : l_ + order) {}

  bool factor(const View<T>& a) {
    T taken[2];
    bool stable[2];
    halves([&](Half h) { stable[h.side] = eliminate(a, h, taken[h.side]); });
    if (!stable[0] || !stable[1]) return false;
    const T diagonal = entryOf(a, middle_, middle_), pivot = realIfDefinite(diagonal - taken[0] - taken[1]);
    reciprocals_[middle_] = reciprocalOf(pivot);
    return isStablePivot(pivot, diagonal, abs1(taken[0]) + abs1(taken[1]), definite_);
  }

  void apply(T* b, Int count, bool adjoint) const override {
    for (Index k = 0; k < count; k++) {
      adjoint ? solve<kComplex<T>>(u_, l_, b + k * this->n) : solve<false>(l_, u_, b + k * this->n);
    }
  }

  std::optional<Guarantee> guarantee() const override {
    // Off the diagonal |L|·|D|·|U| is |A|. On it, it is the pivot and what was taken.
    const double backwardError = kRoundings<T> * kEps<T> * (definite_ ? 1 : 1 + 2 * kMostTaken);
    const auto norms = definite_ ? inverseNorms<1>() : inverseNorms<2>();
    return Guarantee{norms.first, norms.second, backwardError};
  }

 private:
  template <class Body>
  void halves(const Body& body) const {
    forHalves(this->n, middle_, middle_, body);
  }

  T realIfDefinite(T pivot) const { return kComplex<T> && definite_ ? T(std::real(pivot)) : pivot; }

  /** Leaves what is to be taken from the middle entry. */
  bool eliminate(const View<T> a, const Half h, T& fromMiddle) {
    T taken = 0;
    for (Index i = h.first; i != h.end; i += h.step) {
      const T diagonal = entryOf(a, i, i), pivot = realIfDefinite(diagonal - taken), across = entryOf(a, i, i + h.step);
      const T along = entryOf(a, i + h.step, i), reciprocal = kComplex<T> ? reciprocalOf(pivot) : T(0);
      const T l = quotientOf(along, pivot, reciprocal);
      if (!isStablePivot(pivot, diagonal, abs1(taken), definite_)) return false;
      taken = times(l, across);
      const T r = kComplex<T> ? reciprocal : reciprocalOf(pivot), u = times(across, r);
      if (!(abs1(u) < kInfinity)) return false;
      reciprocals_[i] = r, u_[i] = u, l_[i] = l;
    }
    fromMiddle = taken;
    return true;
  }

  template <bool kConjugate>
  void solve(const T* l, const T* u, T* x) const {
    const T* r = reciprocals_;
    T taken[2];
    halves([&taken, l, x](const Half h) {
      T term = 0;
      for (Index i = h.first; i != h.end; i += h.step) term = times<kConjugate>(l[i], x[i] -= term);
      taken[h.side] = term;
    });
    const T centre = x[middle_] = times<kConjugate>(r[middle_], x[middle_] - taken[0] - taken[1]);
    halves([centre, r, u, x](const Half h) {
      T inner = centre;
      for (Index i = h.end - h.step; i != h.first - h.step; i -= h.step) {
        x[i] = inner = times<kConjugate>(r[i], x[i]) - times<kConjugate>(u[i], inner);
      }
    });
  }

  /**
   * The 1-norm of Z = (L·D·U)⁻¹ and, if there are two, its ∞-norm. Its diagonal is zᵢ = 1/dᵢ + lᵢ·uᵢ·z_next. Going
   * outward from there, a column of Z is multiplied by −u at each row. On the inner side, column i is −lᵢ times column
   * `next`. So each of the two parts of a column's sum has a recurrence. For the rows, l and u change places.
   */
  template <int kNorms>
  std::pair<double, double> inverseNorms() const {
    using Wide = WithParts<T, double>;
    const T* const factors[2] = {u_, l_};
    // The sums over the outer side, in units of |zᵢ|.
    const Buffer<double> outer(Index{kNorms} * this->n);
    double atMiddle[2][kNorms], norms[2][kNorms];
    halves([&](const Half h) {
      double sums[kNorms] = {};
      for (Index i = h.first; i != h.end; i += h.step) {
        for (int k = 0; k < kNorms; k++) {
          const double size = modulus(factors[k][i]);
          outer[kNorms * i + k] = sums[k];
          sums[k] = size * sums[k] + size;
        }
      }
      std::copy_n(sums, kNorms, atMiddle[h.side]);
    });
    halves([&](const Half h) {
      Wide z = reciprocals_[middle_];
      double inner[kNorms], greatest[kNorms], total = 0;
      for (int k = 0; k < kNorms; k++) {
        inner[k] = modulus(z) * (1 + atMiddle[1 - h.side][k]);
        total += greatest[k] = inner[k] + modulus(z) * atMiddle[h.side][k];
      }
      for (Index i = h.end - h.step; i != h.first - h.step; i -= h.step) {
        z = Wide(reciprocals_[i]) + times(times(Wide(l_[i]), Wide(u_[i])), z);
        const double size = modulus(z);
        for (int k = 0; k < kNorms; k++) {
          inner[k] = size + modulus(factors[1 - k][i]) * inner[k];
          const double sum = inner[k] + size * outer[kNorms * i + k];
          greatest[k] = std::max(greatest[k], sum), total += sum;
        }
      }
      for (int k = 0; k < kNorms; k++) norms[h.side][k] = total == total ? greatest[k] : kInfinity;
    });
    return {std::max(norms[0][0], norms[1][0]), std::max(norms[0][kNorms - 1], norms[1][kNorms - 1])};
  }

  const Index middle_;
  const bool definite_;
  Buffer<T> storage_;
  /** A real definite matrix has U = Lᵀ, in the same memory. */
  T *const reciprocals_, *const l_, *const u_;
};

}  // namespace

template <class T>
std::unique_ptr<Inverse<T>> twistedFactors(const View<T>& a, bool definite) {
  auto factors = std::make_unique<TwistedFactors<T>>(a.rows, definite);
  return factors->factor(a) ? std::move(factors) : nullptr;
}

#define INSTANTIATE(T) template std::unique_ptr<Inverse<T>> twistedFactors(const View<T>&, bool);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
