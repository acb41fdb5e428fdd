// The inverse of a tridiagonal matrix has so much structure that its norms take no longer than a solve.
#include "kernels/passes.h"
#include "solvers/compact/pivots.h"
#include "solvers/compact/twisted.h"

namespace lapack_native::solvers {
namespace {

using kernels::modulus;

/** Writes 1 + |mᵢ₋₁| + |mᵢ₋₁·mᵢ₋₂| + …, which goes outward to the end. Returns that of the middle, without the 1. */
template <class T>
double sumOutward(const Half h, const T* m, double* sums) {
  if (h.length() == 0) return 0;
  const auto term = [=](Index i) { return Affine<double>{1, modulus(m[i - h.step])}; };
  const auto store = [=](Index i, double sum) { sums[i] = sum; };
  return modulus(m[h.end - h.step]) *
         recur<true>(h.first + h.step, h.step, h.length() - 1, sums[h.first] = 1, term, store);
}

/** As in ptcon: a solve with the moduli of the factors, in which nothing cancels, gives the sums of the rows. */
template <class T>
double ofDefinite(const TwistedArrays<T>& f) {
  const Buffer<double> outer(f.n);
  double atMiddle[2], norms[2];
  f.halves([&](const Half h) { atMiddle[h.side] = sumOutward(h, f.l, outer.data()); });
  f.halves([&, r = f.reciprocals, l = f.l, sums = outer.data()](const Half h) {
    const auto term = [=](Index i) { return Affine<double>{std::real(r[i]) * sums[i], modulus(l[i])}; };
    double greatest = std::real(r[f.middle]) * (1 + atMiddle[0] + atMiddle[1]);
    const double last = recur<true>(h.end - h.step, -h.step, h.length(), greatest, term,
                                    [&](Index, double sum) { greatest = std::max(greatest, sum); });
    norms[h.side] = last == last ? greatest : kInfinity;
  });
  return std::max(norms[0], norms[1]);
}

/**
 * The diagonal of the inverse is zᵢ = 1/dᵢ + lᵢ·uᵢ·z_next. Going outward from there, a column is multiplied by −u at
 * each row. On the inner side, column i is −lᵢ times column `next`. So each of the two parts of a column's sum has a
 * recurrence. For the rows, l and u change places.
 */
template <class T>
std::pair<double, double> ofGeneral(const TwistedArrays<T>& f) {
  using Wide = WithParts<T, double>;
  const T* const factors[2] = {f.u, f.l};
  // The sums over the outer side and the diagonal, in units of |zᵢ|.
  const Buffer<double> storage(2 * f.n);
  double* const outer[2] = {storage.data(), storage.data() + f.n};
  double atMiddle[2][2], norms[2][2];
  f.halves([&](const Half h) {
    for (int k = 0; k < 2; k++) atMiddle[h.side][k] = sumOutward(h, factors[k], outer[k]);
  });
  f.halves([&](const Half h) {
    Wide z = f.reciprocals[f.middle];
    double inner[2], greatest[2], total = 0;
    for (int k = 0; k < 2; k++) {
      inner[k] = modulus(z) * (1 + atMiddle[1 - h.side][k]);
      total += greatest[k] = inner[k] + modulus(z) * atMiddle[h.side][k];
    }
    for (Index i = h.end - h.step; i != h.first - h.step; i -= h.step) {
      z = Wide(f.reciprocals[i]) + times(times(Wide(f.l[i]), Wide(f.u[i])), z);
      const double size = modulus(z);
      double sums[2];
      for (int k = 0; k < 2; k++) {
        const double within = modulus(factors[1 - k][i]) * inner[k];
        inner[k] = size + within, sums[k] = within + size * outer[k][i];
        greatest[k] = std::max(greatest[k], sums[k]);
      }
      total += sums[0] + sums[1];
    }
    for (int k = 0; k < 2; k++) norms[h.side][k] = total == total ? greatest[k] : kInfinity;
  });
  return {std::max(norms[0][0], norms[1][0]), std::max(norms[0][1], norms[1][1])};
}

}  // namespace

template <class T>
std::pair<double, double> inverseNorms(const TwistedArrays<T>& f, bool definite) {
  if (!definite) return ofGeneral(f);
  const double norm = ofDefinite(f);
  return {norm, norm};
}

#define INSTANTIATE(T) template std::pair<double, double> inverseNorms(const TwistedArrays<T>&, bool);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
