// Decides how hard to work on a spectrum, and when to stop. Every pass is a whole proof, and the best one is kept.
#include "backend/abort.h"
#include "verified/spectra/eigenproblem.h"

namespace lapack_native::verified {
namespace {

/** Up to this order threefold sums cost little more than gemm, and refinement goes on for as long as it helps. */
constexpr Index kSmallOrder = 24;

/** Beyond it a radius this far below the terms that cancel in an eigenvalue will do: 14 digits at 1e-8 of them. */
constexpr double kEnoughCancellation = 0x1p-76;

/** A singular value near zero is the root of its disc, and gets only this far. */
constexpr double kEnoughNullity = 0x1p-60;

/** Two slices reach that for terms down to this fraction of the largest. */
constexpr double kMildGrading = 0x1p-8;

/** A pass must gain so many bits, over all n discs, to earn another. */
double leastGain(Index n) { return 4 + static_cast<double>(n) / 16; }

constexpr int kMostFailures = 3;

/**
 * The leading columns for which one slice gives full accuracy, with this `margin`. Its error in a value is about
 * n²·2⁻⁷⁹·‖A‖, and ten times that in complex arithmetic.
 */
template <class T>
Index coarseColumns(const Eigenproblem<T>& problem, const std::vector<T>& d, double margin) {
  if (!problem.isHermitian() || problem.b) return 0;
  const double n = static_cast<double>(d.size()), rows = static_cast<double>(problem.adjointOfA.cols);
  const double fraction = margin * (kComplex<T> ? 10 : 1) * n * std::sqrt(n * rows) * 0x1p-79 / kFullAccuracy;
  const bool squared = problem.kind == Eigenproblem<T>::Kind::gram;
  const double least = maxAbs(std::ssize(d), d.data()) * (squared ? 4 * fraction * fraction : fraction);
  return std::find_if(d.begin(), d.end(), [&](T value) { return abs1(value) < least; }) - d.begin();
}

/** For each vector x, the size of the terms that cancel in its value: |x|ᵀ·|A|·|x|, or ‖|A|·|x|‖ for a singular value.
 */
template <class T>
std::vector<double> termSizes(const Eigenproblem<T>& problem, const Ball<T>& x) {
  const Ball<T>& a = problem.adjointOfA;
  const Scratch<double> aSize = magnitudes(a), xSize = magnitudes(x);
  const Ball<double> ax(a.cols, x.cols);
  multiply(1.0, a.shaped(aSize.data()), true, x.shaped(xSize.data()), 0.0, ax.heads());
  const bool gram = problem.kind == Eigenproblem<T>::Kind::gram;
  std::vector<double> sizes(x.cols);
  for (Index j = 0; j < x.cols; j++) {
    const double* column = &ax.head[j * ax.rows];
    const double sum = std::inner_product(column, column + ax.rows, gram ? column : &xSize[j * x.rows], 0.0);
    sizes[j] = gram ? std::sqrt(sum) : sum;
  }
  return sizes;
}

struct Verdict {
  double score = 0;
  bool resolved = true;
  /** Whether some disc should be smaller than products by gemm can make it. */
  bool graded = false;
};

template <class T>
Verdict judge(const Eigenproblem<T>& problem, const Ball<T>& x, const std::vector<Disc>& discs) {
  if (discs.empty()) return {kInfinity, false};
  // The last bit of a small problem's values is worth a pass.
  const double accuracy = x.cols <= kSmallOrder ? kFullAccuracy / 64 : kFullAccuracy;
  const auto wanted = [&](const Disc& disc, double terms) {
    const double size = largestPart(disc.centre.head), error = kEnoughCancellation * terms;
    const bool squared = problem.kind == Eigenproblem<T>::Kind::gram;
    return std::max(accuracy * size,
                    squared ? 2 * error * std::sqrt(size) + std::pow(kEnoughNullity * terms, 2) : error);
  };
  const bool relative =
      std::all_of(discs.begin(), discs.end(), [&](const Disc& disc) { return disc.radius <= wanted(disc, 0); });
  const std::vector<double> terms =
      relative || x.cols <= kSmallOrder ? std::vector<double>(x.cols) : termSizes(problem, x);
  const double largest = maxAbs(x.cols, terms.data());
  Verdict verdict;
  for (Index k = 0; k < x.cols; k++) {
    const double enough = wanted(discs[k], terms[k]);
    verdict.score += std::log2(std::max(discs[k].radius, enough));
    if (discs[k].radius <= enough) continue;
    verdict.resolved = false;
    verdict.graded |= enough < wanted(discs[k], kMildGrading * largest);
  }
  return verdict;
}

}  // namespace

template <class T>
Spectrum<T> encloseSpectrum(const Eigenproblem<T>& problem, Eigenpairs<T> pairs, int steps) {
  const bool hermitian = problem.isHermitian();
  Effort effort{2, pairs.x.cols <= kSmallOrder, coarseColumns(problem, pairs.d, 4)};
  Spectrum<T> best;
  double before = kInfinity;
  for (int step = 0, failures = 0, refinements = 0;; step++) {
    backend::throwIfAborted();
    const Projection<T> projection = project(problem, pairs, effort);
    std::vector<Disc> discs =
        isolate(majorantsOf(projection, pairs.d), hermitian, step > 0 || steps == 0 || effort.componentwise);
    const Verdict verdict = judge(problem, pairs.x, discs);
    // The first step may lose a grading in a cluster, which the next ones win back.
    const double gain = before - verdict.score, least = leastGain(pairs.x.cols);
    const bool stalled = discs.empty() ? ++failures == kMostFailures
                                       : effort.componentwise && gain < least && (refinements > 1 || gain > -least);
    const bool last = verdict.resolved || stalled || step == steps;
    // The pairs of a graded matrix may be right already, and only the products too coarse to show it.
    if (!last && verdict.graded && !std::exchange(effort.componentwise, true)) continue;
    Eigenpairs<T> next =
        last ? Eigenpairs<T>() : refined(pairs, projection, hermitian, step > 0 || effort.componentwise ? 2 : 1);
    if (verdict.resolved || verdict.score < best.score)
      best = {std::move(discs), std::move(pairs.x), verdict.score, verdict.resolved};
    if (last) return best;
    pairs = std::move(next), before = verdict.score, refinements++;
    effort = {2, effort.componentwise || step > 0, coarseColumns(problem, pairs.d, 32)};
  }
}

#define INSTANTIATE(T) template Spectrum<T> encloseSpectrum(const Eigenproblem<T>&, Eigenpairs<T>, int);
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
