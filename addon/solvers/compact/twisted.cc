#include "solvers/compact/twisted.h"

#include "kernels/buffer.h"
#include "solvers/compact/compact.h"

#define KERNELS_FILE "solvers/compact/twisted-elimination.h"
#include "kernels/each-target.h"

namespace lapack_native::solvers {
namespace {

/**
 * The backward error in units of eps·‖|L|·|D|·|U|‖∞: 7 for the factors, 9 for each sweep in pairs, 2 for the middle row
 * and 1 for rounding the right-hand side. A complex product errs by up to 3 times as much, a quotient by 4 times, and
 * abs1 overstates a modulus by up to √2.
 */
template <class T>
constexpr double kRoundings = kComplex<T> ? 192 : 32;

template <class T>
class TwistedFactors final : public Inverse<T> {
 public:
  TwistedFactors(Index order, bool definite) : Inverse<T>(static_cast<Int>(order)), definite_(definite) {
    const bool shared = definite && !kComplex<T>;
    T* first = storage_.reserve((shared ? 2 : 3) * order);
    f_ = {order, order / 2, first, first + order, first + (shared ? 1 : 2) * order};
  }

  bool factor(const View<T>& a) {
    HalfFactored<T> halves[2];
    f_.halves([&](Half h) { halves[h.side] = FOR_THIS_CPU(eliminateHalf(a, h, definite_, f_)); });
    const auto& [upper, lower] = halves;
    if (!upper.stable || !lower.stable) return false;
    const T diagonal = entryOf(a, f_.middle, f_.middle);
    T pivot = T(WithParts<T, double>(diagonal) - upper.taken - lower.taken);
    if (definite_) pivot = std::real(pivot);
    f_.reciprocals[f_.middle] = reciprocalOf(pivot);
    // Complex arithmetic is too long for the waiting to matter.
    inPairs_ = !kComplex<T> && std::max(upper.largest, lower.largest) <= 1;
    return isStablePivot(pivot, diagonal, abs1(upper.taken) + abs1(lower.taken), definite_);
  }

  void apply(T* b, Int count, bool adjoint) const override {
    const T *l = adjoint ? f_.u : f_.l, *u = adjoint ? f_.l : f_.u;
    for (T* x = b; x < b + f_.n * count; x += f_.n) {
      inPairs_  ? solve<!kComplex<T>, false>(l, u, x)
      : adjoint ? solve<false, kComplex<T>>(l, u, x)
                : solve<false, false>(l, u, x);
    }
  }

  std::optional<Guarantee> guarantee() const override {
    // Off the diagonal |L|·|D|·|U| is |A|. On it, it is the pivot and what was taken.
    const double backwardError = kRoundings<T> * kEps<T> * (definite_ ? 1 : 1 + 2 * kMostTaken);
    const auto [norm1, normInf] = inverseNorms(f_, definite_);
    return Guarantee{norm1, normInf, backwardError};
  }

 private:
  template <bool kInPairs, bool kConjugate>
  void solve(const T* l, const T* u, T* x) const {
    const auto op = [](T entry) { return kConjugate ? conjugate(entry) : entry; };
    const auto store = [x](Index i, T value) { x[i] = value; };
    const T* r = f_.reciprocals;
    T taken[2] = {};
    f_.halves([&](const Half h) {
      if (h.length() == 0) return;
      const auto term = [=](Index i) { return Affine<T>{x[i], -op(l[i - h.step])}; };
      const T last = recur<kInPairs>(h.first + h.step, h.step, h.length() - 1, x[h.first], term, store);
      taken[h.side] = times(op(l[h.end - h.step]), last);
    });
    const T centre = x[f_.middle] = times(op(r[f_.middle]), x[f_.middle] - taken[0] - taken[1]);
    f_.halves([&](const Half h) {
      const auto term = [=](Index i) { return Affine<T>{times(op(r[i]), x[i]), -op(u[i])}; };
      recur<kInPairs>(h.end - h.step, -h.step, h.length(), centre, term, store);
    });
  }

  const bool definite_;
  bool inPairs_ = false;
  Buffer<T> storage_;
  TwistedArrays<T> f_;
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
