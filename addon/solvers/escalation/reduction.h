// Rump's method: multiplies a matrix of any condition by approximate inverses, exactly, until it is near the identity.
#pragma once

#include <optional>
#include <vector>

#include "kernels/view.h"
#include "solvers/escalation/digits.h"
#include "solvers/noise.h"
#include "solvers/report.h"

namespace lapack_native::solvers {

/** The limits on the work, which docs/escalation.md states. */
inline constexpr int kMostInversions = 128;
inline constexpr double kMostOperations = 1e13, kMostBytes = 0x1p31;

/** The reduction ends when ‖B − I‖∞ comes out as at most this. Its true value is then below 5/4 of this. */
inline constexpr double kNearIdentity = 1.0 / (4 << kDigitBits);

inline constexpr double kMostSlack = 0x1p-100;

/**
 * B = Xₖ···X₁·A₀, exactly, where column j of A₀ is column `order[j]` of 2^rows·A·2^cols. S is the type of A, which is
 * finite, square and not empty, and outlives this. A large A whose entries fall off steeply, as those of a Gaussian
 * kernel do, is cut to its leading digits as long as `slack` shows that the rest do not matter.
 */
template <class S>
class Reduction {
 public:
  using T = WithParts<S, double>;

  /** For a determinant each X is a triangle or a permutation, and only the diagonals are kept. */
  enum class Purpose { solutions, determinant };

  Reduction(const View<S>& a, Purpose purpose);

  /**
   * Reduces A, unless that is done, and says `solved`, `singular`, `presumedSingular` or `overLimit`. If an abort or a
   * lack of memory ends it, the next call goes on from there.
   */
  Status run();

  /** An estimate of the reciprocal 1-norm condition number of A₀, once it is reduced for solutions. */
  double rcond() const;

  std::vector<int> rows, cols;
  std::vector<Index> order;
  Digits<T> b;
  /** X₁ to Xₖ. */
  std::vector<Digits<T>> factors;
  /** For a determinant: det B is that of 2^rows·A·2^cols times the product of these. */
  std::vector<T> multipliers;
  /** At least ‖B − Xₖ···X₁·A₀‖∞. It is 0 unless A was cut, and then at most kMostSlack over the spread of 2^cols. */
  double slack = 0;

 private:
  void scale();
  void load();
  void step(T* rounded);
  void applyTriangles(T* lu, const Int* pivots);
  void apply(T* x, int finest);

  const View<S> a_;
  const Index n_;
  const Purpose purpose_;
  std::optional<Status> verdict_;
  bool cuts_ = false;
  Noise noise_;
  int inversions_ = 0;
  double operations_ = 0, norm1_ = 0, mostSlack_ = 0;
};

}  // namespace lapack_native::solvers
