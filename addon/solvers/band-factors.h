// Inverses that read the factors of band matrices in LAPACK's formats, from someone else's memory.
#pragma once

#include "solvers/factors.h"

namespace lapack_native::solvers {

/** Below this many diagonals, a call of the backend for each column costs more than the column. */
inline constexpr Int kFewDiagonals = 12;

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

/** From pbtrf, of the lower triangle. */
template <class T>
class BandCholeskyFactor final : public Inverse<T> {
 public:
  BandCholeskyFactor(Int order, Int kd, Array<T> l) : Inverse<T>(order), l_(order, kd, l, 'L') {}
  void apply(T* b, Int count, bool) const override {
    l_.apply(b, count, false);
    l_.apply(b, count, true);
  }

 private:
  TriangularBandFactor<T> l_;
};

/** The same in a PaddedBand. */
template <class T>
class PaddedCholeskyFactor final : public Inverse<T> {
 public:
  explicit PaddedCholeskyFactor(const View<T>& l) : Inverse<T>(static_cast<Int>(l.rows)), l_(l) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  View<T> l_;
};

/** From geqrt on each block of `nb` columns, whose reflectors reach `kl` rows below the block. R has `ku` diagonals. */
template <class T>
class BandQrFactors final : public Inverse<T> {
 public:
  BandQrFactors(const View<T>& qr, Int nb, const T* t)
      : Inverse<T>(static_cast<Int>(qr.rows)), qr_(qr), nb_(nb), t_(t) {}
  void apply(T* b, Int count, bool adjoint) const override;

  /** Multiplies by block `first` / nb of Q, or by its adjoint. C starts at row `first`. */
  void reflect(Int first, T* c, Int ldc, Int count, bool adjoint, T* work) const;

 private:
  View<T> qr_;
  Int nb_;
  const T* t_;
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

/** L·D·Lᴴ of a definite tridiagonal matrix, as pttrf has it: the subdiagonal of L, and the real D. */
template <class T>
class DefiniteTridiagonalFactors final : public Inverse<T> {
 public:
  DefiniteTridiagonalFactors(Int order, const T* l, const T* d) : Inverse<T>(order), l_(l), d_(d) {}
  void apply(T* b, Int count, bool adjoint) const override;

 private:
  const T *l_, *d_;
};

}  // namespace lapack_native::solvers
