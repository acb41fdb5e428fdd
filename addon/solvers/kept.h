// What `lu`, `cholesky`, `ldl` and `qr` keep: a copy of A, its factors as given, and the Systems that solve with them.
#pragma once

#include <tuple>

#include "call/handles.h"
#include "solvers/system.h"

namespace lapack_native::solvers {

namespace least_squares {
template <class T>
class LeastSquares;
}

namespace updates {
template <class T>
class SumSolver;
}

/** A factored matrix of any element type. */
class Kept : public Retained {
 public:
  /** The System of a square A or of Aᴴ, for right-hand sides of a type that holds A's. It is made on first use. */
  template <class U>
  System<U>& system(bool adjoint) {
    return *variant<U>(adjoint && !hermitian_).system;
  }

  /** The same for an A that is neither square nor empty, and for Aᴴ with it. U is in double precision. */
  template <class U>
  const least_squares::LeastSquares<U>& leastSquares() {
    return *variant<U>(false).leastSquares;
  }

  /** For a square A that has been updated, and whose System therefore has it only rounded. */
  template <class U>
  updates::SumSolver<U>& sumSolver(bool adjoint) {
    return *variant<U>(adjoint).sumSolver;
  }

  /** The first pivot of the factors as given that is exactly zero, from 1; or 0. */
  virtual Int zeroPivot() const = 0;

 protected:
  /** A System, and what it reads that A and its factors do not offer as they are. */
  template <class U>
  struct Variant {
    Buffer<U> copy;
    std::unique_ptr<Inverse<U>> adapter;
    std::optional<GivenFactors<U>> given;
    std::optional<System<U>> system;
    std::shared_ptr<const least_squares::LeastSquares<U>> leastSquares;
    std::shared_ptr<updates::SumSolver<U>> sumSolver;
  };

  virtual void prepare(Variant<float>&, bool adjoint) const = 0;
  virtual void prepare(Variant<double>&, bool adjoint) const = 0;
  virtual void prepare(Variant<std::complex<float>>&, bool adjoint) const = 0;
  virtual void prepare(Variant<std::complex<double>>&, bool adjoint) const = 0;

  /** Whether A is known to be its own adjoint. */
  bool hermitian_ = false;

 private:
  template <class U>
  using Variants = std::array<std::unique_ptr<Variant<U>>, 2>;

  template <class U>
  Variant<U>& variant(bool adjoint) {
    const std::lock_guard lock(mutex_);
    auto& known = std::get<Variants<U>>(variants_)[adjoint];
    if (!known) {
      auto fresh = std::make_unique<Variant<U>>();
      prepare(*fresh, adjoint);
      known = std::move(fresh);
    }
    return *known;
  }

  std::mutex mutex_;
  std::tuple<Variants<float>, Variants<double>, Variants<std::complex<float>>, Variants<std::complex<double>>>
      variants_;
};

template <class T>
class KeptMatrix : public Kept {
 public:
  /**
   * Copies and factors A. Cholesky and LDLᴴ read the triangle `uplo`, 'L' or 'U', or else check both and factor their
   * mean. It throws a Report if A is not finite, or does not suit the method.
   */
  virtual void factor(const View<T>& a, Method method, char uplo, bool pivot);

  const View<T>& matrix() const { return a_; }

  /** Those of 2^exponent·A, unless A is empty. The exponent is even, and 0 unless A lies at an end of the range. */
  const Factorization<T>& factors() const { return factors_; }
  int exponent() const { return exponent_; }
  Int zeroPivot() const override { return factors_.info(); }

  /** Writes the first columns of the Q of QR. */
  virtual void formQ(Submatrix<T> q) const { factors_.reflectors().form(q); }

 protected:
  template <class U>
  void prepareAs(Variant<U>& variant, bool adjoint) const;
  void prepare(Variant<float>& variant, bool adjoint) const override { prepareAs(variant, adjoint); }
  void prepare(Variant<double>& variant, bool adjoint) const override { prepareAs(variant, adjoint); }
  void prepare(Variant<std::complex<float>>& variant, bool adjoint) const override { prepareAs(variant, adjoint); }
  void prepare(Variant<std::complex<double>>& variant, bool adjoint) const override { prepareAs(variant, adjoint); }

  Buffer<T> copy_;
  View<T> a_{};
  Method method_ = Method::lu;
  Factorization<T> factors_;
  int exponent_ = 0;
};

}  // namespace lapack_native::solvers
