// Calls the backend by a routine's name without its precision letter: `lapack<T, "getrf">(n, n, a, lda, ipiv)`.
#pragma once

#include <algorithm>
#include <string>

#include "backend/library.h"
#include "backend/scalar.h"

namespace lapack_native {

template <std::size_t kLength>
struct Name {
  char letters[kLength];
  constexpr Name(const char (&text)[kLength]) { std::copy_n(text, kLength, letters); }
};

/** What a C prototype of LAPACKE or CBLAS takes, so that an Index cannot slip in for an Int. */
template <class A>
concept Argument =
    std::is_pointer_v<A> || std::is_same_v<A, Int> || std::is_same_v<A, char> || std::is_floating_point_v<Real<A>>;

inline constexpr int kColumnMajor = 102;

/** LAPACKE's `_work` function, column-major. Returns `info`. */
template <class T, Name name, Argument... Arguments>
Int lapack(Arguments... arguments) {
  static auto* const function =
      backend::require<Int(int, Arguments...)>(std::string("LAPACKE_") + kPrecision<T> + name.letters + "_work");
  return function(kColumnMajor, arguments...);
}

/** The same, for a routine that has no full matrix and so no layout. */
template <class T, Name name, Argument... Arguments>
Int lapackOnVectors(Arguments... arguments) {
  static auto* const function =
      backend::require<Int(Arguments...)>(std::string("LAPACKE_") + kPrecision<T> + name.letters + "_work");
  return function(arguments...);
}

/** A CBLAS function of level 2 or 3, column-major. */
template <class T, Name name, Argument... Arguments>
void blas(Arguments... arguments) {
  static auto* const function =
      backend::require<void(int, Arguments...)>(std::string("cblas_") + kPrecision<T> + name.letters);
  function(kColumnMajor, arguments...);
}

namespace cblas {

inline constexpr Int kLeft = 141;
constexpr Int trans(char letter) { return letter == 'N' ? 111 : letter == 'T' ? 112 : 113; }
constexpr Int uplo(char letter) { return letter == 'U' ? 121 : 122; }
constexpr Int diag(char letter) { return letter == 'N' ? 131 : 132; }

/** CBLAS takes a real scalar by value and a complex one by address. */
template <class T>
auto scalar(const T& value) {
  if constexpr (kComplex<T>) {
    return &value;
  } else {
    return value;
  }
}

}  // namespace cblas

/** The letter for the adjoint. */
template <class T>
inline constexpr char kAdjoint = kComplex<T> ? 'C' : 'T';

}  // namespace lapack_native
