// Inverses that read factors in LAPACK's formats, from someone else's memory.
#pragma once

#include "kernels/view.h"
#include "solvers/inverse.h"
#include "solvers/reflectors.h"

namespace lapack_native::solvers {

/** Up to this order our own loops beat a call of the backend. */
inline constexpr Int kSmallOrder = 16;

/** A column-major array and its leading dimension. */
template <class T>
struct Array {
  const T* data;
  Int ld;
};

template <class T>
char transOf(bool adjoint) {
  return adjoint ? kAdjoint<T> : 'N';
}

/** Solves with the `upper` or lower triangle of T, stored by columns, whose diagonal is implied if `unit`. */
template <class T>
void substitute(const View<T>& t, bool upper, bool unit, T* b, bool adjoint);

/** The triangle `uplo` of a full array, whose diagonal is implied if `diag` is 'U'; or its transpose. */
template <class T>
class TriangularFactor final : public Inverse<T> {
 public:
  TriangularFactor(Int order, Array<T> t, char uplo, char diag, bool transposed = false)
      : Inverse<T>(order), t_(t), uplo_(uplo), diag_(diag), transposed_(transposed) {}
  void apply(T* b, Int count, bool adjoint) const override;
  void invert(T* y) const override;

  /** Whether `apply` is our own kernel, which carries a NaN or an infinity anywhere in the triangle into B. */
  static bool usesOwnKernel(Int order, Int count);

 private:
  void applyStored(T* b, Int count, bool adjoint) const;

  Array<T> t_;
  char uplo_, diag_;
  bool transposed_;
};

/** Whether A is a whole triangle of a full array, which can serve as its own factor where it lies. */
template <class T>
bool isWholeTriangle(const View<T>& a) {
  return std::min(a.below, a.above) == 0 && std::max(a.below, a.above) == a.rows - 1 && a.stride >= a.rows &&
         !a.conjugated && !a.rowScale && !a.colScale;
}

/** That factor. */
template <class T>
TriangularFactor<T> asFactor(const View<T>& a) {
  const Array<T> array{a.origin, static_cast<Int>(a.stride)};
  return {static_cast<Int>(a.rows), array, (a.below > 0) != a.byRows ? 'L' : 'U', 'N', a.byRows};
}

/** From getrf. */
template <class T>
class LuFactors final : public Inverse<T> {
 public:
  LuFactors(Int order, Array<T> lu, const Int* ipiv) : Inverse<T>(order), lu_(lu), ipiv_(ipiv) {}
  void apply(T* b, Int count, bool adjoint) const override;
  void invert(T* y) const override;

 private:
  Array<T> lu_;
  const Int* ipiv_;
};

/** From potrf. */
template <class T>
class CholeskyFactor final : public Inverse<T> {
 public:
  CholeskyFactor(Int order, Array<T> factor, char uplo) : Inverse<T>(order), factor_(factor), uplo_(uplo) {}
  void apply(T* b, Int count, bool) const override {
    const TriangularFactor<T> triangle(this->n, factor_, uplo_, 'N');
    triangle.apply(b, count, uplo_ == 'U');
    triangle.apply(b, count, uplo_ != 'U');
  }
  /** Writes only the triangle `uplo`. */
  void invert(T* y) const override;

 private:
  Array<T> factor_;
  char uplo_;
};

/** From sytrf, or from hetrf if `mirror` is Hermitian. */
template <class T>
class LdlFactors final : public Inverse<T> {
 public:
  LdlFactors(Int order, Array<T> ldl, const Int* ipiv, char uplo, Mirror mirror)
      : Inverse<T>(order), ldl_(ldl), ipiv_(ipiv), uplo_(uplo), mirror_(mirror) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  Array<T> ldl_;
  const Int* ipiv_;
  char uplo_;
  Mirror mirror_;
};

/** From geqrt of a square matrix, whose columns were taken in the order `jpvt` unless that is null. */
template <class T>
class QrFactors final : public Inverse<T> {
 public:
  QrFactors(const Reflectors<T>& q, const Int* jpvt) : Inverse<T>(q.m), q_(q), jpvt_(jpvt) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  void permute(T* b, Int count, bool inverse) const;

  Reflectors<T> q_;
  const Int* jpvt_;
};

}  // namespace lapack_native::solvers
