// Gives the proved eigenvalues of a general matrix the form of LAPACK's, as the routine that
// lib/routines/internal/verify-spectra.decl declares. A disc may be moved, if it is widened to cover where it was.
#include "backend/function.h"
#include "kernels/sliced-product.h"
#include "verified/spectra/general.h"
#include "verified/spectra/schur.h"

namespace lapack_native::verified {
namespace {

void move(Eigenvalue& disc, Complex to) {
  const Complex step = to - disc.centre;
  // Sums that underflow are exact, so this needs no τ, which would swamp a tiny matrix.
  if (step != 0.0) disc = {to, std::nextafter((disc.radius + abs1(step)) * (1 + gamma(6)), kInfinity)};
}

/** Puts disc k in the place of the proposed value `w[k]` that it came from, as far as nearness tells. */
void align(std::vector<Eigenvalue>& discs, const Complex* w) {
  const Index n = std::ssize(discs);
  const auto distance = [&](Index disc, Index k) {
    return isFinite(discs[disc].centre - w[k]) ? largestPart(discs[disc].centre - w[k]) : kInfinity;
  };
  std::vector<std::pair<double, Index>> places;
  for (Index k = 0; k < n; k++) {
    places.emplace_back(kInfinity, k);
    for (Index disc = 0; disc < n; disc++) places[k].first = std::min(places[k].first, distance(disc, k));
  }
  std::sort(places.begin(), places.end());
  std::vector<Index> free(n);
  std::iota(free.begin(), free.end(), 0);
  std::vector<Eigenvalue> aligned(n);
  for (const auto& place : places) {
    const Index k = place.second;
    const auto nearest =
        std::min_element(free.begin(), free.end(), [&](Index i, Index j) { return distance(i, k) < distance(j, k); });
    aligned[k] = discs[*nearest];
    free.erase(nearest);
  }
  discs = std::move(aligned);
}

/**
 * Makes the centres of a real matrix exactly real, or exactly conjugate and adjacent with the upper one first.
 * `exchange` swaps what else belongs to two places.
 */
template <class Exchange>
void symmetrize(std::vector<Eigenvalue>& discs, const Complex* w, Exchange exchange) {
  const Index n = std::ssize(discs);
  const auto swap = [&](Index i, Index j) { std::swap(discs[i], discs[j]), exchange(i, j); };
  for (Index k = 0; k < n; k++) {
    const Complex mirror = std::conj(discs[k].centre);
    const auto distance = [&](Index j) { return largestPart(discs[j].centre - mirror); };
    // Among the copies of a multiple eigenvalue the proposal knows best which belong together.
    Index partner = w[k].imag() != 0 && k + 1 < n ? k + 1 : k;
    if (distance(partner) > discs[k].radius + discs[partner].radius) {
      for (Index j = k; j < n; j++) partner = distance(j) < distance(partner) ? j : partner;
    }
    const Complex mean = partner == k ? mirror.real() : mirror + (discs[partner].centre - mirror) / 2.0;
    move(discs[partner], mean);
    if (partner == k) continue;
    move(discs[k], mean.imag() == 0 ? mean : std::conj(mean));
    swap(k + 1, partner);
    if (mean.imag() > 0) swap(k, k + 1);
    k++;
  }
}

/** Fits the vectors to the values that have moved by more than a backward stable residual allows. */
void fitVectors(const View<Complex>& a, bool real, const std::vector<Eigenvalue>& discs, const Complex* w,
                Complex* right, Complex* left) {
  const Index n = a.rows;
  double largest = 0;
  for (Index k = 0; k < n * n; k++) largest = std::max(largest, largestPart(a.origin[k]));
  const int scale = largest > 0 ? -exponentOf(largest) : 0;
  Ball<Complex> scaled = scaledBall<Complex>(n, n, a, [&](Index, Index) { return scale; });
  const double tolerance =
      static_cast<double>(n + 2) * kUnit * kernels::normAbove(2 * n * n, partsOf(scaled.head.data()));
  std::optional<SchurForm> schur;
  for (Index k = 0; k < n; k++) {
    const Complex value = discs[k].centre;
    if (!isFinite(value) || largestPart(shifted(value - w[k], scale)) <= tolerance) continue;
    if (!schur) schur.emplace(std::move(scaled));
    for (Complex* vectors : {right, left}) {
      if (!vectors || !schur->converged()) continue;
      Complex* x = vectors + k * n;
      if (real && value.imag() < 0 && k > 0 && discs[k - 1].centre == std::conj(value) && w[k - 1] == std::conj(w[k])) {
        std::transform(x - n, x, x, conjugate<Complex>);
      } else {
        schur->fit(shifted(value, scale), vectors == left, x);
      }
    }
  }
}

Int verifyGeneral(char side, Int n, Int steps, Int real, const Complex* data, Complex* w, Complex* right, Complex* left,
                  double* bounds) {
  if (!isArithmeticStandard()) return static_cast<Int>(SpectrumOutcome::unsafeArithmetic);
  const View<Complex> a = View<Complex>::full(data, n, n, n);
  std::vector<Eigenvalue> discs = encloseEigenvalues(a, w, right, steps);
  if (std::ssize(discs) < n) return static_cast<Int>(SpectrumOutcome::unproved);
  if (side != 'B') left = nullptr;
  align(discs, w);
  const auto exchange = [&](Index i, Index j) {
    std::swap(w[i], w[j]);
    for (Complex* x : {right, left}) {
      if (x && i != j) std::swap_ranges(x + i * n, x + (i + 1) * n, x + j * n);
    }
  };
  if (real) symmetrize(discs, w, exchange);
  if (side != 'N') fitVectors(a, real, discs, w, right, left);
  for (Index k = 0; k < n; k++) w[k] = discs[k].centre, bounds[k] = discs[k].radius;
  return static_cast<Int>(SpectrumOutcome::proved);
}

[[maybe_unused]] const bool kProvided = (provide("zgeverify", verifyGeneral), true);

}  // namespace
}  // namespace lapack_native::verified
