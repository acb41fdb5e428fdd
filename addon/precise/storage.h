// The four kinds of matrix, each with its factors. The members are the arguments with which a declaration starts.
#pragma once

#include <tuple>

#include "precise/equilibrate.h"
#include "solvers/band-factors.h"

namespace lapack_native::precise {

// Each kind has the same verbs:
//   matrix()       A
//   inverse()      what solves with its factors
//   factorize()    copies A and factors it, and returns LAPACK's `info`
//   equilibrate()  finds scale factors, and returns which of them are worth applying, as `equed`
//   growth(info)   the reciprocal pivot growth, as far as a factorization with this `info` came

template <class T>
struct General {
  using Scalar = T;
  using Scales = TwoScales<T>;
  using Parts = std::tuple<char, Int, T*, Int, T*, Int, Int*>;

  char trans;
  Int n;
  T* a;
  Int lda;
  T* af;
  Int ldaf;
  Int* ipiv;

  View<T> matrix() const { return View<T>::full(a, n, n, lda); }
  solvers::LuFactors<T> inverse() const { return {n, {af, ldaf}, ipiv}; }
  Int factorize() const;
  char equilibrate(Scales scales) const;
  double growth(Int info) const;
};

template <class T>
struct Band {
  using Scalar = T;
  using Scales = TwoScales<T>;
  using Parts = std::tuple<char, Int, Int, Int, T*, Int, T*, Int, Int*>;

  char trans;
  Int n, kl, ku;
  T* ab;
  Int ldab;
  T* afb;
  Int ldafb;
  Int* ipiv;

  View<T> matrix() const { return View<T>::band(ab, n, n, kl, ku, ldab); }
  solvers::BandLuFactors<T> inverse() const { return {n, kl, ku, {afb, ldafb}, ipiv}; }
  Int factorize() const;
  char equilibrate(Scales scales) const;
  double growth(Int info) const;
};

template <class T>
struct Definite {
  using Scalar = T;
  using Scales = OneScale<T>;
  using Parts = std::tuple<char, Int, T*, Int, T*, Int>;
  static constexpr char trans = 'N';

  char uplo;
  Int n;
  T* a;
  Int lda;
  T* af;
  Int ldaf;

  View<T> matrix() const { return View<T>::full(a, n, n, lda).triangle(uplo, Mirror::hermitian); }
  solvers::CholeskyFactor<T> inverse() const { return {n, {af, ldaf}, uplo}; }
  Int factorize() const;
  char equilibrate(Scales scales) const;
  double growth(Int info) const;
};

template <class T, Mirror kMirror>
struct Indefinite {
  using Scalar = T;
  using Scales = OneScale<T>;
  using Parts = std::tuple<char, Int, T*, Int, T*, Int, Int*>;
  static constexpr char trans = 'N';

  char uplo;
  Int n;
  T* a;
  Int lda;
  T* af;
  Int ldaf;
  Int* ipiv;

  View<T> matrix() const { return View<T>::full(a, n, n, lda).triangle(uplo, kMirror); }
  solvers::LdlFactors<T> inverse() const { return {n, {af, ldaf}, ipiv, uplo, kMirror}; }
  Int factorize() const;
  char equilibrate(Scales scales) const;
  double growth(Int info) const;
};

}  // namespace lapack_native::precise
