// Some consecutive eigenvalues of a band pencil, as the routine that lib/routines/internal/verify-spectra.decl
// declares. Counts show that no other lies between two cuts, and then each is near a Ritz value, to second order.
#include <tuple>

#include "backend/function.h"
#include "kernels/sliced-product.h"
#include "verified/spectra/hermitian-band.h"
#include "verified/spectra/hermitian.h"

namespace lapack_native::verified {
namespace {

/** At most the least eigenvalue of B, whose diagonal is near 1, or zero if it is not proved positive definite. */
template <class T>
double leastEigenvalueBelow(const HermitianBand<T>& b) {
  for (double bound = 0.11; bound > kUnit; bound /= 16) {
    if (countAtLeast<T>(b, nullptr, bound, Side::above) == b.order()) return bound;
  }
  return 0;
}

template <class T>
struct Ritz {
  Projection<T> projection;
  /** At least the Frobenius norm of A·X − B·X·D. */
  double residual;
};

template <class T>
Ritz<T> ritzOf(const HermitianBand<T>& a, const HermitianBand<T>* b, const Eigenpairs<T>& pairs) {
  const Ball<T> scaled = b ? b->times(pairs.x) : Ball<T>();
  const Ball<T>&bx = b ? scaled : pairs.x, r = residual(a.times(pairs.x), bx, pairs.d.data());
  const Effort plain{0, true};
  return {withShifts<T>({product(pairs.x, r, plain), product(pairs.x, bx, plain), {}}, true),
          kernels::normAbove(r.count(), magnitudes(r).data())};
}

/** Whether I + G has no eigenvalue below 7/8. */
bool isNearlyOrthonormal(const Majorants& m) {
  const Index n = std::ssize(m.centres);
  for (Index i = 0; i < n; i++) {
    if (!(std::accumulate(&m.g[i * n], &m.g[i * n] + n, 0.0) < 0.12)) return false;
  }
  return true;
}

template <class T>
Int verifyBand(char uplo, Int n, Int kla, Int kua, const T* aData, Int pencil, Int klb, Int kub, const T* bData,
               Int first, Int count, double low, double high, T* x, double* w, double* bounds) {
  constexpr Int kUnproved = static_cast<Int>(SpectrumOutcome::unproved);
  if (!isArithmeticStandard()) return static_cast<Int>(SpectrumOutcome::unsafeArithmetic);
  const auto viewOf = [&](const T* data, Int kl, Int ku) {
    const View<T> band = View<T>::band(data, n, n, kl, ku, Index{kl} + ku + 1);
    return uplo == 'M' ? band : band.triangle(uplo, Mirror::hermitian);
  };
  const auto right = pencil ? std::optional(viewOf(bData, klb, kub)) : std::nullopt;
  const std::vector<int> units = unitsOf(n, right);
  const int scale = scaleOf(viewOf(aData, kla, kua), [&](Index i, Index j) { return units[i] + units[j]; }, 0);
  const HermitianBand<T> a(viewOf(aData, kla, kua), units, scale);
  const auto mass = right ? std::optional<HermitianBand<T>>(std::in_place, *right, units, 0) : std::nullopt;
  const HermitianBand<T>* b = mass ? &*mass : nullptr;

  const double least = b ? leastEigenvalueBelow(*b) : 1;
  const Index after = Index{n} - first - count;
  low = first > 0 ? shifted(low, scale) : -kInfinity, high = after > 0 ? shifted(high, scale) : kInfinity;
  if (least == 0 || (first > 0 && countAtLeast(a, b, low, Side::below) < first) ||
      (after > 0 && countAtLeast(a, b, high, Side::above) < after))
    return kUnproved;

  Eigenpairs<T> pairs{{n, count}, {}};
  for (Index j = 0; j < count; j++) {
    for (Index i = 0; i < n; i++) pairs.x.head[i + j * n] = shifted(x[i + j * n], -units[i]);
    pairs.d.push_back(shifted(w[j], scale));
  }
  // This parts the vectors of a cluster.
  pairs = refined(pairs, ritzOf(a, b, pairs).projection, true, 1);
  pairs.x.tail = {};
  const Ritz<T> ritz = ritzOf(a, b, pairs);
  const Majorants majorants = majorantsOf(ritz.projection, pairs.d);
  const std::vector<Disc> discs = isolate(majorants, true, true);
  if (discs.empty() || !isNearlyOrthonormal(majorants)) return kUnproved;

  const double coupling = above(ritz.residual / std::sqrt(0.875 * least), 3);
  Index k = 0;
  for (const auto& [value, ritzRadius, column] : ranked(discs)) {
    const double radius = above(ritzRadius + std::fabs(value.tail), 1);
    const double inside =
        std::min(first > 0 ? sumDown(value.head, -low) : kInfinity, after > 0 ? sumDown(high, -value.head) : kInfinity);
    const double gap = inside == kInfinity ? inside : sumDown(inside, -above(radius + 2 * coupling, 1));
    if (!(gap > 2 * coupling)) return kUnproved;
    std::tie(w[k], bounds[k]) = unscaled(value.head, above(radius + coupling * (coupling / gap), 3), -scale);
    for (Index i = 0; i < n; i++) x[i + k * n] = shifted(pairs.x.head[i + column * n], units[i]);
    k++;
  }
  return static_cast<Int>(SpectrumOutcome::proved);
}

#define PROVIDE(T) provide(kPrecision<T> + std::string("hbverify"), verifyBand<T>);
[[maybe_unused]] const bool kProvided = [] {
  FOR_EACH_DOUBLE(PROVIDE)
  return true;
}();

}  // namespace
}  // namespace lapack_native::verified
