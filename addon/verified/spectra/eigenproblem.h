// An eigenproblem in the basis of its approximate eigenvectors, and the refinement that ends in their discs.
#pragma once

#include <optional>

#include "verified/spectra/ball.h"
#include "verified/spectra/discs.h"

namespace lapack_native::verified {

/** In the order in which lib/linalg/spectral/verified.ts names them. */
enum class SpectrumOutcome { proved, unproved, unsafeArithmetic };

/** A is scaled to about 2 to this power: far above τ, while the squares of the entries of Aᴴ·A stay finite. */
inline constexpr int kScaleExponent = 128;

template <class T>
struct Eigenproblem {
  /** The pencil is (A, B) with both Hermitian, or (Aᴴ·A, I), or (A, I). */
  enum class Kind { hermitian, gram, general } kind;
  /** Aᴴ, as `product` takes it. */
  Ball<T> adjointOfA;
  std::optional<Ball<T>> b = {};

  bool isHermitian() const { return kind != Kind::general; }
};

/** Approximate eigenvectors X and eigenvalues D. Nothing is assumed of them. */
template <class T>
struct Eigenpairs {
  Ball<T> x;
  std::vector<T> d;
};

/** E = Yᴴ·(A·X − B·X·D) and N = Yᴴ·B·X, where Y is X for a Hermitian pencil, and otherwise Yᴴ is about X⁻¹. */
template <class T>
struct Projection {
  Ball<T> e, n;
  /** What each eigenvalue lacks, to first order. */
  std::vector<T> shifts;
};

template <class T>
Projection<T> project(const Eigenproblem<T>& problem, const Eigenpairs<T>& pairs, Effort effort);

/** The projection with these E and N. */
template <class T>
Projection<T> withShifts(Projection<T> p, bool hermitian);

template <class T>
Majorants majorantsOf(const Projection<T>& projection, const std::vector<T>& d);

/** A step of Newton's method for each pair that is apart, and the small eigenproblem of each cluster. */
template <class T>
Eigenpairs<T> refined(const Eigenpairs<T>& pairs, const Projection<T>& projection, bool hermitian, int slices);

template <class T>
struct Spectrum {
  /** One for each column of X, or none if nothing was proved. */
  std::vector<Disc> discs;
  Ball<T> x;
  /** The sum of the logarithms of the radii, each of which counts as no smaller than is wanted. */
  double score = kInfinity;
  /** Whether every disc is as small as is wanted. */
  bool resolved = false;
};

/** The least discs that up to `steps` steps of refinement lead to. Pairs of large eigenvalues are best put first. */
template <class T>
Spectrum<T> encloseSpectrum(const Eigenproblem<T>& problem, Eigenpairs<T> pairs, int steps);

/** Rounds centre·2ᵉ, and widens radius·2ᵉ to match. The radius is infinite if the centre overflows. */
template <class T>
std::pair<T, double> unscaled(T centre, double radius, int e) {
  const T value = shifted(centre, e);
  const double moved = abs1(shifted(value, -e) - centre);
  return {value, isFinite(value) ? shiftedUp<double>(moved == 0 ? radius : above(radius + moved, 3), e) : kInfinity};
}

}  // namespace lapack_native::verified
