// What `update` and `downdate` keep: the matrix as a running sum, and factors that follow it by rotations for as long
// as those are about as good as fresh ones. docs/factorizations.md gives the reasoning.
#pragma once

#include "solvers/kept.h"
#include "solvers/updates/running-sum.h"

namespace lapack_native::solvers::updates {

/** How the matrix is factored. */
struct Recipe {
  Method method;
  bool pivot;
  Int columnsOfQ;
};

template <class T>
class Updated final : public KeptMatrix<T> {
 public:
  using Wide = WithParts<T, double>;
  using Sum = RunningSum<Wide>;

  /** Becomes the start of a line of updates, for a matrix that is not empty. `factored` has its factors, or is null. */
  void resume(std::shared_ptr<const Sum> sum, const KeptMatrix<T>* factored, Recipe recipe);

  /**
   * Becomes the factorization of `from`'s matrix ± u·vᴴ. For Cholesky's, u is v. It throws a Report if the result
   * overflows, does not suit the method, or has cancelled so far that the sum has lost its digits (`illScaled`).
   */
  void update(const Updated& from, const T* u, const T* v, bool subtracts);

  /** The terms are added only now, since many a factorization is updated again and never solves. */
  std::shared_ptr<const Sum> sum() const;

  /** Whether the type T holds the sum, so that a System has it as it is. */
  bool isExact() const;

  void formQ(Submatrix<T> q) const override;

 private:
  template <class U>
  using Variant = typename Kept::Variant<U>;

  template <class U>
  void prepareForSum(Variant<U>& variant, bool adjoint) const;
  void prepare(Variant<float>& variant, bool adjoint) const override { prepareForSum(variant, adjoint); }
  void prepare(Variant<double>& variant, bool adjoint) const override { prepareForSum(variant, adjoint); }
  void prepare(Variant<std::complex<float>>& variant, bool adjoint) const override { prepareForSum(variant, adjoint); }
  void prepare(Variant<std::complex<double>>& variant, bool adjoint) const override { prepareForSum(variant, adjoint); }

  bool isCholesky() const { return recipe_.method == Method::cholesky; }
  Submatrix<T> q() const { return {q_.data(), rows_, recipe_.columnsOfQ, rows_}; }
  void adopt(Int height, std::complex<double> determinantOfQ);
  void measure();
  bool rotate(const Updated& from, const T* u, const T* v, bool subtracts);
  void refactor();

  Recipe recipe_{};
  Int rows_ = 0, cols_ = 0;
  /** Q in full, and L or R unless they are fresh. */
  Buffer<T> q_, triangle_;

  /** The diagonal of a definite matrix, or else the lengths of the columns. Empty if the factors cannot be rotated. */
  std::vector<double> sizes_;
  /** The largest that each has been, and the number of updates, since the matrix was last factored. */
  std::vector<double> peaks_;
  int age_ = 0;

  mutable std::mutex summing_;
  mutable std::shared_ptr<const Sum> sum_;
  mutable Terms<Wide> pending_;
  mutable std::optional<bool> exact_;
  /** A real sum, for complex right-hand sides. */
  mutable std::optional<RunningSum<std::complex<double>>> complexSum_;
};

}  // namespace lapack_native::solvers::updates
