// Inverses that read factors in LAPACK's formats, from someone else's memory.
#pragma once

#include "kernels/view.h"
#include "solvers/inverse.h"

namespace lapack_native::solvers {

/** Up to this order our own loops beat a call of the backend. */
inline constexpr Int kSmallOrder = 16;

/** A column-major array and its leading dimension. */
template <class T>
struct Array {
  const T* data;
  Int ld;
};

/** The triangle `uplo` of a full array, whose diagonal is implied if `diag` is 'U'. */
template <class T>
class TriangularFactor final : public Inverse<T> {
 public:
  TriangularFactor(Int order, Array<T> t, char uplo, char diag) : Inverse<T>(order), t_(t), uplo_(uplo), diag_(diag) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  void substitute(T* b, bool adjoint) const;

  Array<T> t_;
  char uplo_, diag_;
};

/** A triangle with kd diagonals beside the main one, as tbsv takes it. */
template <class T>
class TriangularBandFactor final : public Inverse<T> {
 public:
  TriangularBandFactor(Int order, Int kd, Array<T> t, char uplo) : Inverse<T>(order), kd_(kd), t_(t), uplo_(uplo) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  Int kd_;
  Array<T> t_;
  char uplo_;
};

/** From getrf. */
template <class T>
class LuFactors final : public Inverse<T> {
 public:
  LuFactors(Int order, Array<T> lu, const Int* ipiv) : Inverse<T>(order), lu_(lu), ipiv_(ipiv) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  Array<T> lu_;
  const Int* ipiv_;
};

/** From gbtrf. */
template <class T>
class BandLuFactors final : public Inverse<T> {
 public:
  BandLuFactors(Int order, Int kl, Int ku, Array<T> lu, const Int* ipiv)
      : Inverse<T>(order), kl_(kl), ku_(ku), lu_(lu), ipiv_(ipiv) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  Int kl_, ku_;
  Array<T> lu_;
  const Int* ipiv_;
};

/** From gttrf, with dl, d, du and du2 as the columns of an n×4 array. */
template <class T>
class TridiagonalFactors final : public Inverse<T> {
 public:
  TridiagonalFactors(Int order, const T* diagonals, const Int* ipiv)
      : Inverse<T>(order), diagonals_(diagonals), ipiv_(ipiv) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  const T* diagonals_;
  const Int* ipiv_;
};

/** From potrf. */
template <class T>
class CholeskyFactor final : public Inverse<T> {
 public:
  CholeskyFactor(Int order, Array<T> factor, char uplo)
      : Inverse<T>(order), triangle_(order, factor, uplo, 'N'), upper_(uplo == 'U') {}
  void apply(T* b, Int count, bool) const override {
    triangle_.apply(b, count, upper_);
    triangle_.apply(b, count, !upper_);
  }

 private:
  TriangularFactor<T> triangle_;
  bool upper_;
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

/** From geqrf of a square matrix. LAPACK changes `qr` while it applies Q, and puts it back. */
template <class T>
class QrFactors final : public Inverse<T> {
 public:
  QrFactors(Int order, Array<T> qr, const T* tau) : Inverse<T>(order), qr_(qr), tau_(tau) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  Array<T> qr_;
  const T* tau_;
};

}  // namespace lapack_native::solvers
