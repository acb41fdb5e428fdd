#include "verified/spectra/general.h"

#include <climits>

#include "verified/spectra/schur.h"

namespace lapack_native::verified {
namespace {

/** A Jordan block of order m scatters its eigenvalues by eps^(1/m), so ever wider clusters are tried, and at last one.
 */
constexpr double kClusterWidths[] = {0x1p-48, 0x1p-22, 0x1p-14, 0x1p-10, 0x1p-7, 0x1p-5, 0x1p-3, 4};

/** Leaves the rows and columns that no permutation to triangular form removes. The others hold an eigenvalue exactly.
 */
std::vector<Index> coreOf(const View<Complex>& a, std::vector<Eigenvalue>& exact) {
  const Index n = a.rows;
  std::vector<Index> inRow(n), inColumn(n), core(n);
  const auto couples = [&](Index i, Index j) { return i != j && a(i, j) != 0.0; };
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < n; i++) inRow[i] += couples(i, j), inColumn[j] += couples(i, j);
  }
  std::iota(core.begin(), core.end(), 0);
  for (;;) {
    const auto free =
        std::find_if(core.begin(), core.end(), [&](Index k) { return inRow[k] == 0 || inColumn[k] == 0; });
    if (free == core.end()) return core;
    const Index k = *free;
    exact.push_back({a(k, k), 0});
    core.erase(free);
    for (const Index i : core) inRow[i] -= couples(i, k), inColumn[i] -= couples(k, i);
  }
}

/** The exponents of a similarity that brings the largest entry of each row near that of its column, after Osborne. */
template <class Entry>
std::vector<int> balancingOf(Index n, Entry entry, int& largest) {
  constexpr int kMostSweeps = 64, kZero = INT_MIN / 2, kLeastImbalance = 4;
  std::vector<int> exponents(n * n), units(n);
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < n; i++)
      exponents[i + j * n] = entry(i, j) == 0.0 ? kZero : exponentOf(largestPart(entry(i, j)));
  }
  const auto exponent = [&](Index i, Index j) { return exponents[i + j * n] + units[j] - units[i]; };
  bool changed = true;
  for (int sweep = 0; changed && sweep < kMostSweeps; sweep++) {
    changed = false;
    for (Index k = 0; k < n; k++) {
      int row = kZero, column = kZero;
      for (Index i = 0; i < n; i++) {
        if (i != k) row = std::max(row, exponent(k, i)), column = std::max(column, exponent(i, k));
      }
      if (std::abs(row - column) >= kLeastImbalance) units[k] += (row - column) / 2, changed = true;
    }
  }
  largest = kZero;
  for (Index j = 0; j < n; j++) {
    for (Index i = 0; i < n; i++) largest = std::max(largest, exponent(i, j));
  }
  return units;
}

/** The given pairs in the units of the balanced matrix, with columns of size 1 again. */
Eigenpairs<Complex> balancedPairs(const Complex* w, const Complex* x, const std::vector<int>& units, int scale) {
  const Index n = std::ssize(units);
  Eigenpairs<Complex> pairs{{n, n}, {}};
  for (Index j = 0; j < n; j++) {
    int largest = INT_MIN / 2;
    for (Index i = 0; i < n; i++) {
      if (x[i + j * n] != 0.0) largest = std::max(largest, exponentOf(largestPart(x[i + j * n])) - units[i]);
    }
    for (Index i = 0; i < n; i++) pairs.x.head[i + j * n] = shifted(x[i + j * n], -units[i] - largest);
    pairs.d.push_back(isFinite(w[j]) ? shifted(w[j], scale) : 0);
  }
  return pairs;
}

/** Eigenvectors may be nearly dependent, while the invariant subspaces of clusters are not. */
void improveBySchurBases(const Eigenproblem<Complex>& problem, int steps, Spectrum<Complex>& best) {
  const SchurForm schur(adjoint(problem.adjointOfA));
  std::vector<Index> before;
  for (const double width : kClusterWidths) {
    if (!schur.converged() || best.resolved) return;
    const std::vector<Index> clusters = schur.clusters(width);
    if (clusters == before) continue;
    // Refinement would take a cluster's basis back to its eigenvectors.
    Spectrum<Complex> next =
        encloseSpectrum(problem, schur.basis(clusters), before.empty() && best.discs.empty() ? steps : 0);
    if (next.resolved || next.score < best.score) best = std::move(next);
    before = clusters;
  }
}

}  // namespace

std::vector<Eigenvalue> encloseEigenvalues(const View<Complex>& a, const Complex* w, const Complex* x, int steps) {
  std::vector<Eigenvalue> all;
  const std::vector<Index> core = coreOf(a, all);
  const Index n = std::ssize(core);
  if (n == 0) return all;
  int largest = 0;
  const std::vector<int> units = balancingOf(n, [&](Index i, Index j) { return a(core[i], core[j]); }, largest);
  const int scale = kScaleExponent - largest;
  const Eigenproblem<Complex> problem{Eigenproblem<Complex>::Kind::general,
                                      scaledBall<Complex>(
                                          n, n, [&](Index j, Index i) { return std::conj(a(core[i], core[j])); },
                                          [&](Index j, Index i) { return units[j] - units[i] + scale; })};

  Spectrum<Complex> best;
  if (n == a.rows) best = encloseSpectrum(problem, balancedPairs(w, x, units, scale), steps);
  if (!best.resolved) improveBySchurBases(problem, steps, best);
  if (best.discs.empty()) return {};
  for (const auto& [centre, radius] : best.discs) {
    const auto [value, bound] = unscaled(centre.head, above(radius + abs1(centre.tail), 2), -scale);
    all.push_back({value, bound});
  }
  return all;
}

}  // namespace lapack_native::verified
